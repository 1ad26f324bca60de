// The scripts that the passes are tested on, lowered once for all targets.
import { loadCases, sourceOptionsOf } from '../../golden/support/cases.js';
import { schemaOf } from '../../golden/support/tables.js';
import { SqlDocument } from '../../src/document/document.js';
import { catalogOf } from '../../src/document/read-source.js';
import { item, literal, select } from '../../src/ir/build.js';
import { DOUBLE } from '../../src/ir/types.js';
import { sourceReader } from '../../src/rewrite/statements/kept.js';
import { gradeOf } from '../../src/text/diagnostic.js';
import { CASES } from '../statements/cases.js';

const catalogs = new Map();

function catalogFor(from) {
  if (!catalogs.has(from)) catalogs.set(from, catalogOf({ from, schema: schemaOf(from) }));
  return catalogs.get(from);
}

/** `settings` are those of `emitStatement`. */
export function inputOf(id, sql, options, settings = {}) {
  const lowered = SqlDocument.read(sql, options).statements;
  const statements = lowered
    .filter(({ diagnostics }) => gradeOf(diagnostics) !== 'refused')
    .flatMap(({ statement }) => statement ?? []);
  return { id, statements, settings: { zone: lowered.at(-1)?.zone, ...settings } };
}

/** For the passes that no golden needs. Most of those only refuse. */
const RARE = [
  'SELECT e.id, u.n FROM events e, LATERAL (SELECT count(*) AS n FROM users) u',
  'SELECT sum(id) OVER (ORDER BY ts RANGE INTERVAL 5 MICROSECONDS PRECEDING) FROM events',
  'SELECT lag(id) OVER (PARTITION BY usr ORDER BY 1), sum(id) OVER (ROWS 1 PRECEDING) FROM events',
  'SELECT CAST(score AS FLOAT) + 1.5 FROM events',
  'SELECT x FROM events JOIN LATERAL explode(array(id, 2)) AS e (x) ON x > 1',
  "SELECT INTERVAL '1' DAY AS length",
  "SELECT CAST('NaN' AS DOUBLE)",
  'SELECT score * 1e200 FROM events',
  "SELECT CAST('Infinity' AS DOUBLE)",
  `WITH ${'c'.repeat(65)} AS (SELECT 1) SELECT 2`,
  'SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY amount) OVER (PARTITION BY usr) FROM events',
  'SELECT mode(amount) OVER (PARTITION BY usr) FROM events',
  'SELECT min(struct(id, usr)) FROM events',
  'SELECT id FROM default.events',
  'SELECT 1 WHERE 1 < 2',
  "SELECT id FROM events WHERE array_contains(array(usr, kind), 'a')",
  'WITH k AS (SELECT struct(usr) AS s FROM users) SELECT 1 FROM k AS a JOIN k AS b USING (s)',
  'SELECT count(*) AS users FROM users GROUP BY users.region',
  'SELECT size(collect_set(struct(id))), collect_set(struct(usr)) FROM events',
  'SELECT id FROM events WHERE (usr, kind) IN (SELECT usr, region FROM users)',
  'SELECT (SELECT count(*) FROM (SELECT usr FROM users EXCEPT SELECT e.usr)) FROM events e',
  'SELECT rand() AS r, r + 1 AS s FROM events',
  "SELECT * FROM read_files('/data/*.parquet', format => 'parquet')",
  'SELECT id {% if a %}, lag(amount) IGNORE NULLS OVER (ORDER BY id) AS x {% endif %} FROM events',
];

const UNDECLARED = [
  'SELECT sum(n) FROM (SELECT n FROM t UNION ALL SELECT trim(s) FROM t)',
  "SELECT CAST(s AS INT) FROM t WHERE s LIKE '1%'",
  "SELECT sum(n) FROM (SELECT n FROM t UNION ALL SELECT '0' AS n)",
  'SELECT to_timestamp(s), CAST(score AS STRING) FROM t',
  'SELECT NULL AS p UNION ALL SELECT NULL UNION ALL SELECT x FROM t',
];

/** The source's own dialect keeps these, if it is given their text. */
const ABOUT_FILES = [
  "INSERT OVERWRITE DIRECTORY '/d' USING csv SELECT id, ts, id > 1 AS b FROM events ORDER BY ts",
  "INSERT OVERWRITE DIRECTORY '/d' USING json SELECT id, usr FROM events",
  "COPY INTO users FROM '/d/a.csv' FILEFORMAT = CSV FORMAT_OPTIONS ('header' = 'true')",
  "CREATE TEMP VIEW v (a INT) USING csv OPTIONS (path '/d/a.csv')",
  "CREATE TABLE IF NOT EXISTS t (a INT) USING json LOCATION '/d'",
  'SELECT _metadata.file_path FROM json.`/d`',
];

const FLINK_LAG = 'SELECT LAG(id) OVER (PARTITION BY usr) FROM events';

const CONFIGURED = {
  collation: true,
  renames: new Map([['events', 'visits']]),
  functions: new Map([['shout', { name: 'upper' }]]),
};

/** No SQL has a literal for these, but the builder and verify's tables make one. */
const NOT_FINITE = [NaN, Infinity].map((value) => {
  const query = select([item('x', literal(value, DOUBLE))]);
  return {
    id: String(value),
    statements: [{ kind: 'query', query, span: query.span }],
    settings: {},
  };
});

export function loadInputs() {
  const goldens = loadCases().flatMap((golden) => {
    const { id, sql, source } = golden;
    const options = sourceOptionsOf(golden);
    return [
      inputOf(id, sql, { ...options, schema: catalogFor(source) }),
      inputOf(`${id} without a schema`, sql, options),
    ];
  });
  const statements = CASES.map(({ title, sql, from }) => inputOf(title, sql, { from }));
  const over = (from, sql, settings) =>
    inputOf(sql, sql, { from, schema: catalogFor(from) }, settings);
  return [
    ...goldens,
    ...statements,
    ...NOT_FINITE,
    ...RARE.map((sql) => over('databricks', sql)),
    ...UNDECLARED.map((sql) => inputOf(sql, sql, { from: 'databricks' })),
    ...ABOUT_FILES.map((sql) => over('databricks', sql, { readSource: sourceReader(sql, []) })),
    over('flink', FLINK_LAG),
    over('flink', "CREATE TABLE c (k INT) WITH ('connector' = 'mysql-cdc'); SELECT k FROM c"),
    over('flink', 'CREATE VIEW v AS SELECT * FROM (SELECT *, PROCTIME() AS arrived FROM users)'),
    over('databricks', 'SELECT shout(usr) FROM events ORDER BY kind', CONFIGURED),
  ];
}
