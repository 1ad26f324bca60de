// Where the session's zone comes from. The hours follow from each zone's offset on that day.
import test from 'ava';
import { OptionError, run, table, translate, translateProject } from '../../src/index.js';

const HOUR = {
  databricks: 'SELECT hour(timestamp_seconds(1719835200)) AS h',
  flink: 'SELECT HOUR(TO_TIMESTAMP_LTZ(1719835200, 0)) AS h',
};
const inFlink = (zone) => `SET 'table.local-time-zone' = '${zone}'; ${HOUR.flink};`;

/** The hour that each query sees at noon in UTC on 1 July 2024. */
function hours(sql, options) {
  const { results } = run(sql, { from: 'databricks', ...options });
  return results.map(({ rows }) => Number(rows[0][0]));
}

function faults(sql, options) {
  return translate(sql, { from: 'databricks', to: 'duckdb', ...options })
    .diagnostics.filter(({ severity }) => severity !== 'note')
    .map(({ code, line, column }) => `${code} ${line}:${column}`);
}

for (const [setting, hour] of [
  ["SET TIME ZONE 'Asia/Shanghai'", 20],
  ['SET timezone = America/New_York', 8],
  ['SET spark.sql.session.timeZone=+05:30', 17],
  ["SET TIME ZONE 'PST'", 5],
  ["SET TIME ZONE 'Etc/GMT+5'", 7],
  ["SET TIME ZONE INTERVAL '-08:30' HOUR TO MINUTE", 3],
  ['SET TIME ZONE INTERVAL 1 HOUR 30 MINUTES', 13],
  ["SET TIME ZONE 'utc'", 12],
]) {
  test(`${setting} holds for the statements after it`, (t) => {
    const sql = `${HOUR.databricks}; ${setting}; ${HOUR.databricks};`;
    t.deepEqual(hours(sql, { timeZone: 'Asia/Tokyo' }), [21, hour]);
    t.deepEqual(faults(sql), []);
  });
}

test('RESET brings back the zone that the script started in', (t) => {
  const sql = `${inFlink('GMT+08:00')} RESET 'table.local-time-zone'; ${HOUR.flink};`;
  t.deepEqual(hours(sql, { from: 'flink' }), [20, 12]);
  t.deepEqual(hours(sql, { from: 'flink', timeZone: 'Europe/Berlin' }), [20, 14]);
});

test('a zone that only a run would show draws a warning at its value', (t) => {
  t.deepEqual(faults('SET TIME ZONE LOCAL'), ['session-time-zone 1:15']);
  const sql = `SET TIME ZONE '\${zone}'; ${HOUR.databricks};`;
  t.deepEqual(faults(sql), ['session-time-zone 1:15']);
  t.deepEqual(hours(sql, { variables: { zone: 'Asia/Kolkata' } }), [17]);
  t.true(faults("{% if a %} SET TIME ZONE 'PRC'; {% endif %}").includes('session-time-zone 1:26'));
});

test('Flink takes fewer names than Spark', (t) => {
  t.deepEqual(faults(inFlink('CST'), { from: 'flink' }), ['unknown-time-zone 1:31']);
  t.deepEqual(faults(inFlink('UTC+8'), { from: 'flink' }), ['session-time-zone 1:31']);
  t.deepEqual(hours(inFlink('UTC+8'), { from: 'flink' }), [20]);
});

for (const [written, meant] of [
  ['Asia/Shangai', 'Asia/Shanghai'],
  ['asia/shanghai', 'Asia/Shanghai'],
  ['Asia/SHANGHAI', 'Asia/Shanghai'],
  ['Asia/Beijing', 'Asia/Shanghai'],
  ['Asia/Kolkatta', 'Asia/Kolkata'],
  ['America/New York', 'America/New_York'],
  ['America/New_york', 'America/New_York'],
  ['Europe/NewYork', 'America/New_York'],
  ['Berlin', 'Europe/Berlin'],
  ['EDT', 'America/New_York'],
]) {
  test(`${written} is unknown, and ${meant} is suggested`, (t) => {
    const options = { from: 'databricks', to: 'duckdb' };
    const { status, diagnostics } = translate(`SET TIME ZONE '${written}';`, options);
    t.is(status, 'refused');
    t.like(diagnostics[0], {
      code: 'unknown-time-zone',
      column: 15,
      help: `Did you mean ${meant}?`,
    });
    const error = t.throws(() => translate('SELECT 1', { ...options, timeZone: written }));
    t.true(error instanceof OptionError && error.message.endsWith(`Did you mean ${meant}?`));
  });
}

