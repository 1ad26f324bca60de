import test from 'ava';
import { checker } from './support.js';

const check = checker(test, 'duckdb', { rounds: 12 });
const outcomes = ({ findings }) =>
  findings.map(({ run, status }) => [run ?? [], status].flat().join(' '));
const assumed = ({ assumptions = [] }) =>
  Object.fromEntries(assumptions.map((it) => [it.name, it.value]));

const INCREMENTAL = `{{ config(materialized='incremental') }}
select id, amount from events
{% if is_incremental() %}
where amount > (select max(amount) from {{ this }})
{% endif %}`;

test.serial('a model that asks is_incremental() is verified in both runs', async (t) => {
  const result = await check(INCREMENTAL, { from: 'spark' });
  t.deepEqual(outcomes(result), ['full agrees', 'incremental agrees']);
  t.like(result.findings, [
    { line: 2, endLine: 2 },
    { line: 2, endLine: 4 },
  ]);
});

test.serial('a mistake in one branch is a mismatch of that run alone', async (t) => {
  const result = await check(INCREMENTAL, { against: INCREMENTAL.replace('>', '>=') });
  t.deepEqual(outcomes(result), ['full agrees', 'incremental mismatch']);
  t.false(result.ok);
});

test.serial('a view has no incremental run', async (t) => {
  t.deepEqual(outcomes(await check(INCREMENTAL.replace("'incremental'", "'view'"))), ['agrees']);
});

test.serial('a ref is no CTE of the same name, and may qualify a column', async (t) => {
  const result =
    await check(`with orders as (select {{ ref('orders') }}.id from {{ ref('orders') }})
    select count(*) as n from orders join {{ source('raw-data', 'orders') }} s on s.id = orders.id`);
  t.is(result.status, 'agrees');
  t.regex(result.inferredSchema, /dbt\.orders[^]*raw_data\.orders/);
});

test.serial('a diagnostic points into the model as written, past loops and tags', async (t) => {
  const model = `{{ config() }}
    select {% for n in [1, 2, 3] %}
      amount + {{ n }} as a{{ n }},
    {% endfor %} rank() over (order by amount) as r from events`;
  const { diagnostics } = await check(model, { against: model });
  t.like(
    diagnostics.find(({ code }) => code === 'null-order'),
    { line: 4, column: 18 },
  );
});

test.serial('a variable is what was given, or its default, or else a printed value', async (t) => {
  const model = `select id from events where amount > {{ var('least', 3) }}
    {% if var('strict', false) %} and ok {% endif %} and d >= '{{ var("start_date") | trim }}'`;
  const where = (more) => `select id from events where amount > ${more}`;
  const usual = await check(model);
  const { start_date: start } = assumed(usual);
  t.regex(start, /^\d{4}-\d\d-\d\d$/);
  t.is((await check(model, { against: where(`3 and d >= '${start}'`) })).status, 'agrees');
  const variables = { least: '5', strict: 'true', start_date: '2020-01-01' };
  const given = await check(model, { variables, against: where("5 and ok and d >= '2020-01-01'") });
  t.like(given, { status: 'agrees', assumptions: undefined });
});

test.serial('a variable that only the template computes with gets a number', async (t) => {
  const result = await check("select id from events where amount > {{ var('weeks') * 7 }}");
  t.like([result.status, assumed(result)], ['agrees', { weeks: '1' }]);
});

test.serial('env_var never reads the environment', async (t) => {
  process.env.TRANSOM_KIND = 'secret';
  const model = `select '{{ env_var("TRANSOM_KIND", "usual") }}' as k, id from events`;
  t.is((await check(model, { against: "select 'usual' as k, id from events" })).status, 'agrees');
});

test.serial('outside a project, an undefined name is a placeholder', async (t) => {
  const result = await check("select id from {{ ref('a') }} where day = '{{ params.ds }}'");
  t.is(result.status, 'agrees');
  t.truthy(assumed(result)['params.ds']);
});

test.serial("dates are computed from the run's own clock", async (t) => {
  const model = `{{ config() }}{% set dt = modules.datetime %}
    select id, '{{ (run_started_at - dt.timedelta(days=1)).strftime("%Y%m%d %H") }}' as a,
    '{{ dt.date.today().replace(day=9) + dt.timedelta(weeks=1) }}' as b,
    {{ (dt.date(2024, 3, 1) - dt.date(2024, 2, 1)).days }} as c from events`;
  const against = "select id, '20240229 12' as a, '2024-03-16' as b, 29 as c from events";
  t.is((await check(model, { against, now: '2024-03-01T12:00:00' })).status, 'agrees');
});

