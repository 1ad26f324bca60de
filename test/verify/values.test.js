import test from 'ava';
import { run } from '../../src/index.js';
import { project } from '../cli/support/project.js';
import { checker } from './support.js';

const check = checker(test, 'duckdb', { rounds: 8 });

const valuesOf = ({ assumptions = [] }) =>
  Object.fromEntries(assumptions.map(({ name, value }) => [name, value]));

/** Each has a verdict only if every value is valid where it stands, and lets rows through. */
const SCRIPTS = [
  "SELECT a FROM ${db}.orders WHERE dt BETWEEN '${a}' AND '${b}' ORDER BY a LIMIT ${n}",
  "SELECT a FROM $src WHERE city = '$city' AND amount > $min_amount",
  'SELECT {cols}, count(*) AS c FROM {table} WHERE {cond} GROUP BY {cols}',
  'SELECT id FROM events WHERE usr = :usr AND ts >= :since AND ts < :until',
  'SELECT id FROM events WHERE kind = ? AND d >= ? ORDER BY id LIMIT ?',
  "SELECT id FROM events WHERE d = getArgument('run') AND amount > getArgument('n')",
  "SELECT IDENTIFIER(:col) FROM IDENTIFIER(:db || '.t')",
  "SELECT a FROM {{ params.table }} WHERE dt = '{{ ds }}' AND k = {{ ds_nodash }}",
  "SELECT ts - INTERVAL ${n} DAYS AS a, ts - INTERVAL '${back}' AS b FROM events",
  'SELECT id FROM events WHERE amount IN (${ids}) AND usr IN ${users}',
  "SELECT date_trunc('${grain}', ts) AS g, sum(${metric}) AS m FROM t GROUP BY 1 ORDER BY m ${dir}",
  'SELECT CAST(id AS ${type}) AS x FROM events ${where_clause}',
  'SELECT x.a FROM (${query}) x WHERE x.a > 1',
  "SELECT to_date('${x}', 'dd/MM/yyyy') AS a, make_date(${p}, ${q}, ${r}) AS b",
  "SELECT to_timestamp(concat('${year}-', lpad(${month}, 2, '0'), '-${day} ${hour}:00:00')) AS t",
  "SELECT from_utc_timestamp(ts, '${z}') AS l, date_add(d, ${k}) AS e FROM events",
  'SELECT a FROM events_${yyyymmdd} UNION ALL SELECT a FROM parquet.`${root}/x` WHERE a > 1',
  "SELECT id FROM events WHERE d > add_months('$day', 1)",
  "SELECT ${c} FROM events WHERE d = ${x} AND usr = ${y} AND ok = ${z} AND amount > '${w}'",
  "SELECT id FROM events WHERE d >= '2031-06-01' AND d < '${end}'",
  'SELECT /*+ COALESCE(${parts}) */ percentile(amount, ${p}) AS x FROM events',
  "SELECT to_timestamp('${year_month}') AS a, CAST('${year}-${month}' AS DATE) AS b",
  "INSERT INTO IDENTIFIER(db || '.s') (a, b) VALUES (1, 2)",
  'DECLARE cutoff DATE; SELECT id FROM events WHERE d < cutoff',
  'DECLARE n = 0; SET VAR n = (SELECT max(id) FROM events); SELECT id FROM events WHERE id < n',
];

test.serial('every kind of placeholder gets a value, which can be given back', async (t) => {
  for (const source of SCRIPTS) {
    const result = await check(source);
    t.is(result.status, 'agrees', source);
    t.not(result.assumptions, undefined, source);
    const again = await check(source, { variables: valuesOf(result), rounds: 1, emitCheck: true });
    t.not(again.codes[0], 'unfilled-placeholder', source);
    t.is(again.assumptions, undefined, source);
  }
});

test.serial("Python's fields get values too", async (t) => {
  const source = `spark.sql(f"SELECT a FROM {db}.t WHERE m = '{month:02d}' AND y = {year} {more}")`;
  const result = await check(source, { host: 'python' });
  t.is(result.status, 'agrees');
  t.deepEqual(Object.keys(valuesOf(result)), ['db', 'month', 'year', 'more']);
});

test.serial('values differ where that matters, so a swap shows', async (t) => {
  const source =
    "INSERT INTO ${to} SELECT a FROM ${from} WHERE dt >= '${x}' AND dt < '${y}' AND a BETWEEN ${p} AND ${q}";
  const { to, from, x, y, p, q } = valuesOf(await check(source));
  t.true(to !== from && x < y && Number(p) < Number(q));
  const swapped = source.replace('${x}', '${y}').replace("< '${y}", "< '${x}");
  t.is((await check(source, { against: swapped })).status, 'mismatch');
});

