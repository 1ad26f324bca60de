// Command lines that between them use every flag of the release, each where it changes the outcome.
// `record.js` keeps what the release made of them. Add to them, and never change or take from them.

const CONFIGURATION = {
  $schema: './node_modules/transom-sql/transom.config.schema.json',
  version: 1,
  from: 'spark',
  to: 'postgres',
  schemas: ['../schema.sql', { path: '../dump.sql', dialect: 'mysql' }],
  renames: { t: 'renamed' },
  functions: { ours: { name: 'theirs', returns: 'BIGINT', aggregate: true } },
  variables: { least: 2 },
  rowtime: 'at',
  proctime: 'seen',
  ansi: false,
  collation: true,
  keywordCase: 'lower',
  lineWidth: 30,
  encoding: 'windows-1251',
  rules: { 'missing-window-order': 'note' },
  batch: true,
  portableTo: ['sqlite'],
  ignore: ['ignored.sql'],
};

const OVERRIDE = {
  files: ['other/'],
  from: 'flink',
  to: 'duckdb',
  schemas: ['../schema.sql'],
  renames: { t: 'other.t' },
  functions: { ours: { name: 'others' } },
  variables: { least: '3' },
  rowtime: 'seen',
  proctime: 'at',
  ansi: true,
  collation: false,
  keywordCase: 'upper',
  lineWidth: 100,
  encoding: 'windows-1253',
  rules: { streaming: 'note' },
  batch: false,
  portableTo: ['mysql'],
};

const TUMBLE = (time) =>
  `SELECT count(*) AS c FROM t GROUP BY TUMBLE(${time}, INTERVAL '1' HOUR);\n`;
const latin1 = (text) => Buffer.from(text, 'latin1');
const CONFIGURED = latin1(
  "SELECT s, ours(n) AS o, 'é' AS e, max(1 / n) AS q FROM t WHERE n > ${least} GROUP BY s ORDER BY s",
);
const UNORDERED = 'SELECT rank() OVER () AS r FROM t;\n';
const UNSTREAMABLE = `CREATE TABLE e (n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts);
SELECT sum(n) OVER (ORDER BY ts ROWS BETWEEN CURRENT ROW AND 1 FOLLOWING) AS total FROM e;\n`;
const UNPORTABLE = 'SELECT mystery(n) AS m FROM t;\n';

export const FILES = {
  'schema.sql': 'CREATE TABLE t (n INT, s STRING, `at` TIMESTAMP, seen TIMESTAMP)',
  'dump.sql': 'CREATE TABLE `d` (`n` int unsigned, `s` text, KEY `k` (`n`))',
  'plain.sql': 'SELECT n + 1 AS successor, s FROM t ORDER BY s',
  'wrong.sql': "SELECT n + 1 AS successor, s FROM t UNION ALL SELECT 0, 'extra' ORDER BY s",
  'dumped.sql': 'SELECT * EXCEPT (s) FROM d',
  'latin.sql': latin1("SELECT 'é' AS e, ${least} AS v, 1 / n AS q FROM t"),
  'broken.sql': 'SELECT 1 AS one;\nSELECT FROM WHERE );\n',
  'times.sql': TUMBLE('rowtime') + TUMBLE('proctime'),
  'unordered.sql': UNORDERED,
  'unstreamable.sql': UNSTREAMABLE,
  'unportable.sql': UNPORTABLE,
  'fixable.sql': 'SELECT rank() OVER (DISTRIBUTE BY s SORT BY n) AS r FROM t\n',
  'suspicious.sql': 'SELECT last_value(n) OVER (ORDER BY `at`) AS l FROM t\n',
  'windows.sql': `SELECT sum(n) OVER (PARTITION BY s ORDER BY n) AS total FROM t QUALIFY total > 1;
SELECT count(*) AS c FROM t GROUP BY window(\`at\`, '10 minutes', '5 minutes');\n`,
  'cells.sql': 'SELECT day, amount * 2 AS twice FROM c',
  'cells.csv': 'day|amount\n01/02/2024|1,234\n|\n03/02/2024|none\n',
  'now.sql': 'SELECT current_date() AS today',
  'then.sql': "SELECT DATE '2024-03-01' AS today",
  'in/a.sql': 'SELECT 1 AS one',
  'out/stale.sql': 'SELECT 2 AS two',
  'spark.json': { from: 'spark', to: 'mysql' },
  'project/transom.config.json': { ...CONFIGURATION, overrides: [OVERRIDE] },
  'project/ignored.sql': 'SELECT FROM',
  'project/query.sql': CONFIGURED,
  'project/dumped.sql': 'SELECT * EXCEPT (s) FROM d',
  'project/other/query.sql': CONFIGURED,
  'project/other/times.sql': TUMBLE('rowtime') + TUMBLE('proctime'),
  'project/faults/spark.sql': UNORDERED + UNPORTABLE,
  'project/faults/other/flink.sql': UNSTREAMABLE + UNPORTABLE,
};

