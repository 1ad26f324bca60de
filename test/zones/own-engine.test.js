// SQL for the source's own engine keeps its types, and runs in the source's zone.
import test from 'ava';
import { col, table } from '../../src/builder/index.js';
import { translate, translateProject } from '../../src/index.js';
import { flat, project } from '../cli/support/project.js';

const SCHEMAS = {
  databricks: 'CREATE TABLE t (id INT, ts TIMESTAMP, wall TIMESTAMP_NTZ)',
  flink: 'CREATE TABLE t (id INT, ts TIMESTAMP_LTZ(3), wall TIMESTAMP(3))',
};
const SPARK = { from: 'databricks', to: 'spark' };
const FLINK = { from: 'flink', to: 'flink' };

const translated = (sql, options) => translate(sql, { schema: SCHEMAS[options.from], ...options });
const zoneNotes = ({ diagnostics }) =>
  diagnostics.filter(({ code }) => code === 'needs-session-zone');

for (const [options, sql] of [
  [SPARK, 'CREATE TABLE u ( a TIMESTAMP, b TIMESTAMP_NTZ, c ARRAY<TIMESTAMP_NTZ> )'],
  [SPARK, 'SELECT CAST(ts AS TIMESTAMP_NTZ) AS a, CAST(wall AS TIMESTAMP) AS b FROM t'],
  [SPARK, "SELECT TIMESTAMP_NTZ '2024-03-10 02:30:00' AS a, localtimestamp() AS b"],
  [SPARK, "SELECT to_timestamp_ntz(CAST(id AS STRING), 'yyyyMMdd') AS a FROM t"],
  [SPARK, "SELECT convert_timezone('Asia/Tokyo', 'Europe/Paris', wall) AS a FROM t"],
  [SPARK, "SELECT hour(ts) AS a FROM t WHERE wall < ts AND ts > TIMESTAMP '2024-07-01 00:00:00'"],
  [SPARK, "INSERT INTO t PARTITION (ts = TIMESTAMP '2024-07-01 00:00:00') SELECT id, wall FROM t"],
  [FLINK, 'CREATE TABLE u ( a TIMESTAMP(3), b TIMESTAMP_LTZ(3) )'],
  [FLINK, 'SELECT CAST(ts AS TIMESTAMP(3)) AS a, CAST(wall AS TIMESTAMP_LTZ(3)) AS b FROM t'],
  [FLINK, 'SELECT TO_TIMESTAMP_LTZ(id, 3) AS a, CURRENT_TIMESTAMP AS b FROM t'],
]) {
  test(`${options.to} keeps ${sql}`, (t) => {
    for (const timeZone of [undefined, 'America/New_York']) {
      const result = translated(sql, { ...options, timeZone });
      t.is(result.status, 'exact');
      t.is(flat(result.sql), sql, timeZone);
    }
  });
}

test('a rebuilt statement of Flink keeps its instants', (t) => {
  const sql = 'SELECT rowtime AS a, TO_TIMESTAMP_LTZ(id, 3) AS b FROM t';
  const { sql: output } = translated(sql, { ...FLINK, rowtime: 'ts', timeZone: 'Asia/Tokyo' });
  t.is(flat(output), sql.replace('rowtime', 'ts'));
});

test('what Flink cannot be given back in the zone is refused', (t) => {
  const sql = 'SELECT rowtime, UNIX_TIMESTAMP(CAST(wall AS STRING)) AS a FROM t';
  const { status, diagnostics } = translated(sql, {
    ...FLINK,
    rowtime: 'ts',
    timeZone: 'Asia/Tokyo',
  });
  t.is(status, 'refused');
  t.regex(diagnostics.find(({ severity }) => severity === 'error').help, /--rowtime/);
});

test('an undeclared time of Flink is left as written, or else draws a warning', (t) => {
  const sql = "SELECT COUNT(*) OVER (ORDER BY ts RANGE INTERVAL '1' DAY PRECEDING) AS n FROM u";
  const options = { ...FLINK, timeZone: 'America/New_York' };
  t.like(translate(sql, options), { status: 'exact', sql: `${sql}\n` });
  const rebuilt = translate(sql.replace('ts', 'rowtime'), { ...options, rowtime: 'ts' });
  t.true(rebuilt.diagnostics.some(({ message }) => message.includes('is an instant')));
});

