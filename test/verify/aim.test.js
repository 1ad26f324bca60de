// The generator's planned rows, judged by what the interpreter makes of them.
import test from 'ava';
import { Database } from '../../src/interpret/index.js';
import { nodesOf } from '../../src/ir/traverse.js';
import { Dice } from '../../src/verify/data/dice.js';
import { Generator } from '../../src/verify/data/generate.js';
import { rowsOf, tableOf } from '../../src/verify/rows.js';
import { query as lowered } from '../lower/support.js';
import { checker } from './support.js';

const SCHEMA = `
  CREATE TABLE orders (
    id INT NOT NULL, customer INT, status STRING, ts TIMESTAMP, total DECIMAL(10, 2), hash STRING,
    tags ARRAY<STRING>, props MAP<STRING, STRING>, place STRUCT<city: STRING, zip: INT>, body STRING,
    y INT, m INT, d INT
  );
  CREATE TABLE items (order_id INT, qty INT, price DOUBLE, code STRING);
  CREATE TABLE customers (id INT NOT NULL, name STRING, tier STRING, since DATE, active BOOLEAN);`;
const NOW = 1_710_504_000_000_000n;
const TURNS = 12;

const queryOf = (sql) => lowered(sql, { from: 'databricks', schemas: [SCHEMA] });

function generatorFor(query) {
  const tables = new Map(nodesOf(query, 'table').map((table) => [table.name.key, table]));
  const shapes = Array.from(tables, ([key, { name, columns }]) => {
    const stored = columns.map((it) => ({ ...it, nullable: it.name !== 'id' }));
    return { key, name: name.parts.at(-1).text, columns: stored };
  });
  return { shapes, generator: new Generator(query, shapes, NOW) };
}

function run(query, data) {
  const database = new Database({ now: NOW });
  for (const [key, table] of data) database.addTable(key, table);
  const rows = rowsOf(database.execute({ kind: 'query', query, span: query.span }));
  return rows.map(String).sort();
}

function datasets(generator, aim = {}) {
  const dice = new Dice(0);
  return Array.from({ length: TURNS }, (_, turn) => generator.aimed({ ...aim, turn }, dice));
}

const JOINED =
  'FROM orders o JOIN items i ON i.order_id = o.id JOIN customers c ON c.id = o.customer';

