import test from 'ava';
import { project } from '../cli/support/project.js';
import { PATIENCE } from './support.js';

const VERIFY = `verify --from databricks --to duckdb --timeout ${PATIENCE} --rounds 8`;
const PROJECT = `name: shop
vars: { least: 5, shop: { kinds: [a, b] } }
models: { shop: { totals: { +materialized: incremental } } }
`;
const CENTS = `{% macro cents(column) %}{{ return(adapter.dispatch('cents')(column)) }}{% endmacro %}
{% macro spark__cents(column) %}{{ column }} div 100{% endmacro %}
{% macro duckdb__cents(column) %}{{ column }} // 100{% endmacro %}
{% materialization odd, default %}{% endmaterialization %}`;
const SHOP = {
  'shop/dbt_project.yml': PROJECT,
  'shop/macros/cents.sql': CENTS,
  'shop/dbt_packages/lists/dbt_project.yml': 'name: lists',
  'shop/dbt_packages/lists/models/theirs.sql': 'select nonsense(',
  'shop/dbt_packages/lists/macros/quoted.sql': `{% macro quoted(items) %}{% set all = [] %}
    {% for it in items %}{% do all.append("'%s'" % it) %}{% endfor %}{{ all | join(', ') }}{% endmacro %}`,
  'shop/models/orders.sql': `select cast(amount as int) as amount, kind from {{ source('raw', 'orders') }}`,
  'shop/models/totals.sql': `select kind, {{ cents('amount') }} as whole from {{ ref('orders') }}
    where kind in ({{ lists.quoted(var('kinds')) }})
    {% if is_incremental() %} and amount > {{ var('least') }} {% endif %}`,
  'shop/tests/positive.sql': `select amount from {{ ref('orders') }} where amount < 0`,
};

async function verified(t, files, command) {
  const { stdout } = await project(t, files).transom(`${VERIFY} ${command} --format json`);
  return Object.fromEntries(JSON.parse(stdout).files.map((file) => [file.path, file]));
}

test('a project is verified as it stands, with its variables, macros and packages', async (t) => {
  const { stdout, status } = await project(t, SHOP).transom(`${VERIFY} shop`);
  t.regex(stdout, /totals.sql:1:1: full run: agrees[^]*totals.sql:1:1: incremental run: agrees/);
  t.regex(stdout, /macro duckdb__cents: as in macros\/cents.sql on the target too/);
  t.regex(stdout, /4 statements on DuckDB.*: 4 agrees/);
  t.is(status, 0);
});

test("a macro that only the source can run fails as it would in the target's dbt", async (t) => {
  const macros = '{% macro cents(column) %}{{ column }} div 100{% endmacro %}';
  const files = await verified(
    t,
    { ...SHOP, 'shop/macros/cents.sql': macros },
    'shop/models/totals.sql',
  );
  t.is(files['shop/models/totals.sql'].findings[0].status, 'engine-error');
});

test('--against renders the other project with its own variables and macros', async (t) => {
  const other = Object.entries(SHOP).map(([path, text]) => [
    path.replace('shop', 'new'),
    text.replace('least: 5', 'least: 6'),
  ]);
  const files = await verified(t, { ...SHOP, ...Object.fromEntries(other) }, 'shop --against new');
  t.like(files['shop/models/totals.sql'].findings, [
    { run: 'full', status: 'agrees' },
    { run: 'incremental', status: 'mismatch' },
  ]);
});

test('what cannot be rendered is located, and its cause is named', async (t) => {
  const files = await verified(
    t,
    {
      'dbt_project.yml': PROJECT,
      'packages.yml': 'packages: [{ package: dbt-labs/dbt_utils }]',
      'macros/latest.sql': "{% macro latest() %}\n{{ run_query('select 1') }}\n{% endmacro %}",
      'models/a.sql': "select 1 as n,\n  {{ dbt_utils.star(ref('b')) }} from t",
      'models/b.sql': 'select {{ latest() }} as n',
    },
    'models',
  );
  const [[a], [b]] = ['a', 'b'].map((it) => files[`models/${it}.sql`].findings[0].diagnostics);
  t.like(a, {
    line: 2,
    column: 3,
    help: 'The package dbt_utils is not installed. Run `dbt deps`.',
  });
  t.regex(b.message, /run_query.*macro latest, at macros\/latest.sql:2/);
});

test('files saved with a BOM and CRLF give the same findings', async (t) => {
  const saved = Object.entries(SHOP).map(([path, text]) => [
    path,
    `\uFEFF${text.replaceAll('\n', '\r\n')}\r\n`,
  ]);
  const both = [SHOP, Object.fromEntries(saved)].map((files) =>
    verified(t, files, 'shop --now 2024-01-01T00:00:00'),
  );
  const [plain, windows] = await Promise.all(both);
  t.deepEqual(windows, plain);
});