const SOURCE = '--from spark --schema schema.sql';
const DUMP = 'dumped.sql --from spark --schema dump.sql --schema-dialect mysql';
const LATIN = `latin.sql ${SOURCE} --encoding windows-1251 --var least=5 --no-ansi`;
const TIMES = 'times.sql --from flink --schema schema.sql --rowtime at --proctime seen';
const FOLDER = 'in --from spark --to duckdb --out-dir out';
const CELLS = `cells.sql --from spark --table c=cells.csv --separator | --date-order dmy --decimal-mark comma --null none --keep-empty-rows`;
const VERIFY = '--to duckdb --rounds 5 --seed 3 --timeout 60 --now 2024-03-01T12:00:00';

export const RUNS = [
  `translate plain.sql ${SOURCE} --to postgres --collation --keyword-case lower`,
  'translate project/query.sql --line-width 100',
  'translate project/query.sql --keywordCase upper --lineWidth 100',
  `translate ${DUMP} --to postgres`,
  `translate ${LATIN} --to postgres`,
  `translate ${TIMES} --to duckdb`,
  `translate unportable.sql ${SOURCE} --to duckdb --report report.json`,
  `translate unportable.sql ${SOURCE} --to duckdb --strict`,
  'translate broken.sql --from spark --to duckdb --partial',
  `translate ${FOLDER} --check`,
  `translate ${FOLDER} --prune --fail-on-change`,
  'translate in --config spark.json --outDir out',
  'translate project/query.sql --no-config',
  'translate missing.sql --from spark --to duckdb',
  'translate plain.sql --from spark --to oracle',
  'translate project --out-dir translated --report report.json',
  'translate project/other/times.sql --rowtime at',

  `check plain.sql ${SOURCE}`,
  `check suspicious.sql ${SOURCE} --format json`,
  `check suspicious.sql ${SOURCE} --fail-on error`,
  `check unordered.sql ${SOURCE} --format sarif --fail-on never`,
  `check unordered.sql ${SOURCE} --format github --rule missing-window-order=note --fail-on note`,
  `check unportable.sql ${SOURCE} --to sqlite --to mysql --format json`,
  'check unstreamable.sql --from flink --schema schema.sql',
  'check unstreamable.sql --from flink --schema schema.sql --batch',
  `check fixable.sql ${SOURCE} --rule distribute-by-in-window=on --format json`,
  `check fixable.sql ${SOURCE} --rule distribute-by-in-window=on --diff`,
  `check fixable.sql ${SOURCE} --rule distribute-by-in-window=on --fix`,
  `check unordered.sql ${SOURCE} --baseline accepted.json --update-baseline`,
  'check project/faults --format json',
  'check plain.sql --from spark --rule no-such-rule=on',

  `run ${CELLS}`,
  `run ${CELLS} --format json`,
  `run ${CELLS} --format csv`,
  'run broken.sql --from spark',

  `explain windows.sql ${SOURCE} --to postgres --format json`,
  `explain ${TIMES} --format json`,

  `verify plain.sql ${SOURCE} ${VERIFY} --against wrong.sql --save found --format json`,
  `verify ${CELLS} ${VERIFY} --collation --format json`,
  `verify plain.sql ${SOURCE} ${VERIFY} --format json`,
  `verify now.sql --from spark ${VERIFY} --against then.sql`,
  `verify plain.sql ${SOURCE} --to snowflake --rounds 1 --emit-check checks`,
  `verify plain.sql ${SOURCE} --to duckdb --engine no-address`,

  'playground --out-dir site',
  'playground --port 8080 --out-dir site',
  'rule last-value-default-frame',
  'rule no-such-rule',
  'completion',
  '--version',
  '-h',
  'no-such-command',
];
