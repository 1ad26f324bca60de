// What the command learns from the dbt project around a model.
import test from 'ava';
import { flat, project, TO_DUCKDB } from './support/project.js';

const PROJECT = { 'dbt_project.yml': 'name: shop\n' };
/** DuckDB needs the type of n: Databricks divides decimals in its own way. */
const HALVE = (tag) => `select n / 2 as half from {{ ${tag} }}`;
const INTEGER = 'select 1 as n';
const UNTYPED = 'select n from t';

/** Translates the folder, and gives each file's grade and translation by its name. */
async function translated(t, files, args = `. ${TO_DUCKDB}`) {
  const { transom, read } = project(t, files);
  const { stderr } = await transom(`translate ${args} --out-dir out --report report.json`);
  const report = JSON.parse(read('report.json'));
  const nameOf = ({ path }) => /(\w+)\.sql$/.exec(path)[1];
  const grades = Object.fromEntries(report.files.map((file) => [nameOf(file), file.status]));
  return { grades, stderr, read };
}

test('columns come through stars, from models that were not named', async (t) => {
  const files = {
    ...PROJECT,
    'models/a.sql': HALVE("ref('b')"),
    'models/b.sql': "select * from {{ ref('shop', 'c') }}",
    'models/deep/c.sql': INTEGER,
  };
  t.deepEqual((await translated(t, files, `models/a.sql ${TO_DUCKDB}`)).grades, { a: 'exact' });
});

test('models with no dbt_project.yml see each other', async (t) => {
  const { grades } = await translated(t, { 'a.sql': HALVE("ref('b')"), 'b.sql': INTEGER });
  t.is(grades.a, 'exact');
});

test('each version of a model has its own columns', async (t) => {
  const { grades } = await translated(t, {
    ...PROJECT,
    'models/m.yml': `models:\n  - name: m\n    latest_version: 2\n    versions:
      - v: 1\n      - v: 2\n        defined_in: second\n      - v: 3`,
    'models/m_v1.sql': UNTYPED,
    'models/second.sql': INTEGER,
    'models/m_v3.sql': UNTYPED,
    'models/latest.sql': HALVE("ref('m')"),
    'models/one.sql': HALVE("ref('m', v=1)"),
    'models/two.sql': HALVE('ref("shop", "m", version="2")'),
  });
  t.like(grades, { latest: 'exact', one: 'assumed', two: 'exact' });
});

test('a catalog tells versions and packages apart, and a manifest says which is the latest', async (t) => {
  const relation = (type) => ({ metadata: {}, columns: { n: { name: 'n', index: 1, type } } });
  const nodes = {
    'model.shop.m.v1': relation('int'),
    'model.shop.m.v2': relation('?'),
    'model.other.m': relation('int'),
  };
  const files = {
    'in/one.sql': HALVE("ref('m', v=1)"),
    'in/two.sql': HALVE("ref('m', version=2)"),
    'in/other.sql': HALVE("ref('other', 'm')"),
    'in/latest.sql': HALVE("ref('m')"),
    'catalog.json': { nodes },
  };
  const args = `in ${TO_DUCKDB} --schema catalog.json`;
  const grades = { one: 'exact', two: 'assumed', other: 'exact', latest: 'assumed' };
  t.deepEqual((await translated(t, files, args)).grades, grades);
  const versions = [1, 2].map((version) => [
    `model.shop.m.v${version}`,
    { version, latest_version: 1 },
  ]);
  const manifest = { metadata: { project_name: 'shop' }, nodes: Object.fromEntries(versions) };
  t.is((await translated(t, { ...files, 'manifest.json': manifest }, args)).grades.latest, 'exact');
});

test("`this` has the model's own columns, from its query or from a catalog", async (t) => {
  const model = (item) => `select ${item} from t where 1 < (select max(n / 2) from {{ this }})`;
  const columns = { n: { name: 'n', index: 1, type: 'int' } };
  const files = {
    ...PROJECT,
    'models/a.sql': model('1 as n'),
    'models/b.sql': model('n'),
    'models/c.sql': model('n'),
    'catalog.json': { nodes: { 'model.shop.b': { metadata: {}, columns } } },
  };
  const { grades } = await translated(t, files, `models ${TO_DUCKDB} --schema catalog.json`);
  t.deepEqual(grades, { a: 'exact', b: 'exact', c: 'assumed' });
});

const SOURCE = `sources:\n  - name: raw\n    tables:\n      - name: t
        columns:\n          - { name: n, data_type: int }`;

test('sources and seeds have the types that their properties give', async (t) => {
  const { grades } = await translated(t, {
    'dbt_project.yml': 'name: shop\nseeds:\n  shop:\n    s:\n      +column_types: { n: int }',
    'models/sources.yml': SOURCE,
    'seeds/s.csv': '\ufeffid,n\r\n1,2\r\n',
    'models/a.sql': HALVE("source('raw', 't')"),
    'models/b.sql': HALVE("ref('s')"),
  });
  t.deepEqual(grades, { a: 'exact', b: 'exact' });
});

test("a name that a seed's header repeats is numbered", async (t) => {
  const { grades } = await translated(t, {
    'dbt_project.yml': 'name: shop\n',
    'seeds/s.csv': 'id,n,n\n1,2,3\n',
    'models/a.sql': "select n, n_2 from {{ ref('s') }}",
  });
  t.deepEqual(grades, { a: 'exact' });
});

