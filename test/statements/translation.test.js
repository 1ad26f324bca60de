import test from 'ava';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';

const from = 'databricks';

function sql(text, to, options = {}) {
  return translate(text, { from, to, ...options })
    .sql?.replace(/\s+/g, ' ')
    .trim();
}

function faults(text, to, options = {}) {
  const { diagnostics } = translate(text, { from, to, ...options });
  return diagnostics.filter(({ severity }) => severity !== 'note').map(({ code }) => code);
}

test('template statements and the tags around statements come back as written', (t) => {
  const model = '{{ config(a=1) }}\n{% if a %}\nSELECT 1\n{% else %}\nSELECT 2\n{% endif %}\n';
  const translation = translate(model, { from, to: 'duckdb' });
  t.like(translation, { sql: model, status: 'exact', statements: { length: 3 } });
  t.deepEqual(faults('{{ grant_all() }}', 'duckdb'), ['opaque-macro']);
});

test('a placeholder in a column list gains no comma', (t) => {
  t.is(
    sql('CREATE TABLE t (${columns}, a INT ${keys})', 'duckdb'),
    'CREATE TABLE t ( ${columns}, a INTEGER ${keys} )',
  );
});

test("options stay only in the source's own dialect", (t) => {
  const text = "CREATE TABLE t (ts TIMESTAMP(3), WATERMARK FOR ts AS ts) WITH ('connector' = 'x')";
  t.is(
    sql(text, 'flink', { from: 'flink' }),
    "CREATE TABLE t ( ts TIMESTAMP(3), WATERMARK FOR ts AS ts ) WITH ('connector' = 'x')",
  );
  t.notRegex(sql(text, 'duckdb', { from: 'flink' }), /WATERMARK|connector/);
});

test('only a statement that changes nothing becomes a comment', (t) => {
  t.is(sql('OPTIMIZE t;', 'duckdb'), '-- OPTIMIZE t;');
  for (const text of ['ALTER TABLE t REPLACE COLUMNS (a INT);', "COPY INTO t FROM '/x';"]) {
    t.deepEqual(faults(text, 'duckdb'), ['unsupported-statement']);
    t.is(sql(text, 'databricks'), text);
  }
});

test('without a schema, columns go by name only where the target can do that', (t) => {
  const insert = 'INSERT INTO t BY NAME SELECT * FROM s';
  const merge = 'MERGE INTO t USING s ON t.k = s.k WHEN NOT MATCHED THEN INSERT *';
  t.is(sql(insert, 'duckdb'), insert);
  t.is(sql(merge, 'databricks'), merge);
  t.deepEqual(faults(`${insert}; ${merge}`, 'postgres'), ['not-on-target', 'not-on-target']);
});

test('a table without an alias is not hidden by a subquery over itself', (t) => {
  t.is(
    sql('DELETE FROM t x WHERE EXISTS (SELECT 1 FROM t WHERE t.a > x.a)', 'trino'),
    'DELETE FROM t WHERE EXISTS (SELECT 1 FROM t AS other WHERE other.a > t.a)',
  );
});

test('renames reach every statement', (t) => {
  const text = `CREATE SCHEMA old; USE old; UPDATE old.t SET a = 1; DELETE FROM old.t;
    MERGE INTO old.t USING old.s ON t.a = s.a WHEN MATCHED THEN DELETE; TRUNCATE TABLE old.t;
    INSERT OVERWRITE old.t PARTITION (y = 1) (a) SELECT a FROM old.t;
    CREATE FUNCTION old.f() RETURNS BIGINT RETURN SELECT count(*) FROM old.t; SELECT old.f();
    DROP FUNCTION old.f; DROP TABLE old.t; DROP SCHEMA old`;
  for (const to of ['duckdb', 'postgres']) {
    t.notRegex(sql(text, to, { renames: { 'old.*': 'fresh.*' } }), /\bold\b/);
  }
});

test('a statement that is kept as written warns of the names that it keeps', (t) => {
  const options = { renames: { 'old.*': 'fresh.*' } };
  t.deepEqual(faults('OPTIMIZE old.t; OPTIMIZE other.t', 'databricks', options), ['not-renamed']);
});

