// Runs the page's worker with no browser, by standing in for the two globals that it talks through.
import test from 'ava';
import { EXAMPLES } from '../../src/playground/examples.js';
import { fromFragment, toFragment } from '../../src/playground/page/link.js';

let onMessage;
globalThis.addEventListener = (_type, listener) => (onMessage = listener);
await import('../../src/playground/worker/main.js');

function repliesTo(csv, changes) {
  const replies = [];
  globalThis.postMessage = (reply) => replies.push(reply);
  const sql = 'SELECT name FROM people';
  onMessage({ data: { from: 'databricks', to: 'duckdb', sql, table: 'people', csv, ...changes } });
  return replies;
}

test('a quoted cell of the sample may hold separators and doubled quotes', (t) => {
  const [, { result, problem }] = repliesTo('id,name\n1,"Lee, ""Al"""\n2,Bo\n');
  t.is(problem, undefined);
  t.deepEqual(result.rows, [['Lee, "Al"'], ['Bo']]);
});

for (const [fault, csv] of [
  ['is never closed', 'id,name\n1,"Al\n2,Bo\n'],
  ['has text after it', 'id,name\n1,"Al" Lee\n2,"Bo"\n'],
]) {
  test(`a quote that ${fault} is reported, and the query is still translated`, (t) => {
    const [{ sql }, { result, problem }] = repliesTo(csv);
    t.regex(sql, /FROM people/);
    t.is(result, undefined);
    t.regex(problem, /^Sample data: A quoted cell does not end where a cell should\. Close the/);
  });
}

const NEW_YORK = { zone: 'America/New_York' };
const TIMES = 'ts\n2024-03-09 18:00:00-05:00\n2024-03-09 20:00:00-05:00\n2024-03-10 20:00:00-04:00';

test("Spark's windows are drawn over instants, and Flink's on the local clock", (t) => {
  const drawn = (from, sql) => repliesTo(TIMES, { ...NEW_YORK, from, sql })[1].pictures[0];
  const startsOf = ({ lanes }) => lanes[0].windows.map(({ start }) => new Date(start).getUTCDate());
  const spark = drawn('databricks', "SELECT window(ts, '1 day') FROM people");
  t.deepEqual([spark.zone, startsOf(spark)], ['America/New_York', [9, 10, 11]]);
  t.regex(spark.summary.join(' '), /19:00 or 20:00/);
  const flink = drawn('flink', "SELECT COUNT(*) FROM people GROUP BY TUMBLE(ts, INTERVAL '1' DAY)");
  t.deepEqual([flink.zone, startsOf(flink)], [0, [9, 10]]);
});

test('a frame of days is drawn as the session counts them', (t) => {
  const sql = "SELECT count(*) OVER (ORDER BY ts RANGE INTERVAL '1' DAY PRECEDING) FROM people";
  const csv = 'ts\n2024-03-09 11:30:00\n2024-03-09 12:00:00\n2024-03-10 12:00:00';
  const [{ frames, grid }] = repliesTo(csv, { ...NEW_YORK, sql })[1].pictures;
  t.deepEqual(frames.at(-1), [1, 2]);
  t.deepEqual(grid.rows.at(-1), ['2024-03-10 12:00:00-04:00', '2']);
});

test('an unknown zone is reported with a suggestion', (t) => {
  const [translated, executed] = repliesTo('name\nAl', { zone: 'Asia/Shangai' });
  t.like(translated, { status: 'refused', problem: executed.problem });
  t.regex(executed.problem, /Asia\/Shanghai/);
});

test('a link keeps the zone, and one without it opens in UTC', (t) => {
  const [first] = EXAMPLES;
  t.is(fromFragment(toFragment({ ...first, zone: '+05:30' }), first).zone, '+05:30');
  t.is(fromFragment('#v=1&from=flink&sql=SELECT+1', first).zone, '');
});

test('instants can be zoned, and a link keeps that', (t) => {
  const state = { sql: "SELECT TIMESTAMP '2024-01-01 00:00:00' AS t", instants: 'zoned' };
  t.regex(repliesTo('name\nAl', state)[0].sql, /TIMESTAMPTZ '2024-01-01 00:00:00\+00'/);
  const [first] = EXAMPLES;
  t.is(fromFragment(toFragment({ ...first, ...state }), first).instants, 'zoned');
});
