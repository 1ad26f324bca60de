// Proves that a planted mistake is one, with nothing of verify's: the right and the wrong text both
// run on DuckDB, over random tables made from the lists below, until they give different rows.
import { DuckDBInstance } from '@duckdb/node-api';
import { seededRandom } from '../../../src/interpret/random.js';
import { SCHEMA } from './cases.js';

const quoted = (...values) => values.map((value) => `'${value}'`);
const IDS = [1, 2, 3, 4, 6, -1];
const TEXTS = {
  status: ['paid', 'paid', 'paid', 'shipped', 'cancelled', 'test', 'open', 'PAID', 'paid2'],
  channel: ['web', 'app', 'store', 'tv'],
  country: ['US', 'DE', 'NL', 'CH', 'CA', 'FR'],
  tier: ['gold', 'silver', 'staff', 'bronze', 'vip'],
  name: ['Ann', 'Bo', ' Bo ', '', 'B\u00e9', 'Carl'],
  coupon: ['', 'FIX1', 'aFIX', 'save10', 'SAVE'],
  sku: ['A-1', 'B-2', 'TMP-1', 'TMP1', 'tmp-1'],
  category: ['toys', 'games', 'gift', ''],
  reason: ['fraud', 'late', 'broken'],
  page: ['/home', '/cart', '/product/1', '/product/', '/PRODUCT/1', '/x/product/1', '/products'],
  device: ['ios', 'android', 'bot', 'BOT', 'pc'],
  plan: ['trial', 'pro', 'team'],
  agent: ['Al', 'Di'],
  site: ['north', 'south'],
  kind: ['in', 'out', 'return', 'lost'],
  op: ['D', 'U', 'I'],
};
const TICKS = [0, 0, 0, 1, -1, -0.5e6, 1e6];
const STEPS = [0, 0, 0, 0.5, 0.51, 1, 4, 5, 8, 9, 17, 23.5, 24, 36, 48, 60, 96, 336, 720, 744];

const TABLES = Array.from(SCHEMA.matchAll(/TABLE (\w+) \((.*)\);/g), ([, name, list]) => ({
  name,
  columns: list.split(/, (?=[a-z])/).map((it) => it.split(/ (.*)/)),
}));

/** Each column draws from a few values, so that rows meet. Numbers and times are near those of `sql`. */
function randomTables(sql, seed) {
  const random = seededRandom(seededRandom(seed)() * 2 ** 32);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const some = (draw) => Array.from({ length: pick([1, 2, 3, 6]) }, draw);
  const numbers = [0, 1, 1, 2, 3, ...(sql.match(/(?<![\w:'-])\d+(\.\d+)?/g) ?? []).map(Number)];
  const days = sql.match(/20[0-2]\d-\d\d-\d\d/g) ?? ['2024-01-01', '2024-12-30', '2025-01-01'];
  const time = () =>
    `TIMESTAMP '${pick(days)}' + to_microseconds(${Math.round(pick(STEPS) * pick([1, 1, -1]) * 3.6e9) + pick(TICKS)})`;
  const times = [...some(time), ...some(time)];
  const number = (step) =>
    (pick(numbers) + step * pick([0, 0, 0, 1, -1])) * pick([1, 1, 1, 1, 1, -1]);
  const ids = IDS.slice(0, pick([1, 2, 3, 6]));
  const poolOf = (name, type) => {
    if (name.endsWith('_id')) return ids;
    if (type === 'STRING') {
      const named = TEXTS[name].filter((text) => sql.includes(`'${text}'`));
      return quoted(...some(() => pick([...TEXTS[name], ...named, ...named])));
    }
    if (type === 'BOOLEAN') return some(() => pick([true, false]));
    if (type === 'DATE' || type === 'TIMESTAMP') return some(() => pick([pick(times), time()]));
    return some(() => number(type === 'INT' ? 1 : pick([0.01, 0.05, 1])));
  };
  const read = TABLES.filter(({ name }) => new RegExp(`\\b${name}\\b`).test(sql));
  const statements = read.map(({ name, columns }) => {
    const pools = columns.map(([column, type]) => [
      ...poolOf(column, type),
      ...(random() < 0.3 && !type.includes('NOT NULL') ? ['NULL'] : []),
    ]);
    const rows = Array.from({ length: pick([1, 2, 4, 6, 12]) }, (_, row) =>
      columns.map(([column], at) => (column === 'id' ? (IDS[row] ?? row + 1) : pick(pools[at]))),
    );
    return `DELETE FROM ${name}; INSERT INTO ${name} VALUES (${rows.join('), (')});`;
  });
  return statements.join('\n');
}

/** Those of the variants that gave the rows of `right` on all the tables that were tried. */
export async function unproved({ right }, variants, tries) {
  const database = await DuckDBInstance.create(':memory:', { threads: '1' });
  const connection = await database.connect();
  await connection.run(SCHEMA);
  const written = /(?:INTO|UPDATE|DELETE FROM) (\w+)/.exec(right)?.[1];
  const cell = (value) =>
    value === null || isNaN(`${value}`) ? `${value}` : (+`${value}`).toPrecision(9);
  async function outcome(sql) {
    await connection.run('BEGIN');
    try {
      const all = written ? `${sql}; SELECT * FROM ${written}` : sql;
      const rows = (await connection.runAndReadAll(all)).getRows();
      return JSON.stringify(rows.map((row) => row.map(cell).join('|')).sort());
    } catch (error) {
      // A text that cannot run at all is no planted mistake.
      if (/Parser Error|Binder Error|Catalog Error/.test(error.message)) throw error;
      return undefined;
    } finally {
      await connection.run('ROLLBACK');
    }
  }
  let left = variants;
  for (let seed = 0; seed < tries && left.length > 0; seed++) {
    await connection.run(randomTables(right, seed));
    const expected = await outcome(right);
    if (expected === undefined || (expected === '[]' && seed % 4 > 0)) continue;
    const same = [];
    for (const variant of left) {
      if (((await outcome(variant.sql)) ?? expected) === expected) same.push(variant);
    }
    left = same;
  }
  connection.closeSync();
  database.closeSync();
  return left;
}
