// Values that build on each other are computed once each, and give the rows of their definition.
import test from 'ava';
import { TARGET_NAMES } from '../../dialects/index.js';
import { EMBEDDED_ENGINES } from '../../golden/support/embedded.js';
import { translate } from '../../src/translate/index.js';
import { render } from '../templates/support.js';

const SCHEMA = 'CREATE TABLE numbers (n BIGINT);';
const DEPTH = 30;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const nest = (depth, wrap) => times(depth, (level) => level).reduce(wrap, 'n');
const lengthOf = (sql) => sql.replace(/\s+/g, ' ').length;

/** `y` is what each gives for n = 7, and none fails for n = 0. */
const CHAINS = [
  {
    title: 'lateral aliases that read the last one twice',
    make: (depth) => {
      const aliases = times(depth, (i) => `a${i} + a${i} AS a${i + 1}`);
      return `SELECT a${depth} AS y FROM (SELECT n AS a0, ${aliases} FROM numbers)`;
    },
    y: 7 * 2 ** DEPTH,
  },
  {
    title: 'nested pmod',
    make: (depth) => `SELECT ${nest(depth, (it) => `pmod(${it} + 1, n + 100)`)} AS y FROM numbers`,
    y: 7 + DEPTH,
  },
  {
    title: 'nested greatest',
    make: (depth) => `SELECT ${nest(depth, (it) => `greatest(${it} + 1, n)`)} AS y FROM numbers`,
    y: 7 + DEPTH,
  },
  {
    title: 'nested calls in a branch that keeps them from dividing by zero',
    make: (depth) => {
      const value = nest(depth, (it) => `greatest(pmod(${it} + 1, n), 0)`);
      return `SELECT CASE WHEN n <> 0 THEN ${value} END AS y FROM numbers`;
    },
    y: DEPTH % 7,
  },
  {
    title: 'nested calls in a join condition',
    make: (depth) => {
      const value = nest(depth, (it) => `pmod(${it} + 1, n + 100)`);
      return `SELECT m AS y FROM numbers JOIN (SELECT ${7 + depth} AS m) ON m = ${value}`;
    },
    y: 7 + DEPTH,
    mayRefuse: ['flink', 'snowflake'],
  },
];

for (const { title, make, mayRefuse = [] } of CHAINS) {
  test(`${title}: twice as many give about twice the output`, (t) => {
    for (const to of TARGET_NAMES) {
      const [half, whole] = [DEPTH, 2 * DEPTH].map((depth) =>
        translate(make(depth), { from: 'databricks', to, schema: SCHEMA }),
      );
      if (whole.sql === undefined) t.true(mayRefuse.includes(to), `${to} refuses`);
      else t.true(lengthOf(whole.sql) < 3 * lengthOf(half.sql), to);
    }
  });
}

for (const [to, open] of EMBEDDED_ENGINES) {
  test.serial(`${to}: values that build on each other give their rows`, async (t) => {
    const engine = await open();
    t.teardown(() => engine.close());
    await engine.query(SCHEMA);
    await engine.query('INSERT INTO numbers VALUES (7), (0)');
    for (const { title, make, y } of CHAINS) {
      const { sql } = translate(make(DEPTH), { from: 'databricks', to, schema: SCHEMA });
      const { rows } = await engine.query(sql);
      t.true(
        rows.some(([value]) => Number(value?.spelling ?? value) === y),
        `${title}: ${JSON.stringify(rows)}`,
      );
    }
  });
}

const CONDITIONS = {
  'conditions in a row': (count) =>
    `SELECT n FROM numbers WHERE true ${times(count, (i) => `{% if v${i} %} AND n <> ${i} {% endif %}`).join(' ')}`,
  'select items in a row': (count) =>
    `SELECT n ${times(count, (i) => `{% if v${i} %}, n / ${i + 1} AS c${i} {% endif %}`).join(' ')} FROM numbers`,
  'a choice for each term': (count) =>
    `SELECT ${times(count, (i) => `{% if v${i} %} n {% else %} ${i} {% endif %}`).join(' + ')} AS y FROM numbers`,
  'a chain of elif': (count) =>
    `SELECT {% if v %} n ${times(count, (i) => `{% elif v${i} %} n / ${i + 1}`).join(' ')} {% else %} 0 {% endif %} AS y FROM numbers`,
  'nested choices': (count) =>
    `SELECT ${nest(count, (it, i) => `{% if v${i} %} pmod(${it}, 9) {% else %} ${i} {% endif %}`)} AS y FROM numbers`,
};

for (const [title, make] of Object.entries(CONDITIONS)) {
  test(`Jinja, ${title}: each tag comes back about once`, async (t) => {
    const options = { from: 'databricks', to: 'duckdb', schema: SCHEMA };
    const [half, whole] = [DEPTH, 2 * DEPTH].map((count) => translate(make(count), options).sql);
    t.true(lengthOf(whole) < 3 * lengthOf(half));

    const values = Object.fromEntries(times(DEPTH, (i) => [`v${i}`, i % 7 !== 0]));
    const engine = await EMBEDDED_ENGINES.get('duckdb')();
    t.teardown(() => engine.close());
    await engine.query(`${SCHEMA} INSERT INTO numbers VALUES (7), (1)`);
    const renderedFirst = translate(render(make(DEPTH), values), options).sql;
    t.deepEqual(await engine.query(render(half, values)), await engine.query(renderedFirst));
  });
}