test('an offset is at most 18 hours', (t) => {
  t.deepEqual(faults('SET TIME ZONE INTERVAL 19 HOURS'), ['unknown-time-zone 1:15']);
  t.deepEqual(faults("SET TIME ZONE '+19:00'"), ['unknown-time-zone 1:15']);
});

test('the option takes no abbreviation, which can mean several zones', (t) => {
  t.throws(() => hours(HOUR.databricks, { timeZone: 'CST' }), {
    message: /Chicago or Asia\/Shanghai/,
  });
  t.throws(() => hours(HOUR.databricks, { timeZone: 'EST' }), { message: /America\/New_York/ });
});

const PYTHON = { host: 'python' };
const CALL = `spark.sql("${HOUR.databricks}")`;

for (const setting of [
  'spark.conf.set("spark.sql.session.timeZone", "Asia/Tokyo")',
  'ZONE = "Asia/Tokyo"; spark.conf.set("spark.sql.session.timeZone", ZONE)',
  "spark = SparkSession.builder.config('spark.sql.session.timeZone', 'Asia/Tokyo').getOrCreate()",
  'spark = SparkSession.builder.config(map={"spark.sql.session.timeZone": "Asia/Tokyo"})',
  'spark.conf.set(key="spark.sql.session.timeZone", value="Asia/Tokyo")',
  'conf = SparkConf().setAll([("a", "b"), ("spark.sql.session.timeZone", "Asia/Tokyo")])',
  'settings["spark.sql.session.timeZone"] = "Asia/Tokyo"',
  `spark.sql("SET TIME ZONE 'Asia/Tokyo'")`,
]) {
  test(`Python sets the zone by ${setting}`, (t) => {
    const job = `${CALL}\n${setting}\n${CALL}\n`;
    t.deepEqual(hours(job, PYTHON), [12, 21]);
    t.deepEqual(faults(job, PYTHON), []);
  });
}

test('Python that unsets the zone goes back to the starting one', (t) => {
  const key = '"spark.sql.session.timeZone"';
  const job = `spark.conf.set(${key}, "Asia/Tokyo")\n${CALL}\nspark.conf.unset(${key})\n${CALL}`;
  t.deepEqual(hours(job, PYTHON), [21, 12]);
  t.deepEqual(hours(job, { ...PYTHON, timeZone: 'Europe/Berlin' }), [21, 14]);
});

test('Python that only reads or lists the key sets no zone', (t) => {
  const key = '"spark.sql.session.timeZone"';
  const job = `z = settings[${key}]\nz = spark.conf.get(${key}, "PRC")\nkeys = (${key}, "a")\n${CALL}`;
  t.deepEqual(hours(job, PYTHON), [12]);
  t.deepEqual(faults(job, PYTHON), []);
});

test("a SET in Python's branch, or below a function's SQL, draws a warning", (t) => {
  const set = `spark.sql("SET TIME ZONE 'Asia/Tokyo'")`;
  t.deepEqual(faults(`if local:\n    ${set}\n${CALL}`, PYTHON), ['session-time-zone 2:30']);
  t.deepEqual(faults(`def main():\n    ${set}\n    ${CALL}`, PYTHON), []);
  const below = `def load():\n    ${CALL}\n${set}\nload()`;
  t.deepEqual(faults(below, PYTHON), ['session-time-zone 3:26']);
  t.deepEqual(hours(below, PYTHON), [21]);
});

test('a key with other capitals sets no zone, and draws a warning', (t) => {
  const sql = `SET spark.sql.session.timezone = Asia/Tokyo; ${HOUR.databricks};`;
  t.deepEqual(hours(sql), [12]);
  t.deepEqual(faults(sql), ['session-time-zone 1:1']);
});

test('run has nothing to say of a SET that it follows', (t) => {
  t.deepEqual(run(inFlink('Asia/Tokyo'), { from: 'flink' }).diagnostics, []);
});