test('a list of columns that may lack some is not taken for all of them', async (t) => {
  const reader = (tag) => `select *, other, n / 2 as half from {{ ${tag} }}`;
  const { grades, read } = await translated(t, {
    ...PROJECT,
    'models/sources.yml': SOURCE,
    'models/looped.sql': 'select 1 as n {% for c in cs %}, 2 as {{ c }} {% endfor %}',
    'models/guarded.sql': 'select 1 as n {% if x %}, 2 as other {% endif %}',
    'models/listed.sql': 'select 1 as n, {{ more }} from t',
    'snapshots/kept.sql': '{% snapshot history %} select 1 as n {% endsnapshot %}',
    'models/a.sql': reader("source('raw', 't')"),
    'models/b.sql': reader("ref('looped')"),
    'models/c.sql': reader("ref('guarded')"),
    'models/d.sql': reader("ref('listed')"),
    'models/e.sql': reader("ref('history')"),
  });
  for (const name of 'abcde') {
    t.is(grades[name], 'exact', name);
    t.regex(flat(read(`out/models/${name}.sql`)), /^SELECT \*, other, n \/ 2 AS half FROM/);
  }
});

test('a cycle ends, and a long chain needs no deep stack', async (t) => {
  const chain = Array.from({ length: 3000 }, (_, n) => [
    `models/m${n + 1}.sql`,
    `select * from {{ ref('m${n}') }}`,
  ]);
  const files = {
    ...PROJECT,
    ...Object.fromEntries(chain),
    'models/m0.sql': INTEGER,
    'models/a.sql': HALVE("ref('m3000')"),
    'models/x.sql': "select 1 as n, * from {{ ref('y') }}",
    'models/y.sql': "select k from {{ ref('x') }}",
  };
  const { grades } = await translated(
    t,
    files,
    `models/a.sql models/x.sql models/y.sql ${TO_DUCKDB}`,
  );
  t.deepEqual(grades, { a: 'exact', x: 'exact', y: 'exact' });
});

test('check sees the same columns', async (t) => {
  const { transom } = project(t, {
    ...PROJECT,
    'models/a.sql': "select m from {{ ref('b') }}",
    'models/b.sql': INTEGER,
  });
  t.regex((await transom('check models/a.sql --from databricks')).stdout, /no column named m/);
});

const OVERWRITING = `name: shop
models:
  shop:
    +materialized: view
    daily:
      +materialized: incremental
      +incremental_strategy: insert_overwrite
      +partition_by: [day]
`;

test('a strategy that a model inherits is overridden in the model', async (t) => {
  const files = {
    'dbt_project.yml': OVERWRITING,
    'models/daily/a.sql': 'select day from t',
    'models/daily/b.sql': "{{ config(alias='b') }}\nselect day, hour from t",
    'models/daily/b.yml': `models:\n  - name: b\n    config: { partition_by: hour }
    columns:\n      - { name: hour, tests: [not_null] }`,
    'models/c.sql': 'select day from t',
  };
  const { grades, read, stderr } = await translated(
    t,
    files,
    'models --from databricks --to snowflake',
  );
  t.deepEqual(grades, { a: 'assumed', b: 'exact', c: 'exact' });
  const key = (column) => `incremental_strategy='delete+insert', unique_key=['${column}']`;
  t.is(flat(read('out/daily/a.sql')), `{{ config(${key('day')}) }} SELECT day FROM t`);
  t.true(read('out/daily/b.sql').startsWith(`{{ config(alias='b', ${key('hour')}) }}`));
  t.is(flat(read('out/c.sql')), 'SELECT day FROM t');
  t.regex(stderr, /partition_by is set at dbt_project\.yml:8/);
});

test('hooks in dbt_project.yml are pointed out, with their translation', async (t) => {
  const { grades, stderr } = await translated(t, {
    'dbt_project.yml': `name: shop\non-run-end: VACUUM t\nmodels:\n  +post-hook: "delete from t where a <=> b"`,
    'models/a.sql': INTEGER,
  });
  t.is(grades.a, 'assumed');
  t.regex(stderr, /Change it there to "DELETE FROM t WHERE a IS NOT DISTINCT FROM b"/);
  t.regex(stderr, /on-run-end, at dbt_project\.yml:2, is not translated/);
});

test('a dollar in a string of a model needs no note', async (t) => {
  const { stderr } = await translated(t, { ...PROJECT, 'models/a.sql': "select '$ABC' as symbol" });
  t.notRegex(stderr, /dollar/);
});

test('a project with no name is pointed out', async (t) => {
  const { stderr } = await translated(t, { 'dbt_project.yml': '', 'models/a.sql': INTEGER });
  t.regex(stderr, /dbt_project\.yml: warning\[invalid-project\]/);
});

test('a fault in YAML is located, and the models are still translated', async (t) => {
  const { grades, stderr } = await translated(t, {
    'dbt_project.yml': 'name: shop\nmodels: [\n',
    'models/a.sql': INTEGER,
  });
  t.regex(stderr, /dbt_project\.yml:\d+:\d+: warning\[invalid-yaml\]/);
  t.is(stderr.match(/invalid-yaml/g).length, 1);
  t.is(grades.a, 'exact');
});

test("dbt's own folders are left out, packages give their columns, and macros are copied", async (t) => {
  const macro = '{% macro cents(x) %}nvl({{ x }}, 0) * 100{% endmacro %}\n';
  const { grades, read, stderr } = await translated(t, {
    ...PROJECT,
    'target/compiled/shop/models/old.sql': INTEGER,
    'dbt_packages/kit/dbt_project.yml': 'name: kit',
    'dbt_packages/kit/models/b.sql': INTEGER,
    'macros/cents.sql': macro,
    'models/a.sql': HALVE("ref('kit', 'b')"),
    'models/target/c.sql': INTEGER,
  });
  t.deepEqual(grades, { a: 'exact', c: 'exact', cents: 'assumed' });
  t.is(read('out/macros/cents.sql'), macro);
  t.regex(stderr, /dbt-folder/);
});
