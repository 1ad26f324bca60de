// What the JSON functions warn of and refuse. The golden cases hold their rows.
import test from 'ava';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';
import { checksFor } from './support/spelling.js';

const [duckdb, mysql, spark] = ['duckdb', 'mysql', 'spark'].map(checksFor);

test('JSON text that a target would write in its own way draws a warning', (t) => {
  duckdb.reports(t, 'to_json(parse_json(usr))', 'assumed-json-text');
  duckdb.reports(t, 'CAST(ts AS VARIANT)', 'assumed-json-text');
  mysql.reports(t, 'json_object_keys(usr)', 'assumed-json-text');
});

test('what only Spark can say is refused elsewhere, and kept there', (t) => {
  for (const given of ['get_json_object(usr, kind)', "get_json_object(usr, '$.a[*].b[*]')"]) {
    duckdb.refuses(t, given, /JSON path/);
    spark.says(t, given, given);
  }
  duckdb.refuses(t, 'schema_of_variant(parse_json(usr))', /variant schema/);
  spark.says(t, 'schema_of_variant(parse_json(usr))', 'schema_of_variant(parse_json(usr))');
});

test('an option that changes how JSON is read is not dropped', (t) => {
  duckdb.reports(t, "from_json(usr, 'a INT', map('allowComments', 'true'))", 'unportable-function');
  duckdb.reports(t, "from_json(usr, 'a INT, _corrupt_record STRING')", 'unportable-function');
});

test('a NULL VARIANT gives DuckDB a list of a known type', (t) => {
  duckdb.says(t, 'CAST(NULL AS VARIANT)::ARRAY<VARIANT>', "'$[*]') AS JSON[])");
});

test("a schema may be in Spark's JSON form", (t) => {
  const list = '{"type": "array", "elementType": "long", "containsNull": true}';
  const schema = `{"type": "struct", "fields": [{"name": "a b", "type": ${list}}]}`;
  spark.says(t, `from_json(usr, '${schema}')`, "'STRUCT<`a b`: ARRAY<BIGINT>>'");
});

test('with no schema, a path that is cast to an array is into a VARIANT', (t) => {
  const { sql } = translate('SELECT v:a::ARRAY<INT> AS a FROM t', {
    from: 'databricks',
    to: 'spark',
  });
  t.regex(sql, /variant_get\(v, '\$\.a', 'ARRAY<INT>'\)/);
});

const schema = 'CREATE TABLE t (v VARIANT);';
const runOn = (sql, rows) =>
  run(sql, { from: 'databricks', schema, tables: { t: { columns: ['v'], rows } } });

test('run reads a VARIANT column from JSON text or values, and writes it as JSON text', (t) => {
  const rows = [['{"b": 1.50, "a": null}'], [{ b: [2] }], [true], [null]];
  t.deepEqual(runOn('SELECT v, v:b AS b FROM t', rows).results[0].rows, [
    ['{"a":null,"b":1.5}', '1.5'],
    ['{"b":[2]}', '[2]'],
    ['true', null],
    [null, null],
  ]);
});

test('run fails where Spark does', (t) => {
  const codeOf = (sql) => runOn(sql, [['{"a": [1]}']]).diagnostics[0]?.code;
  t.is(codeOf("SELECT parse_json('{')"), 'invalid-json');
  t.is(codeOf('SELECT v:a::INT FROM t'), 'invalid-cast');
  t.is(codeOf('SELECT v:a[*] FROM t'), 'unsupported-json-path');
  t.is(codeOf("SELECT CAST(named_struct('a', 1) AS VARIANT)"), 'invalid-cast');
});
