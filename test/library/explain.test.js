import test from 'ava';
import { TARGETS } from '../../dialects/index.js';
import { schemaOf } from '../../golden/support/tables.js';
import { explain } from '../../src/explain/index.js';

function explained(sql, { from = 'databricks', to } = {}) {
  return explain(sql, { from, to, schema: schemaOf(from) }).statements[0];
}

function flinkWindow(call) {
  return explained(`SELECT * FROM TABLE(${call})`, { from: 'flink' }).windows[0];
}

test('the defaults of OVER are spelt out', (t) => {
  const [window] = explained(
    'SELECT sum(amount) OVER (PARTITION BY usr ORDER BY ts, id DESC) FROM events',
  ).windows;
  t.like(window, {
    kind: 'over',
    column: 8,
    partitionBy: ['usr'],
    orderBy: [
      { expression: 'ts', direction: 'ascending', nulls: 'first' },
      { expression: 'id', direction: 'descending', nulls: 'last' },
    ],
    frame: { unit: 'range', start: 'UNBOUNDED PRECEDING', end: 'CURRENT ROW', isDefault: true },
  });
  t.regex(window.summary.join(' '), /by default.*last row that ties/);
});

test('a descending range reaches the higher values first', (t) => {
  const { windows } = explained(
    'SELECT count(*) OVER (ORDER BY amount DESC RANGE BETWEEN 2 PRECEDING AND 1 FOLLOWING) FROM events',
  );
  t.regex(
    windows[0].summary.join(' '),
    /from the current amount plus 2 to the current amount minus 1/,
  );
});

test('a ranking function has no frame', (t) => {
  t.is(explained('SELECT rank() OVER (ORDER BY id) FROM events').windows[0].frame, undefined);
});

test('weeks start on Thursday', (t) => {
  const [window] = explained("SELECT count(*) FROM events GROUP BY window(ts, '1 week')").windows;
  t.deepEqual(window.boundaries[0], { start: '2024-01-04 00:00:00', end: '2024-01-11 00:00:00' });
  t.regex(window.summary.join(' '), /Thursday/);
});

test('the windows that a row falls in are counted', (t) => {
  const counts = (name, first, second) =>
    flinkWindow(
      `${name}(TABLE events, DESCRIPTOR(ts), INTERVAL '${first}' MINUTE, INTERVAL '${second}' MINUTE)`,
    ).windowsPerRow;
  t.deepEqual(counts('HOP', 5, 10), { least: 2, most: 2 });
  t.deepEqual(counts('HOP', 3, 7), { least: 2, most: 3 });
  t.deepEqual(counts('HOP', 10, 2), { least: 0, most: 1 });
  t.deepEqual(counts('CUMULATE', 5, 20), { least: 1, most: 4 });
});

test('cumulating windows share a start until they are full', (t) => {
  const { boundaries } = flinkWindow(
    "CUMULATE(TABLE events, DESCRIPTOR(ts), INTERVAL '30' MINUTE, INTERVAL '1' HOUR)",
  );
  const clocks = boundaries.map(({ start, end }) => `${start.slice(11, 16)}-${end.slice(11, 16)}`);
  t.deepEqual(clocks, ['00:00-00:30', '00:00-01:00', '01:00-01:30']);
});

test('a session has its gap and its keys', (t) => {
  const { windows } = explained(
    "SELECT count(*) FROM events GROUP BY usr, session_window(ts, '90 seconds')",
  );
  t.like(windows[0], { kind: 'session', gap: '90 seconds', partitionBy: ['usr'] });
});

test('rewrites are those that the target needs', (t) => {
  const sql = 'SELECT lag(amount) IGNORE NULLS OVER (ORDER BY id) AS x FROM events QUALIFY x > 1';
  const features = (to) => explained(sql, { to }).rewrites.map(({ feature }) => feature);
  t.deepEqual(features('postgres'), ['qualify', 'ignoreNulls']);
  t.deepEqual(features('duckdb'), []);
});

test('a faulty statement is reported, and the next is still explained', (t) => {
  const { statements, diagnostics } = explain(
    'SELECT rank() OVER () FROM t;\nSELECT count(*) OVER () FROM t;',
    { from: 'databricks' },
  );
  t.deepEqual(
    statements.map(({ line }) => line),
    [2],
  );
  t.like(diagnostics, [{ severity: 'error', line: 1 }]);
});

const rewritesOf = (sql, to) => explained(sql, { to })?.rewrites ?? [];

test("a target's own pass is named, at the part that needs it", (t) => {
  const sql = 'SELECT id, NULL AS nothing FROM events';
  const [{ pass, feature, summary, column }] = rewritesOf(sql, 'flink');
  t.is(summary, TARGETS.get('flink').passes.find(({ name }) => name === pass).summary);
  t.deepEqual([feature, column], [pass, 12]);
  t.deepEqual(rewritesOf(sql, 'duckdb'), []);
});

test('a time window that stays native is not called rewritten', (t) => {
  const sql = "SELECT count(*) FROM events GROUP BY window(ts, '1 hour')";
  const hasTumble = (to) => rewritesOf(sql, to).some(({ feature }) => feature === 'tumble');
  t.deepEqual(['spark', 'postgres'].map(hasTumble), [false, true]);
});

test('a statement is rewritten where it becomes others, and not where it is only worded', (t) => {
  const replace = 'CREATE OR REPLACE TABLE x (a INT) USING delta';
  t.like(rewritesOf(replace, 'postgres'), [{ pass: 'statement-forms' }]);
  for (const sql of [replace, 'use  a', 'OPTIMIZE events']) {
    t.deepEqual(rewritesOf(sql, 'databricks'), [], sql);
  }
});