for (const [name, sql] of Object.entries({
  'computed join keys': `SELECT o.id FROM orders o JOIN items i ON lower(i.code) = concat('0x', substring(o.hash, 27, 8))
    JOIN customers c ON c.since = CAST(date_trunc('month', o.ts) AS DATE) WHERE left(o.hash, 4) = 'beef'`,
  arithmetic: `SELECT o.id ${JOINED} WHERE i.qty * 7 + 3 = 7010 AND o.total - i.qty = 0.25`,
  'the clock': `SELECT o.id ${JOINED} WHERE o.ts >= now() - INTERVAL 2 HOURS AND hour(o.ts) = 11 AND datediff(o.ts, c.since) = 400`,
  'maps, structs, arrays and JSON': `SELECT id FROM orders WHERE props['ns'] = 'main' AND props['k'] = place.city
    AND place.zip = 8001 AND try_element_at(tags, 3) = 'z' AND get_json_object(body, '$.a.b[1]') = 'deep'`,
  'CASE and coalesce': `SELECT o.id ${JOINED} WHERE CASE WHEN i.qty > 900 THEN coalesce(c.tier, c.name) END = 'x1' AND c.tier IS NULL`,
  'a self-join on a range': `SELECT a.id FROM orders a JOIN orders b ON a.hash = b.hash AND a.id <> b.id
    AND b.ts BETWEEN a.ts + INTERVAL 100 DAYS AND a.ts + INTERVAL 101 DAYS WHERE a.status = 'open' AND b.status = 'shut'`,
  'semi and anti joins': `SELECT id FROM orders o WHERE id IN (SELECT order_id FROM items WHERE qty = 77)
    AND NOT EXISTS (SELECT 1 FROM customers c WHERE c.id = o.customer AND c.active) AND status = 'open'`,
  'one branch of a UNION': `SELECT * FROM (SELECT 'a' AS kind, id FROM orders UNION ALL SELECT 'b', qty FROM items
    UNION ALL SELECT 'c', id FROM customers) u JOIN orders o ON o.y = u.id + 5000 WHERE kind = 'b'`,
  'HAVING on a count and a sum': `SELECT c.id ${JOINED} WHERE c.tier = 'gold' GROUP BY c.id HAVING count(*) = 7 AND sum(i.qty) = 1234`,
  'groups of groups': `SELECT customer FROM (SELECT customer, CAST(ts AS DATE) AS day FROM orders WHERE status = 'paid'
    GROUP BY 1, 2 HAVING count(*) >= 2) GROUP BY customer HAVING count(*) >= 3`,
  'a rank filter': `SELECT o.id ${JOINED} QUALIFY row_number() OVER (PARTITION BY c.id ORDER BY o.ts) = 5 AND o.status = 'late'`,
  explode: `SELECT id FROM (SELECT * FROM orders LATERAL VIEW posexplode(tags) t AS nth, tag)
    JOIN items ON code = tag WHERE nth = 4`,
  'a sequence of minutes up to now': `SELECT id, minute FROM orders
    LATERAL VIEW explode(sequence(ts, now(), INTERVAL 1 MINUTE)) t AS minute WHERE status = 'open'`,
  'a time window': `SELECT window.start ${JOINED} GROUP BY window(o.ts, '10 minutes')
    HAVING count(DISTINCT o.id) >= 3 AND window.start = TIMESTAMP '2022-02-02 02:20:00'`,
})) {
  test(`rows get through ${name}`, (t) => {
    const query = queryOf(sql);
    const all = datasets(generatorFor(query).generator);
    const reaching = all.filter((data) => run(query, data).length > 0);
    t.true(reaching.length >= TURNS / 2, `${reaching.length} of ${TURNS}`);
  });
}

for (const join of ['JOIN', 'LEFT JOIN']) {
  test(`a group gets its size from the table that can repeat, beside a ${join} on a key`, (t) => {
    const query = queryOf(`SELECT o.status FROM orders o ${join} customers c ON c.id = o.customer
      GROUP BY o.status HAVING count(*) >= 4`);
    const { generator } = generatorFor(query);
    const groups = datasets(generator, { target: nodesOf(query, 'table')[0] });
    t.is(groups.filter((data) => run(query, data).length > 0).length, TURNS);
  });
}

const REPORT = `
  WITH paid AS (
    SELECT id, customer FROM orders WHERE status = 'paid' AND ts < TIMESTAMP '2024-04-01 00:00:00'
  ), lines AS (
    SELECT order_id, sum(qty) AS units FROM items WHERE price BETWEEN 2 AND 90 GROUP BY order_id
  ), members AS (
    SELECT id, coalesce(tier, 'none') AS tier FROM customers WHERE active AND year(since) >= 2019
  )
  SELECT m.tier, count(DISTINCT m.id) AS buyers, max(CASE WHEN l.units > 40 THEN 1 ELSE 0 END) AS bulk
  FROM paid p JOIN lines l ON l.order_id = p.id JOIN members m ON m.id = p.customer
  GROUP BY m.tier HAVING count(*) >= 3 AND sum(l.units) > 100`;

