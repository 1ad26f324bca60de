// What is assumed of undeclared columns in a zone. The goldens check the rows of what stays exact.
import test from 'ava';
import { translate } from '../../src/index.js';

const OPTIONS = { from: 'databricks', to: 'duckdb', timeZone: 'America/New_York' };

/** The columns that the warnings take for instants, and those that they take for none. */
function assumed(sql, options) {
  const { diagnostics } = translate(sql, { ...OPTIONS, ...options });
  const named = (words) =>
    diagnostics
      .filter(({ message }) => words.test(message))
      .flatMap(({ undeclared }) => undeclared);
  return [
    named(/ is a TIMESTAMP(_LTZ)?, whose/),
    named(/ is (neither a TIMESTAMP nor text|not a TIMESTAMP_LTZ)/),
  ];
}

for (const [query, instants, others] of [
  ['SELECT CAST(created AS DATE) AS day FROM t', ['t.created'], []],
  ['SELECT hour(ts) AS h, year(order_date) AS y FROM t', ['t.ts'], ['t.order_date']],
  ['SELECT hour(to_timestamp(event_time)) AS h FROM t', [], ['t.event_time']],
  ["SELECT id FROM t WHERE paid_at >= '2024-01-01'", ['t.paid_at'], []],
  ['SELECT id FROM t WHERE ts >= start_date', ['t.ts'], ['t.start_date']],
  ['SELECT hour(ts) AS h FROM t WHERE ts < valid_to', ['t.ts', 't.valid_to'], []],
  ['WITH a AS (SELECT max(ts) AS m FROM t) SELECT date(m) AS d FROM a', ['t.ts'], []],
  ['SELECT ts + INTERVAL 1 DAY AS a FROM t', ['t.ts'], []],
  ['SELECT sum(n) OVER (ORDER BY k RANGE INTERVAL 7 DAYS PRECEDING) AS s FROM t', ['t.k'], []],
  ['SELECT date(payload.sent) AS d FROM t', [], ['t.payload']],
  // An instant has no bits, so the guess is dropped.
  ['SELECT date(ts) AS d, ts & 1 AS b FROM t', [], ['t.ts']],
  ['SELECT ts, CAST(id AS STRING) AS i FROM t ORDER BY ts', [], []],
]) {
  test(`without a schema: ${query}`, (t) => t.deepEqual(assumed(query), [instants, others]));
}

test('a guess gives the SQL that its declaration would', (t) => {
  const sql = "SELECT date(ts) AS day, count(*) AS n FROM t WHERE ts >= '2024-01-01' GROUP BY 1";
  const declared = translate(sql, { ...OPTIONS, schema: 'CREATE TABLE t (ts TIMESTAMP)' });
  t.is(declared.status, 'exact');
  t.is(translate(sql, OPTIONS).sql, declared.sql);
});

test('a view passes the guess on', (t) => {
  const sql = 'CREATE VIEW v AS SELECT ts FROM t; SELECT date(ts) AS day FROM v';
  t.deepEqual(assumed(sql), [['t.ts'], []]);
});

test("Flink's undeclared times are taken for zoneless", (t) => {
  const sql = `SELECT window_start, COUNT(*) AS n
    FROM TABLE(TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' DAY)) GROUP BY window_start, window_end`;
  t.deepEqual(assumed(sql, { from: 'flink' }), [[], ['t.ts']]);
  t.deepEqual(assumed(sql, { from: 'flink', timeZone: undefined }), [[], []]);
});

test('what stands in for the processing time is an instant', (t) => {
  const sql = "SELECT COUNT(*) AS n FROM t GROUP BY TUMBLE(proctime, INTERVAL '1' DAY)";
  t.deepEqual(assumed(sql, { from: 'flink', proctime: 'seen' }), [['t.seen'], []]);
});

for (const [query, doubted] of [
  ['SELECT ts AS x FROM t UNION ALL SELECT seen FROM u', ['u.seen']],
  ['SELECT coalesce(ts, seen) AS x FROM t', ['t.seen']],
  ['SELECT id FROM t WHERE ts IN (SELECT u.seen FROM u)', ['u.seen']],
  ['SELECT ts, id FROM t UNION ALL SELECT paid_at, n FROM u', []],
]) {
  test(`a likely instant meets another column: ${query}`, (t) => {
    const { diagnostics } = translate(query, OPTIONS);
    const warnings = diagnostics.filter(({ message }) => message.includes('same kind of time'));
    t.deepEqual(
      warnings.flatMap(({ undeclared }) => undeclared),
      doubted,
    );
  });
}