test('an option that is not text is a wrong option', (t) => {
  for (const timeZone of [8, null, ['UTC']]) {
    t.throws(() => hours(HOUR.databricks, { timeZone }), { instanceOf: OptionError });
  }
  t.throws(() => table('t').toSql({ to: 'duckdb', instants: 'tz' }), { instanceOf: OptionError });
});

test('PyFlink sets the zone too', (t) => {
  for (const call of ['set("table.local-time-zone", ', 'set_local_timezone(']) {
    const job = `t_env.get_config().${call}"Asia/Tokyo")\nt_env.execute_sql("${HOUR.flink}")`;
    t.deepEqual(hours(job, { ...PYTHON, from: 'flink' }), [21]);
  }
});

test("a zone that Python computes, or sets below a function's SQL, draws a warning", (t) => {
  const set = 'spark.conf.set("spark.sql.session.timeZone", ';
  const computed = `${set}args.zone)\n${CALL}`;
  t.deepEqual(faults(computed, PYTHON), ['session-time-zone 1:46']);
  t.deepEqual(faults(computed, { ...PYTHON, timeZone: 'Asia/Tokyo' }), []);
  const below = `def load():\n    ${CALL}\n${set}"Asia/Tokyo")\nload()`;
  t.deepEqual(faults(below, PYTHON), ['session-time-zone 3:46']);
  t.deepEqual(hours(below, PYTHON), [21]);
});

// Spark 4.1 gives these hours.
test("Spark's views and functions keep the zone that they were created in", (t) => {
  const sql = `SET TIME ZONE 'Asia/Shanghai';
    CREATE TEMP VIEW v AS ${HOUR.databricks};
    CREATE TEMP FUNCTION f(t TIMESTAMP) RETURNS INT RETURN hour(t);
    SET TIME ZONE 'America/New_York';
    SELECT h FROM v; SELECT f(timestamp_seconds(1719835200));`;
  t.deepEqual(hours(sql), [20, 20]);
  t.deepEqual(faults(sql), []);
});

test("a view of the schema is in the option's zone", (t) => {
  const schema = `CREATE VIEW v AS ${HOUR.databricks}`;
  t.deepEqual(hours('SELECT h FROM v', { schema, timeZone: 'Asia/Tokyo' }), [21]);
});

test("Flink's views follow their reader's zone, which draws a warning where it matters", (t) => {
  const script = (query) => `CREATE VIEW v AS ${query};
    CREATE VIEW w AS SELECT h FROM v;
    SET 'table.local-time-zone' = 'Asia/Tokyo';\nSELECT h FROM w;`;
  t.deepEqual(faults(script(HOUR.flink), { from: 'flink' }), ['session-time-zone 4:15']);
  t.deepEqual(faults(script('SELECT TO_TIMESTAMP_LTZ(1, 0) AS h'), { from: 'flink' }), []);
});

test("one file's SET holds for its own definitions, and for no other file", (t) => {
  const files = [
    { path: 'a.sql', text: `${inFlink('Asia/Tokyo')} CREATE VIEW v AS ${HOUR.flink};` },
    { path: 'b.sql', text: `${inFlink('Asia/Tokyo')} SELECT h FROM v;` },
    { path: 'c.sql', text: 'SELECT h FROM v;' },
    { path: 'd.sql', text: `${HOUR.flink};` },
  ];
  const project = translateProject(files, { from: 'flink', to: 'duckdb' });
  t.deepEqual(
    project.files.map(({ status, sql }) => [status, sql.includes('Asia/Tokyo')]),
    [
      ['exact', true],
      ['exact', true],
      ['assumed', false],
      ['exact', false],
    ],
  );
});

test('definitions that differ only in their kind of timestamp matter only in a zone', (t) => {
  const schema = 'CREATE TABLE t (ts TIMESTAMP); CREATE TABLE t (ts TIMESTAMP_NTZ);';
  const sql = 'SELECT hour(ts) AS h FROM t';
  t.deepEqual(faults(sql, { schema }), []);
  t.deepEqual(faults(sql, { schema, timeZone: 'Asia/Tokyo' }), ['session-time-zone 1:27']);
});