for (const [right, wrong] of [
  ["ts < TIMESTAMP '2024-04-01 00:00:00'", "ts <= TIMESTAMP '2024-04-01 00:00:00'"],
  ["status = 'paid'", "coalesce(status, 'paid') = 'paid'"],
  ['price BETWEEN 2 AND 90', 'price >= 2 AND price < 90'],
  ['year(since) >= 2019', "since > DATE '2019-01-01'"],
  ['active', 'true'],
  ["coalesce(tier, 'none')", 'tier'],
  ['l.units > 40', 'l.units >= 40'],
  ['count(DISTINCT m.id)', 'count(m.id)'],
  ['count(*) >= 3', 'count(*) >= 2'],
  ['sum(l.units) > 100', 'sum(l.units) >= 100'],
  ['JOIN members m ON m.id = p.customer', 'LEFT JOIN members m ON m.id = p.customer'],
]) {
  test(`rows aimed at ${right} tell it from ${wrong}`, (t) => {
    const [query, mistaken] = [REPORT, REPORT.replace(right, wrong)].map(queryOf);
    const steps = nodesOf(query, 'join').flatMap((join) => join.steps);
    const target = [...nodesOf(query, 'call', 'aggregate', 'column'), ...steps].find(
      ({ span }) => REPORT.slice(span.start, span.end) === right,
    );
    t.truthy(target);
    const { generator } = generatorFor(query);
    const dice = new Dice(0);
    const turns = Array.from({ length: 3 * TURNS }, (_, turn) => turn);
    const tellsApart = (data) => String(run(query, data)) !== String(run(mistaken, data));
    t.true(turns.some((turn) => tellsApart(generator.aimed({ target, turn }, dice))));
  });
}

test('planned rows keep keys and NOT NULL, and a seed gives the same again', (t) => {
  const query = queryOf(REPORT);
  const all = datasets(generatorFor(query).generator);
  for (const { columns, data } of all.flatMap((tables) => [...tables.values()])) {
    if (columns[0].name !== 'id') continue;
    t.false(data[0].includes(null));
    t.is(new Set(data[0]).size, data[0].length);
  }
  t.deepEqual(datasets(generatorFor(query).generator), all);
});

test('generated rows join those of a given table, which stays as it is', (t) => {
  const query = queryOf(`SELECT o.id ${JOINED} WHERE c.tier = 'gold' AND i.qty > 5`);
  const { generator, shapes } = generatorFor(query);
  const { key, columns } = shapes.find(({ name }) => name === 'customers');
  const row = (_, n) => [70_000 + n, `c${n}`, n === 123 ? 'gold' : 'tin', null, true];
  const given = new Map([[key, tableOf(columns, Array.from({ length: 500 }, row))]]);
  const all = datasets(generator, { given });
  t.true(all.every((data) => data.get(key) === given.get(key)));
  t.true(all.filter((data) => run(query, data).length > 0).length >= TURNS / 2);
});

for (const [name, sql] of Object.entries({
  make_date: 'SELECT make_date(y, m, d) FROM orders',
  'a date put together as text': `SELECT CAST(concat(y, '-', lpad(m, 2, '0'), '-', lpad(d, 2, '0')) AS DATE) FROM orders`,
  'a cast of a part of a text': `SELECT CAST(split(hash, '/')[2] AS INT) FROM orders`,
  'a cast of exploded text': `SELECT CAST(tag AS DOUBLE) FROM orders LATERAL VIEW explode(tags) t AS tag`,
})) {
  test(`after failures at ${name}, tables are made on which it runs`, (t) => {
    const query = queryOf(sql);
    const { generator } = generatorFor(query);
    const dice = new Dice(0);
    const fails = Array.from({ length: 2 * TURNS }, () => {
      try {
        run(query, generator.generate({ size: 12, avoidsTies: false }, dice));
        return false;
      } catch (error) {
        generator.avoid(error.diagnostic.span, dice);
        return true;
      }
    });
    t.true(fails[0]);
    t.true(fails.filter(Boolean).length <= 4, String(fails));
  });
}

test('a group too large to plan is given up, with bounded work', (t) => {
  const query = queryOf(`SELECT customer FROM orders WHERE status = 'paid' GROUP BY customer, y
    QUALIFY rank() OVER (ORDER BY sum(total)) = 100000`);
  const { generator } = generatorFor(query);
  const [orders] = generator.aimed({ turn: 0 }, new Dice(0)).values();
  t.true(orders.rowCount < 100);
  t.true(generator.work < 100_000);
});

const check = checker(test, 'duckdb', { schema: SCHEMA });

test.serial('a test of a count is exercised by the tables on which it passes', async (t) => {
  const { status } = await check(
    `SELECT * FROM (SELECT count(*) = 31 AS ok FROM orders WHERE status = 'paid') WHERE NOT ok`,
  );
  t.is(status, 'agrees');
});
