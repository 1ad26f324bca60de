import test from 'ava';
import { SOURCES } from '../../dialects/sources.js';
import { INT } from '../../src/ir/types.js';
import { Catalog } from '../../src/lower/catalog.js';
import { lowerScript } from '../../src/lower/script.js';
import { faults, FLINK, lower, names, outputs, parse, query, statement } from './support.js';

test('a script sees its own tables, and leaves the catalog as it was', (t) => {
  const catalog = new Catalog();
  catalog.declareTable('kept', [{ name: 'a', type: INT }]);
  const script = parse('CREATE TABLE t (b INT); DROP TABLE kept; SELECT * FROM t, kept');
  const lowered = lowerScript(script, { source: SOURCES.get('spark'), catalog });
  t.deepEqual(
    lowered[2].statement.query.items[0].columns.map(({ name }) => name),
    ['b', '*'],
  );
  t.deepEqual(
    lowered.map(({ terminated }) => terminated),
    [true, true, false],
  );
  t.is(catalog.findTable('t'), undefined);
  t.is(catalog.findTable('KEPT').key, 'kept');
});

test('schemas are gathered in any order', (t) => {
  const schemas = [
    'CREATE VIEW v2 AS SELECT * FROM v1',
    'CREATE VIEW v1 (x) AS SELECT a FROM db.t',
    'CREATE TABLE db.t (a INT)',
  ];
  for (const order of [schemas, schemas.toReversed()]) {
    t.like(outputs('SELECT * FROM v2', { schemas: order }), [{ name: 'x', type: INT }]);
  }
});

test('a table with two different definitions stays undeclared', (t) => {
  const schemas = ['CREATE TABLE t (a INT)', 'CREATE TABLE t (b INT)'];
  t.deepEqual(names('SELECT * FROM t', { schemas }), ['*']);
});

test('a longer or shorter name finds a table only where it can be the same one', (t) => {
  const schemas = [
    'CREATE TABLE a.t (x INT); CREATE TABLE b.t (y INT); CREATE VIEW v AS SELECT 1 z',
  ];
  const read = (table, before = '') => names(`${before} SELECT * FROM ${table}`, { schemas });
  t.deepEqual([read('main.a.t'), read('t', 'USE b;'), read('live.v')], [['x'], ['y'], ['z']]);
  t.deepEqual([read('t'), read('c.t'), read('raw.v')], [['*'], ['*'], ['*']]);
});

test('a placeholder in a table name is kept, or filled in from a variable', (t) => {
  const parts = (options) => query('SELECT 1 FROM ${env}_raw.t', options).from.name.parts;
  t.deepEqual(parts(), [{ text: '${env}_raw', templated: true }, { text: 't' }]);
  t.deepEqual(parts({ variables: new Map([['env', 'dev']]) }), [
    { text: 'dev_raw' },
    { text: 't' },
  ]);
  const key = (table) => query(`SELECT 1 FROM ${table}`).from.name.key;
  t.is(key('{{source("a","b")}}'), key("{{ source('a', 'b') }}"));
});

test('CREATE TABLE keeps the stored columns, and notes what it drops', (t) => {
  const sql = `CREATE TABLE t (id INT, ts TIMESTAMP(3), twice AS id * 2, WATERMARK FOR ts AS ts,
    PRIMARY KEY (id) NOT ENFORCED) WITH ('connector' = 'kafka')`;
  const [{ statement: created, diagnostics }] = lower(sql, FLINK);
  t.deepEqual(
    created.columns.map(({ name, nullable }) => [name, nullable]),
    [
      ['id', false],
      ['ts', true],
    ],
  );
  t.deepEqual(
    diagnostics.map(({ code }) => code),
    ['computed-column', 'watermark-dropped', 'option-dropped'],
  );
});

test("a computed column's warning comes where the column is read", (t) => {
  const options = { ...FLINK, schemas: ['CREATE TABLE t (a INT, b AS mystery(a))'] };
  t.deepEqual(faults('SELECT a FROM t', options), []);
  t.deepEqual(faults('SELECT b FROM t', options), ['unknown-function @ b']);
});

test('INSERT names the columns that it fills', (t) => {
  const columns = (sql) => statement(sql).columns;
  t.is(columns("INSERT INTO users VALUES (1, 'a', 'b')"), undefined);
  t.deepEqual(columns("INSERT INTO users BY NAME SELECT 'a' AS USR, 1 AS uid"), ['usr', 'uid']);
  t.is(columns("INSERT INTO users PARTITION (usr = 'a') SELECT 1, 'n'"), undefined);
  t.deepEqual(columns('WITH c AS (SELECT 1) INSERT INTO undeclared (a) SELECT * FROM c'), ['a']);
});

test("INSERT converts to the table's types, after any DISTINCT", (t) => {
  const inserted = query('INSERT INTO users (uid) SELECT DISTINCT price FROM events');
  t.like(inserted.items[0].expression, { kind: 'cast', type: INT });
  t.like(inserted, { distinct: false, from: { query: { distinct: true } } });
});

test('SET changes ANSI mode for the statements after it', (t) => {
  const cast = 'SELECT CAST(kind AS INT) FROM events;';
  const [before, set, after] = lower(`${cast} SET spark.sql.ansi.enabled = false; ${cast}`);
  t.is(set.statement.kind, 'omitted');
  t.falsy(before.statement.query.items[0].expression.lenient);
  t.true(after.statement.query.items[0].expression.lenient);
});

test('a setting draws a warning only where it can change rows', (t) => {
  t.deepEqual(faults("SET TIME ZONE 'UTC'; SET spark.sql.shuffle.partitions = 8; OPTIMIZE t"), []);
  const zone = "SET 'table.local-time-zone' = 'Asia/Tokyo'";
  t.deepEqual(faults(zone, FLINK), []);
  const cases = 'SET spark.sql.caseSensitive = true';
  t.deepEqual(faults(cases), [`setting-ignored @ ${cases}`]);
});

test('a statement set becomes its statements', (t) => {
  const sql = 'EXECUTE STATEMENT SET BEGIN INSERT INTO a SELECT 1; INSERT INTO b SELECT 2; END';
  t.deepEqual(
    lower(sql, FLINK).map((each) => each.statement.table.key),
    ['a', 'b'],
  );
});
