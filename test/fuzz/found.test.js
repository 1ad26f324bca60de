// Inputs of kinds that the long run of the fuzzer finds. Spark 4.1 rejects those that are errors.
import test from 'ava';
import { check } from '../../src/lint/index.js';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';
import { faults } from '../lower/support.js';
import { roundTrip } from './round-trip.js';

const MIXED_FRAME = 'RANGE BETWEEN INTERVAL 1 MONTH PRECEDING AND INTERVAL 5 MINUTES FOLLOWING';
const MONTH_TO_DAYS = 'RANGE BETWEEN INTERVAL 1 MONTH PRECEDING AND 4 PRECEDING';
const LEAST_BIGINT = '-9223372036854775808';

const FAULTS = [
  [`count(*) OVER (ORDER BY ts ${MIXED_FRAME})`, `frame-offset-type @ ${MIXED_FRAME}`],
  [`max(id) OVER (ROWS ${LEAST_BIGINT} PRECEDING)`, `frame-offset-type @ ${LEAST_BIGINT}`],
  [`count(*) OVER (ORDER BY d ${MONTH_TO_DAYS})`, `frame-offset-type @ ${MONTH_TO_DAYS}`],
  ['ts + INTERVAL 3000000000 MONTH', 'invalid-interval @ INTERVAL 3000000000 MONTH'],
  ['lag(id, 3000000000) OVER (ORDER BY id)', 'invalid-argument @ 3000000000'],
  ["ilike(usr, 'a', 'bc')", "invalid-escape @ 'bc'"],
];

for (const [value, fault] of FAULTS) {
  test(`${value} is an error`, (t) => {
    t.deepEqual(faults(`SELECT ${value} FROM events`), [fault]);
  });
}

test('a value of unknown type that is cast to days counts days, and says so', (t) => {
  const { sql, status } = translate('SELECT CAST(n AS INTERVAL DAY) AS span FROM t', {
    from: 'databricks',
    to: 'duckdb',
  });
  t.regex(sql, /n \* INTERVAL '1 day'/);
  t.is(status, 'assumed');
});

test('a session whose gap holds a subquery comes back from Spark', (t) => {
  const gap = "CASE WHEN (SELECT true) THEN '5 minutes' END";
  const sql = `SELECT session_window.start FROM events GROUP BY session_window(ts, ${gap})`;
  t.like(roundTrip(sql, { from: 'databricks' }), { compared: true, fault: undefined });
});

test('a fault in what has no text of its own is shown at what holds it', (t) => {
  const template = translate('{% if p %} ){% endif %} )', { from: 'databricks', to: 'duckdb' });
  t.like(template.diagnostics, [{ column: 1, endColumn: 11 }]);
  const insert = "CREATE TABLE t (n INT);\nINSERT INTO t SELECT * FROM (VALUES ('a'))";
  t.like(check(insert, { from: 'flink' }).findings, [{ code: 'insert-type', line: 2 }]);
});

test('a joined table that has no data is named, though a condition reads it first', (t) => {
  const { diagnostics } = run('SELECT id FROM (SELECT 1 AS id), seen WHERE b', { from: 'flink' });
  t.like(diagnostics, [{ code: 'no-data', column: 34 }]);
});

test('a comment beside a partition column is no part of its name', (t) => {
  const script = `CREATE TABLE t (id INT, y STRING) PARTITIONED BY (y -- by year
    ); INSERT INTO t VALUES (1, 'a'); INSERT OVERWRITE t VALUES (2, 'b'); SELECT id FROM t`;
  t.deepEqual(run(script, { from: 'flink' }).results[0].rows.flat().sort(), [1, 2]);
});