test('no column is guessed to be an instant', (t) => {
  const sql = 'SELECT hour(created_at) AS h FROM orders';
  const result = translate(sql, { ...SPARK, timeZone: 'Asia/Tokyo' });
  t.is(result.status, 'exact');
  t.is(flat(result.sql), sql);
});

test('one note names a zone that the script does not set', (t) => {
  const sql = 'SELECT hour(ts) AS h FROM t;\nSELECT day(ts) AS d FROM t;';
  const notes = zoneNotes(translated(sql, { ...SPARK, timeZone: 'Asia/Tokyo' }));
  t.is(notes.length, 1);
  t.regex(notes[0].message, /Asia\/Tokyo/);
  t.deepEqual(zoneNotes(translated(sql, SPARK)), []);
});

test('the SET and the RESET of a zone stay', (t) => {
  const query = "SELECT id FROM t WHERE ts > TIMESTAMP '2024-07-01 00:00:00';";
  const sql = `SET TIME ZONE 'Asia/Tokyo'; ${query} RESET spark.sql.session.timeZone; ${query}`;
  const result = translated(sql, SPARK);
  t.is(flat(result.sql), sql);
  t.deepEqual(zoneNotes(result), []);
  const ofFlink = "SET 'table.local-time-zone' = 'Asia/Tokyo'; SELECT HOUR(ts) AS h FROM t;";
  t.is(flat(translated(ofFlink, FLINK).sql), ofFlink);
});

test("a project's script leaves the zone to the session too", (t) => {
  const files = [{ path: 'a.sql', text: `${SCHEMAS.databricks}; SELECT hour(ts) AS h FROM t;` }];
  const { script } = translateProject(files, { ...SPARK, timeZone: 'Asia/Tokyo' });
  t.regex(flat(script), /wall TIMESTAMP_NTZ.*SELECT hour\(ts\) AS h/);
});

/** The settings and the queries of a project's script, in their order. */
function deployed(texts, options) {
  const files = Object.entries(texts).map(([path, text]) => ({ path, text }));
  return translateProject(files, options).script.match(/^(SET|RESET|SELECT) [^;]*/gm);
}

test("a project's script sets the zone that an option gives, also after a RESET", (t) => {
  const sql =
    "SELECT 1; SET TIME ZONE 'PRC'; SELECT 2; RESET spark.sql.session.timeZone; SELECT 3;";
  t.deepEqual(deployed({ 'a.sql': sql }, { ...SPARK, timeZone: 'Asia/Tokyo' }), [
    ...["SET TIME ZONE 'Asia/Tokyo'", 'SELECT 1', "SET TIME ZONE 'PRC'", 'SELECT 2'],
    ...['RESET spark.sql.session.timeZone', "SET TIME ZONE 'Asia/Tokyo'", 'SELECT 3'],
    'SET TIME ZONE LOCAL',
  ]);
  t.deepEqual(deployed({ 'a.sql': 'SELECT 1;' }, { ...FLINK, timeZone: '+05:30' }), [
    "SET 'table.local-time-zone' = 'GMT+05:30'",
    'SELECT 1',
    "RESET 'table.local-time-zone'",
  ]);
});

test("a project's script sets the zone of the Python that it leaves out, for that file only", (t) => {
  const job = 'spark.conf.set("spark.sql.session.timeZone", "Asia/Tokyo")\nspark.sql("SELECT 1")';
  t.deepEqual(deployed({ 'a.py': job, 'b.sql': 'SELECT 2;' }, SPARK), [
    ...["SET TIME ZONE 'Asia/Tokyo'", 'SELECT 1'],
    ...['SET TIME ZONE LOCAL', 'SELECT 2'],
  ]);
});

test('a query that is built in code leaves the zone to the session too', (t) => {
  const query = table('t')
    .where(col('ts').gt(new Date('2024-07-01T00:00:00Z')))
    .select('id');
  const built = query.toSql({ to: 'spark', schema: SCHEMAS.databricks, timeZone: 'Asia/Tokyo' });
  t.regex(built.sql, /ts > TIMESTAMP '2024-07-01 09:00:00'/);
  t.is(zoneNotes(built).length, 1);
});

test("the run's notice asks for UTC only where the output needs that", async (t) => {
  const { transom } = project(t, { 'a.sql': 'SELECT 1 AS a' });
  const notice = async (from) =>
    (await transom(`translate --from ${from} --to spark --time-zone Asia/Tokyo a.sql`)).stderr;
  t.regex(await notice('databricks'), /starts in the source's time zone/);
  t.regex(await notice('flink'), /time zone is UTC/);
});