test.serial("the user's values win, and then the file's own examples", async (t) => {
  const source = `-- Usage: spark-sql -d source=shop.events -d year=2019 -d kind=click -d least=9000
    SELECT id FROM \${source} WHERE year(ts) = \${year} AND kind = '\${kind}' AND amount > \${least}`;
  const result = await check(source, { variables: { kind: 'view' } });
  t.deepEqual(valuesOf(result), { source: 'shop.events', year: '2019', least: '2' });
  t.is(result.inferredSchema, undefined);
});

test.serial('a table that is declared with a placeholder stays declared', async (t) => {
  const schema = 'CREATE TABLE ${db}.t (v INT); CREATE TABLE ${old}.t (w INT)';
  const result = await check('SELECT * FROM ${db}.t', { schema });
  t.like(result, { status: 'agrees', inferredSchema: undefined });
});

test.serial('the translation under test is the one that keeps its placeholders', async (t) => {
  // With the value in place, the translation would be the literal DATE '2024-02-01'.
  const source = "-- -d batch=2024-02\nSELECT to_date('${batch}') AS d";
  t.is((await check(source)).status, 'engine-error');
  t.is((await check(source, { variables: { batch: '2024-02' } })).status, 'agrees');
});

test.serial('a column that is named for a month is read as its first day', async (t) => {
  const schema = 'CREATE TABLE months (year_month STRING)';
  const select = 'SELECT year(year_month) AS y, to_timestamp(year_month) AS t FROM';
  // The translation knows the column's type only where the table is named in the text.
  for (const table of ['months', '${months_table}']) {
    const source = `${select} ${table} WHERE year_month = '\${year_month}'`;
    t.is((await check(source, { schema })).status, 'agrees', table);
  }
});

test.serial('the clock is set near the start of a long calendar, unless it is given', async (t) => {
  const calendar = (start) =>
    `SELECT explode(sequence(to_date('${start}'), date_trunc('hour', now()), INTERVAL 1 HOUR)) AS h`;
  const early = await check(calendar('2015-01-01'));
  t.like(early, { status: 'agrees', now: '2015-01-02 16:00:00' });
  t.deepEqual(early.assumptions, [{ kind: 'clock', name: 'now', value: '2015-01-02T16:00:00' }]);
  const given = await check(calendar('2015-01-01'), { now: '2015-01-20T00:00:00', rounds: 1 });
  t.like(given, { status: 'agrees', now: '2015-01-20 00:00:00', assumptions: undefined });
});

test.serial("a given translation may spell a placeholder the target's way", async (t) => {
  const where = (condition) => `SELECT id FROM events WHERE ${condition}`;
  for (const spelling of [':day', '$day', '@day', ":'day'", '%(day)s', "'{{ day }}'", "'{day}'"]) {
    const result = await check(where("d >= '${day}'"), { against: where(`d >= ${spelling}`) });
    t.is(result.status, 'agrees', spelling);
  }
  for (const [source, against] of [
    [where('id > ? AND usr = ?'), where('usr = $2 AND id > $1')],
    [`DECLARE n = 5; ${where('id > n')}`, where("id > getvariable('n')")],
    ["SELECT a FROM IDENTIFIER(:db || '.t')", "SELECT a FROM IDENTIFIER(:db || '.t')"],
    Array(2).fill("INSERT INTO IDENTIFIER(db || '.s') (a, b) VALUES (1, 2)"),
  ]) {
    t.is((await check(source, { against })).status, 'agrees', against);
  }
  const other = { against: where('id > 4') };
  t.is((await check(`DECLARE n = 5; ${where('id > n')}`, other)).status, 'mismatch');
});

test('each ? takes the variable of its position', (t) => {
  const variables = { '?1': "it's", '?2': '-4' };
  t.deepEqual(run('SELECT ? AS a, ? * 2 AS b', { from: 'spark', variables }).results[0].rows, [
    ["it's", -8],
  ]);
});

test('the command prints the values as options', async (t) => {
  const { transom } = project(t, { 'q.sql': 'SELECT a FROM ${t} WHERE ${test} AND dt = ${dt}' });
  const { status, stdout } = await transom('verify q.sql --from spark --to duckdb --rounds 8');
  t.is(status, 0);
  t.regex(stdout, /assumed-values.*\n +--var t=t\n +--var "test=1 = 1"\n +--var "dt='2023-11-17'"/);
});