test.serial('each snapshot of a file is verified', async (t) => {
  const snapshot = (name) => `{% snapshot ${name} %}{{ config(unique_key='id') }}
    select id from events {% endsnapshot %}\n`;
  t.deepEqual(outcomes(await check(snapshot('a') + snapshot('b'))), ['agrees', 'agrees']);
});

test.serial(
  'what needs the warehouse is named, and stops only the run that needs it',
  async (t) => {
    const { findings } = await check(`select id from {{ ref('a') }}
    {% if is_incremental() %}{% set rows = run_query('select 1') %} where id > {{ rows[0] }}{% endif %}`);
    t.deepEqual(outcomes({ findings }), ['full agrees', 'incremental not-checked']);
    t.like(findings[1].diagnostics, [{ code: 'not-rendered', line: 2, column: 30 }]);
    t.regex(findings[1].diagnostics[0].message, /run_query, which needs the warehouse/);
  },
);

const CROSS_DATABASE = [
  ["dbt.dateadd('month', -1, 'ts')", 'ts - INTERVAL 1 MONTH'],
  ["dbt.datediff('d', 'ts', 'month')", "date_diff('month', d, ts)"],
  ["dbt.date_trunc('month', 'ts')", "date_trunc('month', ts)"],
  ["dbt.last_day('d', 'month')", 'last_day(d)'],
  ["dbt.concat(['usr', \"'-'\", 'kind'])", "usr || '-' || kind"],
  ["dbt.safe_cast('amount', dbt.type_string())", 'amount::TEXT'],
  ["dbt.hash('amount')", 'md5(amount::TEXT)'],
  ["dbt.position(\"'a'\", 'usr')", "position('a' IN usr)"],
  [
    "dbt.split_part('usr', \"'a'\", 1)",
    "CASE WHEN usr IS NOT NULL THEN string_split(usr, 'a')[1] END",
  ],
];

for (const [macro, byAdapter] of CROSS_DATABASE) {
  test.serial(`${macro} means what it does on DuckDB`, async (t) => {
    const model = `{{ config() }} select {{ ${macro} }} as v from events`;
    t.is((await check(model)).status, 'agrees');
    t.is(
      (await check(model, { against: `select ${byAdapter} as v from events` })).status,
      'agrees',
    );
  });
}

const incremental = (settings) =>
  `{{ config(materialized='incremental', ${settings}) }} select id, d, amount from events`;

const STRATEGIES = [
  ["unique_key='id'", "incremental_strategy='append'"],
  ["unique_key=['id', 'd']", "unique_key='id'"],
  ["unique_key='id', merge_update_columns=['amount']", "unique_key='id'"],
  [
    "unique_key='id', incremental_predicates=['DBT_INTERNAL_DEST.amount > 5']",
    "incremental_strategy='merge', unique_key='id'",
  ],
  [
    "unique_key='id', target_alias='t', source_alias='s', matched_condition='s.amount > t.amount'",
    "unique_key='id'",
  ],
  ["unique_key='id', not_matched_by_source_action='delete'", "unique_key='id'"],
  ["incremental_strategy='insert_overwrite', partition_by=['d']", "unique_key='id'"],
  [
    "incremental_strategy='replace_where', incremental_predicates=['amount > 5']",
    "incremental_strategy='append'",
  ],
  ["incremental_strategy='append', unique_key='id'", "unique_key='id'"],
];

for (const [settings, wrong] of STRATEGIES) {
  test.serial(`the table afterwards is compared: ${settings}`, async (t) => {
    const own = await check(incremental(settings));
    t.deepEqual(outcomes(own), ['agrees']);
    t.notRegex(JSON.stringify(own.diagnostics), /not compared/);
    const other = await check(incremental(settings), { against: incremental(wrong) });
    t.deepEqual(outcomes(other), ['agrees', 'incremental mismatch']);
    t.false(other.ok);
  });
}

test.serial("each adapter's own default strategy counts", async (t) => {
  const model = incremental("unique_key='id'");
  t.true((await check(model, { against: model })).ok);
  t.false((await check(model, { from: 'spark', against: model })).ok);
});

test.serial('a strategy that is not compared says so', async (t) => {
  const { diagnostics } = await check(incremental("incremental_strategy='mine'"));
  t.regex(diagnostics.at(-1).message, /not compared: .* strategy mine/);
});

test.serial('a calendar of millions of minutes is refused before it is made', async (t) => {
  const model = `{{ config() }} select size(sequence(timestamp '2015-01-01', now(), interval 1 minute)) as n`;
  t.like(await check(model, { now: '2024-03-15T12:00:00' }), {
    status: 'not-checked',
    codes: ['too-many-rows'],
  });
});
