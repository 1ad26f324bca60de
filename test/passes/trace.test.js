import test from 'ava';
import { TARGET_NAMES } from '../../dialects/index.js';
import { loadCases, sourceOptionsOf } from '../../golden/support/cases.js';
import { schemaOf } from '../../golden/support/tables.js';
import { translate } from '../../src/translate/index.js';
import { CASES } from '../statements/cases.js';

const schema =
  'CREATE TABLE t (k INT, v INT, s STRING, ts TIMESTAMP); CREATE TABLE u (k INT, w INT)';

/** The steps of the last statement, each on one line. */
function steps(sql, to, options) {
  const { statements } = translate(sql, {
    from: 'databricks',
    to,
    schema,
    trace: true,
    ...options,
  });
  return statements.at(-1).trace.map((it) => ({ ...it, sql: it.sql.replace(/\s+/g, ' ') }));
}

const SCRIPTS = [
  ...loadCases().map((golden) => {
    const { id, sql, source } = golden;
    return { id, sql, options: { ...sourceOptionsOf(golden), schema: schemaOf(source) } };
  }),
  ...CASES.map(({ title, sql, from }) => ({ id: title, sql, options: { from } })),
];

TARGET_NAMES.forEach((to, share) => {
  test(`${to}: a trace changes nothing, and ends in the output`, (t) => {
    const scripts = SCRIPTS.filter((_, index) => index % TARGET_NAMES.length === share);
    for (const { id, sql, options } of scripts) {
      const plain = translate(sql, { ...options, to });
      const traced = translate(sql, { ...options, to, trace: true });
      t.deepEqual([traced.sql, traced.diagnostics], [plain.sql, plain.diagnostics], id);
      if (plain.sql === undefined || /--|\/[*/]/.test(sql)) continue;
      for (const { trace } of traced.statements) t.true(plain.sql.includes(trace.at(-1).sql), id);
    }
  });
});

test('there is no trace unless it is asked for', (t) => {
  t.false('trace' in translate('SELECT 1', { from: 'databricks', to: 'duckdb' }).statements[0]);
});

test('a time window shows as a table function until its pass has run', (t) => {
  const [lowered, next] = steps(
    "SELECT count(*) FROM t GROUP BY window(ts, '5 minutes')",
    'postgres',
  );
  t.like(lowered, { pass: 'lower', phase: 'lower' });
  t.regex(lowered.sql, /TUMBLE\(TABLE t, DESCRIPTOR\(ts\), INTERVAL '5 minutes'\)/);
  t.like(next, { pass: 'tumble', phase: 'rewrite' });
  t.regex(next.sql, /date_bin/);
});

test('a pass that changes nothing is no step', (t) => {
  t.deepEqual(steps('SELECT k FROM t', 'mysql'), [
    { pass: 'lower', phase: 'lower', sql: 'SELECT k FROM t' },
  ]);
});

test('where one statement becomes two, each step shows both', (t) => {
  const merge = `MERGE INTO t USING u ON t.k = u.k WHEN MATCHED THEN UPDATE SET v = w / 2
    WHEN NOT MATCHED THEN INSERT (k, s) VALUES (u.k, left('abc', w))`;
  const [lowered, ...later] = steps(merge, 'sqlite');
  t.regex(lowered.sql, /^MERGE/);
  t.true(later.length >= 3);
  for (const { sql } of later) t.regex(sql, /^UPDATE t .*; INSERT INTO t /);
});

test('a value that the passes see on its own is marked, and the last step is whole', (t) => {
  const trace = steps('CREATE FUNCTION f(x STRING) RETURNS INT RETURN instr(x, "a")', 'duckdb');
  t.true(trace.some(({ sql }) => sql.startsWith('-- A part, on its own: SELECT')));
  t.like(trace.at(-1), { pass: 'print' });
  t.regex(trace.at(-1).sql, /^CREATE MACRO f/);
});

test('a star can be shown before it has its qualifier', (t) => {
  const trace = steps('SELECT t.* EXCEPT (ts), u.w FROM t JOIN u USING (k)', 'duckdb');
  for (const { sql } of trace) t.regex(sql, /^SELECT /);
});

test('a refused statement has the steps before its refusal', (t) => {
  const sql =
    'SELECT schema_of_variant(parse_json(s)), try_cast(s AS INT) FROM t QUALIFY rank() OVER (ORDER BY k) = 1';
  const trace = steps(sql, 'postgres');
  t.is(trace.at(-1).pass, 'qualify');
  t.regex(trace.at(-1).sql, /variant.*TRY_CAST\(s AS INT\)/);
  t.deepEqual(steps('SELECT (', 'postgres'), []);
});

test('templates stand in every step', (t) => {
  const trace = steps(
    "SELECT nvl({{ a }}, 1) / 2 FROM {{ ref('x') }} {% if b %} WHERE k > 1 {% endif %}",
    'postgres',
  );
  t.true(trace.length > 1);
  for (const { sql } of trace) t.regex(sql, /\{\{ a \}\}.*\{\{ ref\('x'\) \}\} \{% if b %\}/);
});

test("a value in a statement of the target's own words can be shown before it is spelt", (t) => {
  const trace = steps('DECLARE n = size(transform(array(1), x -> x + 1))', 'duckdb');
  t.regex(trace[1].sql, /^SET VARIABLE n = .*\(x\) -> x \+ 1/);
});
