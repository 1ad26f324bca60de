import { readFileSync } from 'node:fs';
import test from 'ava';
import { TARGETS } from '../../dialects/index.js';
import { readForeignSchema } from '../../src/cli/schemas/foreign.js';
import { describeType } from '../../src/ir/types.js';

function describe(text, dialect) {
  return readForeignSchema(text, dialect, { from: 'databricks' }).map(({ name, columns }) => {
    const definitions = columns.map((column) => `${column.name} ${describeType(column.type)}`);
    return `${name}: ${definitions.join('; ')}`;
  });
}

test('pg_dump, with functions, data and types of its own', (t) => {
  const dump = String.raw`\restrict abc
-- CREATE TABLE commented (a int);
CREATE FUNCTION f() RETURNS void AS $_$ CREATE TABLE inner_one (a int); $_$ LANGUAGE sql;
COPY public.old (s) FROM stdin;
it's data
\.
CREATE TABLE public."Events" (
    id bigint DEFAULT nextval('s'::regclass) NOT NULL,
    "order" character varying(20) COLLATE pg_catalog."C" DEFAULT 'a,\'::text,
    key timestamp(3) without time zone,
    price numeric(10,2),
    loose numeric,
    score double precision,
    tags text[],
    mood public.mood,
    CONSTRAINT positive CHECK ((price > (0)::numeric))
)
PARTITION BY RANGE (key);
ALTER TABLE public."Events" OWNER TO app;`;
  t.deepEqual(describe(dump, 'postgres'), [
    'public.Events: id BIGINT; order STRING; key TIMESTAMP(3); price DECIMAL(10, 2); ' +
      'loose UNKNOWN; score DOUBLE; tags ARRAY<STRING>; mood UNKNOWN',
  ]);
});

test("MySQL's SHOW CREATE TABLE, in a frame or redirected", (t) => {
  const ddl = [
    'CREATE TABLE `t` (',
    '  `id` int unsigned NOT NULL AUTO_INCREMENT,',
    "  `ok` tinyint(1) DEFAULT NULL COMMENT 'it\\'s, fine',",
    '  `s` text CHARACTER SET utf8mb4 COLLATE utf8mb4_bin,',
    '  `at` datetime(3),',
    '  PRIMARY KEY (`id`),',
    '  KEY `k` (`at`)',
    ') ENGINE=InnoDB',
  ];
  const expected = ['t: id BIGINT; ok BOOLEAN; s STRING; at TIMESTAMP(3)'];
  t.deepEqual(describe(`+---+---+\n| t | ${ddl.join('\n')} |\n+---+---+`, 'mysql'), expected);
  t.deepEqual(describe(`Table\tCreate Table\nt\t${ddl.join('\\n')}\n`, 'mysql'), expected);
});

const OTHERS = [
  [
    'trino',
    "CREATE TABLE h.w.t (a array(varchar), b real) WITH (format = 'ORC')",
    'h.w.t: a ARRAY<STRING>; b FLOAT',
  ],
  [
    'snowflake',
    'create or replace TABLE T cluster by (A)(A NUMBER(38,0), B TIMESTAMP_NTZ(9), C NUMBER(5,1));',
    'T: A BIGINT; B TIMESTAMP; C DECIMAL(5, 1)',
  ],
  [
    'bigquery',
    'CREATE TABLE `p.d.t` (a INT64, s STRUCT<x INT64, y DATE>, n NUMERIC(10, 2), m NUMERIC)',
    'p.d.t: a BIGINT; s UNKNOWN; n DECIMAL(10, 2); m DECIMAL(38, 9)',
  ],
  [
    'sqlite',
    'CREATE TABLE IF NOT EXISTS t (a INTEGER PRIMARY KEY, b, c REAL)',
    't: a BIGINT; b UNKNOWN; c DOUBLE',
  ],
  [
    'duckdb',
    'CREATE TABLE t(a FLOAT, b DECIMAL(4,1)[], c UTINYINT);',
    't: a FLOAT; b ARRAY<DECIMAL(4, 1)>; c SMALLINT',
  ],
];

for (const [dialect, ddl, expected] of OTHERS) {
  test(`a table as ${dialect} prints it`, (t) => t.deepEqual(describe(ddl, dialect), [expected]));
}

test('the schema dialects are the targets that describe their schemas, and no others', (t) => {
  const { definitions } = JSON.parse(readFileSync('transom.config.schema.json', 'utf8'));
  const described = [...TARGETS.values()].filter((it) => it.schemas).map((it) => it.name);
  t.deepEqual(described.sort(), definitions.schemas.items.properties.dialect.enum.sort());
  t.throws(() => describe('CREATE TABLE t (a INT)', 'flink'), { message: /cannot read/ });
});

function kinds(types, dialect, use) {
  const columns = types.map((type, at) => `c${at} ${type}`);
  const [table] = readForeignSchema(`CREATE TABLE t (${columns});`, dialect, use);
  return table.columns.map(({ type }) =>
    (type.element ?? type).isInstant ? 'instant' : 'zoneless',
  );
}

for (const [dialect, zoned, zoneless] of [
  [
    'postgres',
    ['timestamptz', 'timestamp(3) with time zone', 'timestamp with time zone[]', 'timestamptz(0)'],
    ['timestamp', 'timestamp(3) without time zone'],
  ],
  ['duckdb', ['TIMESTAMP WITH TIME ZONE', 'TIMESTAMPTZ'], ['TIMESTAMP', 'TIMESTAMP_MS']],
  ['trino', ['timestamp(6) with time zone'], ['timestamp(6)']],
  [
    'snowflake',
    ['TIMESTAMP_LTZ(9)', 'TIMESTAMP_TZ', 'TIMESTAMP WITH LOCAL TIME ZONE'],
    ['TIMESTAMP_NTZ(9)', 'DATETIME'],
  ],
  ['bigquery', ['TIMESTAMP', 'ARRAY<TIMESTAMP>'], ['DATETIME']],
]) {
  test(`${dialect}: zoned types are instants, and the others depend on the source and the setting`, (t) => {
    const only = (types, use) => [...new Set(kinds(types, dialect, use))];
    t.deepEqual(only(zoned, { from: 'flink' }), ['instant']);
    t.deepEqual(only(zoneless, { from: 'flink' }), ['zoneless']);
    t.deepEqual(only(zoneless, { from: 'databricks' }), ['instant']);
    t.deepEqual(only(zoneless, { from: 'databricks', instants: 'zoned' }), ['zoneless']);
  });
}
