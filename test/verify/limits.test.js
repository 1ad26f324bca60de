import test from 'ava';
import { checker, inputRows } from './support.js';

const check = checker(test, 'duckdb');
const EVERY_SECOND =
  "SELECT max(n) AS most, count(*) AS windows FROM (SELECT count(*) AS n FROM events GROUP BY window(ts, '1 day', '1 second'))";

test.serial('a window of a day that slides by the second is exercised', async (t) => {
  const { status, datasets } = await check(EVERY_SECOND, { rounds: 2 });
  t.is(status, 'agrees');
  t.true(datasets.exercised > 0);
});

test.serial('a window that is one second short is caught on one row', async (t) => {
  const against = `SELECT max(n) AS most, count(*) AS windows FROM (
    SELECT count(*) AS n FROM events, range(86399) AS hops (back) WHERE ts IS NOT NULL
    GROUP BY date_trunc('second', ts) - to_seconds(back))`;
  const finding = await check(EVERY_SECOND, { against, rounds: 2 });
  t.deepEqual([finding.status, inputRows(finding)], ['mismatch', 1]);
});

test.serial('the search says where it stops for the size of its results', async (t) => {
  const source = "SELECT count(*) AS n FROM (SELECT window(ts, '1 day', '1 second') FROM events)";
  const { status, diagnostics } = await check(source);
  t.is(status, 'agrees');
  t.regex(diagnostics[0].message, /limit of 1,500,000 computed values/);
});

test.serial('a statement past the highest limit is told that limit', async (t) => {
  const source = "SELECT count(*) AS n FROM events GROUP BY window(ts, '30 days', '1 second')";
  const { ok, diagnostics } = await check(source);
  t.false(ok);
  t.regex(diagnostics.at(-1).message, /1,000,000 rows, which is the limit of verify/);
});

test.serial('among many windows, those whose ties matter are found', async (t) => {
  // Every amount is 5, and so is the default: only the lag of an id depends on the order.
  const sourceWith = (isOpen) => {
    const call = (n) => `lag(${isOpen(n) ? 'id' : 'amount'}, 1, 5) OVER (ORDER BY amount) AS c${n}`;
    return `SELECT id,\n${Array.from({ length: 14 }, (_, n) => call(n)).join(',\n')} FROM events`;
  };
  const schema = 'CREATE TABLE events (id INT, amount INT)';
  const tables = { events: { columns: ['id', 'amount'], rows: [1, 2, 3].map((id) => [id, 5]) } };
  const two = await check(
    sourceWith((n) => n === 3 || n === 12),
    { schema, tables, rounds: 2 },
  );
  t.deepEqual(
    two.diagnostics.map(({ line }) => line),
    [5, 14],
  );
  const all = await check(
    sourceWith(() => true),
    { schema, tables, rounds: 2 },
  );
  t.deepEqual(all.codes, [...Array(10).fill('depends-on-ties'), 'verify-limit']);
});

test.serial(
  'a count that no generated group reaches is told the size of the largest',
  async (t) => {
    const source = 'SELECT usr FROM events GROUP BY usr HAVING count(*) > 5000';
    const { codes, diagnostics } = await check(source, { rounds: 2 });
    t.deepEqual(codes, ['not-exercised', 'verify-limit']);
    t.regex(diagnostics[1].message, /400 rows/);
  },
);