test('the configuration can give a function a type and make it an aggregate', (t) => {
  const functions = { Tally: { name: 'count', returns: 'INT', aggregate: true } };
  const options = { functions, schema: 'CREATE TABLE t (k INT, v INT)' };
  t.deepEqual(faults('SELECT k, tally(v) / 2 FROM t GROUP BY k', 'postgres', options), []);
  t.regex(sql('SELECT tally(v) / 2 FROM t', 'postgres', options), /CAST\(count\(v\) AS DOUBLE/);
  t.deepEqual(faults('SELECT f(1)', 'duckdb', { functions: { f: { returns: 'a b' } } }), [
    'invalid-return-type',
  ]);
});

test('run writes to the tables of the schema, and reads its views', (t) => {
  const schema = `CREATE TABLE a (n INT); CREATE TABLE temp (n INT, tag STRING DEFAULT 'x');
    CREATE VIEW v AS SELECT n * 2 AS n FROM a; CREATE VIEW w AS SELECT n + 1 AS n FROM v`;
  const tables = { a: { columns: ['n'], rows: [[1], [2]] } };
  const text = 'insert into temp (n) SELECT n FROM w; SELECT * FROM temp ORDER BY n';
  t.deepEqual(run(text, { from, schema, tables }).results[0].rows, [
    [3, 'x'],
    [5, 'x'],
  ]);
});

test('run stops where two source rows would change one row', (t) => {
  const text = `CREATE TABLE t AS SELECT 1 AS k; MERGE INTO t USING (SELECT explode(array(1, 1)) AS k) s
    ON t.k = s.k WHEN MATCHED THEN UPDATE SET k = 2`;
  t.like(run(text, { from }).diagnostics, [{ code: 'merge-conflict' }]);
});

test("a table that is declared without a schema is in the target's own first one", (t) => {
  const text = 'INSERT INTO default.t SELECT * FROM spark_catalog.default.t, default.other';
  const schema = 'CREATE TABLE t (a INT)';
  t.regex(
    sql(text, 'postgres', { schema }),
    /^INSERT INTO public\.t .*public\.t.*"default"\.other/,
  );
  const renames = { 'default.*': 'mine.*' };
  t.is(sql('TABLE default.t', 'duckdb', { schema, renames }), 'SELECT * FROM mine.t');
});

test('PostgreSQL drops a view whose replacement does not keep its columns', (t) => {
  const replaced = (items) =>
    sql(`CREATE VIEW v AS SELECT 1 AS a; CREATE OR REPLACE VIEW v AS SELECT ${items}`, 'postgres');
  t.notRegex(replaced('2 AS a, 3 AS b'), /DROP/);
  t.regex(replaced('2 AS b'), /DROP VIEW IF EXISTS v; CREATE VIEW v/);
  t.regex(replaced("'x' AS a"), /DROP VIEW IF EXISTS v; CREATE VIEW v/);
});

test('run lets two source rows delete one row only where the DELETE has no condition', (t) => {
  const faultsWith = (condition) =>
    run(
      `CREATE TABLE t AS SELECT 1 AS k; MERGE INTO t USING (SELECT explode(array(1, 1)) AS k) s
      ON t.k = s.k WHEN MATCHED ${condition} THEN DELETE`,
      { from },
    ).diagnostics.map(({ code }) => code);
  t.deepEqual([faultsWith(''), faultsWith('AND s.k > 0')], [[], ['merge-conflict']]);
});

test('on MySQL, writers give the default that an earlier generated column would read', (t) => {
  const text = `CREATE TABLE g (a INT, n INT GENERATED ALWAYS AS (length(c) + k),
    c STRING DEFAULT 'x', k INT DEFAULT 1, d STRING DEFAULT 'y'); INSERT INTO g (a) VALUES (5)`;
  const written = sql(text, 'mysql');
  t.deepEqual(written.match(/DEFAULT \S+/g), ['DEFAULT 1,', "DEFAULT ('y')"]);
  t.regex(written, /INSERT INTO g \(a, c\) VALUES \(5, 'x'\)/);
});
