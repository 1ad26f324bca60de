import test from 'ava';
import { schemaOf } from '../../golden/support/tables.js';
import { catalogOf, lowerSource, parseSource } from '../../src/document/read-source.js';
import { call, integer, reference, text } from '../../src/ir/build.js';
import { newColumn } from '../../src/ir/column.js';
import { copy } from '../../src/ir/nodes.js';
import { transform } from '../../src/ir/traverse.js';
import { INT, STRING } from '../../src/ir/types.js';
import { fn, op } from '../../src/target/native.js';
import { SEEDS, SOURCES } from '../fuzz/corpus.js';
import { validate, validateStatement } from '../support/validate/index.js';

function lowered(sql, catalog, options) {
  return lowerSource(parseSource(sql, options.from), catalog, options)
    .filter(({ diagnostics }) => diagnostics.every(({ severity }) => severity !== 'error'))
    .flatMap(({ statement }) => statement ?? []);
}

for (const from of SOURCES) {
  for (const schema of [schemaOf(from), '']) {
    // The seeds hold every golden.
    test(`${from}: the fuzzer's seeds lower to valid trees ${schema ? 'with' : 'without'} a schema`, (t) => {
      const catalog = catalogOf({ from, schema });
      let count = 0;
      for (const { sql, rowtime, proctime, timeZone } of SEEDS.filter(
        (seed) => seed.from === from,
      )) {
        const statements = lowered(sql, catalog, { from, rowtime, proctime, timeZone });
        t.deepEqual(statements.flatMap(validateStatement), [], sql);
        count += statements.length;
      }
      t.true(count > 100);
    });
  }
}

const OPTIONS = { from: 'databricks', schema: 'CREATE TABLE t (n INT, s STRING, ts TIMESTAMP)' };
const ONE = integer(1);
const selecting = (value) => `SELECT ${value} FROM t`;
const dropLast = (field) => (node) => ({ [field]: node[field].slice(0, -1) });
const addOne = ({ args }) => ({ args: [...args, ONE] });

/** The fault, a valid query, the kind of node to damage, and the fields to change in it. */
const PLANTED = [
  [/upper\(text\) has 2 arg/, selecting('upper(s)'), 'call', addOne],
  [/substring.* has 1 arg/, selecting('substr(s, 2)'), 'call', dropLast('args')],
  [/map.* has 1 arg/, selecting('map(s, n)'), 'call', dropLast('args')],
  [/"text" of upper is INT/, selecting('upper(s)'), 'call', () => ({ args: [ONE] })],
  [/"more" of concat is INT/, selecting('concat(s, s)'), 'call', addOne],
  [/"b" of equal is STRING/, selecting('n = 1'), 'call', () => ({ args: [ONE, text('1')] })],
  [/result of coalesce is STRING/, selecting('coalesce(n, 1)'), 'call', () => ({ type: STRING })],
  [/result of upper is INT/, selecting('upper(s)'), 'call', () => ({ type: INT })],
  [
    /"digits" of round is not a literal/,
    selecting('round(n, -1)'),
    'call',
    ({ args }) => ({ args: [args[0], args[0]] }),
  ],
  [/datePart lacks its field/, selecting('year(ts)'), 'call', () => ({ field: undefined })],
  [
    /formatTime lacks its pattern/,
    selecting("date_format(ts, 'y')"),
    'call',
    () => ({ pattern: undefined }),
  ],
  [/upper takes no field/, selecting('upper(s)'), 'call', () => ({ field: 'day' })],
  [/rank is no function/, selecting('sum(n)'), 'aggregate', () => ({ name: 'rank' })],
  [/WHERE is INT/, selecting('n'), 'select', () => ({ where: ONE })],
  [/FILTER is INT/, selecting('sum(n)'), 'aggregate', () => ({ filter: ONE })],
  [
    /WHEN is INT/,
    selecting('if(n > 0, 1, 2)'),
    'case',
    () => ({ arms: [{ when: ONE, then: ONE }] }),
  ],
  [
    /result of CASE is STRING/,
    selecting('if(n > 0, 1, 2)'),
    'case',
    () => ({ otherwise: text('') }),
  ],
  [
    /ON is INT/,
    'SELECT 1 FROM t a JOIN t b ON a.n = b.n',
    'join',
    ({ steps }) => ({ steps: [{ ...steps[0], on: ONE }] }),
  ],
  [
    /WHERE holds a window/,
    selecting('sum(n) OVER () > 0'),
    'select',
    ({ items }) => ({ where: items[0].expression }),
  ],
  [/aggregate holds an aggregate/, selecting('max(n)'), 'aggregate', (node) => ({ args: [node] })],
  [
    /aggregate holds a window/,
    selecting('max(max(n)) OVER ()'),
    'window',
    (node) => ({ args: [copy(node.args[0], { args: [node] })] }),
  ],
  [/no grouping holds an aggregate/, selecting('max(n)'), 'select', () => ({ groupBy: undefined })],
  [/column n is not in scope/, selecting('n'), 'column', () => reference(newColumn('n', INT))],
  [
    /column n is not in scope/,
    'SELECT 1 FROM t, LATERAL (SELECT n) u',
    'derived',
    () => ({ lateral: false }),
  ],
  [
    /column x is not in scope/,
    selecting('transform(array(n), x -> x)'),
    'lambda',
    () => ({ parameters: [] }),
  ],
  [/CTE c is not in scope/, 'WITH c AS (SELECT 1) SELECT * FROM c', 'select', () => ({ ctes: [] })],
  [/CTE c has 1 columns/, 'WITH c AS (SELECT 1, 2) SELECT 1 FROM c', 'cte', dropLast('columns')],
  [/FROM has 1 columns/, 'SELECT 1 FROM (SELECT 1, 2) u', 'derived', dropLast('columns')],
  [
    /set operation has 1 columns/,
    'SELECT 1, 2 UNION SELECT 3, 4',
    'setOperation',
    dropLast('columns'),
  ],
  [/a row of 1/, 'SELECT 1 FROM VALUES (1, 2)', 'values', () => ({ rows: [[ONE]] })],
  [
    /subquery has 2 columns/,
    selecting('n IN (SELECT 1)'),
    'subquery',
    () => ({ operands: [ONE, ONE] }),
  ],
  [/plain is the target's/, selecting('string(n)'), 'cast', () => ({ plain: true })],
  [/operator is the target's/, selecting('abs(n)'), 'call', () => ({ args: [op('+', ONE, ONE)] })],
  [/f is the target's/, selecting('abs(n)'), 'call', () => ({ name: 'native', spelling: 'f' })],
];

for (const [fault, sql, kind, damage] of PLANTED) {
  test(`finds ${fault} planted in ${sql}`, (t) => {
    const [{ query }] = lowered(sql, catalogOf(OPTIONS), OPTIONS);
    t.deepEqual(validate(query), []);
    const damaged = transform(query, (it) => (it.kind === kind ? copy(it, damage(it)) : it));
    t.regex(validate(damaged).join('\n'), fault);
  });
}

test("passes a target's own nodes, and still looks inside them", (t) => {
  t.deepEqual(validate(op('||', fn('UPPER', ONE), ONE), 'rewritten'), []);
  t.deepEqual(validate(op('||', fn('TRIM', call('upper', [ONE], STRING)), ONE), 'rewritten'), [
    'the argument "text" of upper is INT, not text',
  ]);
});
