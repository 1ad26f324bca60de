import test from 'ava';
import { run } from '../../src/run/index.js';
import { faults, flat, SCHEMA, translated, translation } from './support.js';

test('an incremental model keeps its tags on their own lines, and gains no semicolon', (t) => {
  const model = `{{ config(materialized='incremental') }}

select id from {{ ref('clicks') }} {% if is_incremental() %}
-- New rows only.
where id > 5 {% endif %}`;
  const expected = `{{ config(materialized='incremental') }}

SELECT id
FROM {{ ref('clicks') }}
{% if is_incremental() %}
-- New rows only.
WHERE id > 5
{% endif %}
`;
  t.is(translated(model), expected);
});

test('1 = 1 appears only where any term may be the first', (t) => {
  const where = (terms) => flat(`SELECT id FROM events ${terms}`).split('events ')[1];
  t.is(
    where('WHERE ok {% if p %} AND id > 1 {% endif %}'),
    'WHERE ok {% if p %} AND id > 1 {% endif %}',
  );
  t.is(
    where('{% if p %} WHERE ok {% endif %} {% if q %} AND id > 1 {% endif %}'),
    'WHERE 1 = 1 {% if p %} AND ok {% endif %} {% if q %} AND id > 1 {% endif %}',
  );
});

test('the case of keywords leaves tags and placeholders alone', (t) => {
  const sql = 'SELECT {{ COL }} AS ${NAME} FROM events {% if FULL %} WHERE ok {% endif %}';
  t.is(
    flat(sql, { keywordCase: 'lower' }),
    'select {{ COL }} as ${NAME} from events {% if FULL %} where ok {% endif %}',
  );
});

test('a string takes the quoting of the target around its placeholders', (t) => {
  const sql = `SELECT "it's {{ var('day') }}" AS a`;
  t.is(flat(sql), `SELECT 'it''s {{ var('day') }}' AS a`);
  t.is(flat(sql, { to: 'spark' }), `SELECT 'it\\'s {{ var('day') }}' AS a`);
});

test('a templated name is in quotes only if it was', (t) => {
  t.is(
    flat('SELECT ${t}.a AS `${b} "c"`, ${t}.`${d}` AS e FROM `${cat}`.raw_${env}.t AS ${t}'),
    'SELECT ${t}.a AS "${b} ""c""", ${t}."${d}" AS e FROM "${cat}".raw_${env}.t AS ${t}',
  );
});

test('parameters and IDENTIFIER come back as written', (t) => {
  const sql = "SELECT a FROM IDENTIFIER(:db || '.t') WHERE a = :wanted LIMIT ${most}";
  t.is(flat(sql), sql);
});

test('variables fill in names, types and values', (t) => {
  const sql = `SELECT CAST({{ var('c') }} AS \${type}) AS top_{{ var('c') }} FROM {{ var('t') }}`;
  const variables = { c: 'amount', t: 'events', type: 'string' };
  t.is(flat(sql, { variables }), 'SELECT CAST(amount AS TEXT) AS top_amount FROM events');
});

test('a placeholder for a select list makes any name readable', (t) => {
  const sql = 'WITH c AS (SELECT {{ columns }} FROM events) SELECT anything FROM c';
  t.is(translation(sql).status, 'exact');
});

test('SQL that cannot be seen is graded assumed', (t) => {
  t.deepEqual(faults('SELECT {{ cents(price) }} AS a FROM events'), [
    'opaque-macro @ {{ cents(price) }}',
  ]);
  t.deepEqual(faults('SELECT id FROM events ${filter}'), ['opaque-macro @ ${filter}']);
  t.deepEqual(faults('WITH c AS ({{ spine() }}) SELECT a FROM c'), [
    'opaque-macro @ {{ spine() }}',
  ]);
  t.deepEqual(faults('SELECT CAST(id AS {{ dbt.type_int() }}) AS a FROM events'), [
    'assumed-cast @ {{ dbt.type_int() }}',
  ]);
});

test('what a macro adds to a condition does not bind to the last term of an OR', (t) => {
  const sql = 'SELECT id FROM events WHERE (ok OR id = 1) {{ and_recent() }}';
  t.is(flat(sql), sql);
});

const ACROSS_REWRITES = [
  [
    '{% for c in cs %}',
    'SELECT id {% for c in cs %}, lag({{ c }}) IGNORE NULLS OVER (ORDER BY id) AS {{ c }}_1 {% endfor %} FROM events',
  ],
  [
    '{% if p %}',
    "SELECT count(*) AS n FROM events GROUP BY session_window(ts, '1 hour') {% if p %}, usr {% endif %}",
  ],
  ['${more}', 'SELECT id FROM events QUALIFY rank() OVER (ORDER BY id) = 1 ${more}'],
  ['e.${c}', 'SELECT e.${c} AS a, lag(amount) IGNORE NULLS OVER (ORDER BY ts) AS b FROM events e'],
];

for (const [place, sql] of ACROSS_REWRITES) {
  test(`${place} is refused where a rewrite would tear it`, (t) => {
    t.is(
      faults(sql, { to: 'postgres' })
        .filter((it) => it.includes('across'))
        .join(),
      `template-across-rewrite @ ${place}`,
    );
  });
}

test('a placeholder whose value a translation needs asks for it', (t) => {
  const over = (key) =>
    `SELECT sum(amount) OVER (ORDER BY ${key} RANGE {{ n }} PRECEDING) AS s FROM events`;
  t.deepEqual(faults(over('id')), []);
  t.deepEqual(faults(over('d')), ['needs-variable @ {{ n }}']);
});

test('a conditional DISTINCT is not taken for a column', (t) => {
  const sql = 'SELECT {% if p %} DISTINCT {% endif %} a FROM anything';
  t.deepEqual(faults(sql), ['template-control-flow @ {% if p %}']);
});

test('an INSERT counts the branches of its select list once', (t) => {
  const sql =
    'INSERT INTO users SELECT usr, {% if p %} kind {% else %} usr {% endif %}, d FROM events';
  t.deepEqual(faults(sql), []);
});

test('control flow that the IR cannot hold is refused at its tag', (t) => {
  const sql = 'SELECT count(*) FROM events GROUP BY usr {% if p %}, kind {% endif %} WITH ROLLUP';
  t.deepEqual(faults(sql), ['unsupported-template @ {% if p %}']);
});

test('run never takes a branch by guess', (t) => {
  const sql = 'SELECT 1 AS a {% if p %}, 2 AS b {% endif %}';
  const { results, diagnostics } = run(sql, { from: 'databricks', schema: SCHEMA });
  t.deepEqual(results, []);
  t.deepEqual(
    diagnostics.map(({ code }) => code),
    ['unrendered-template'],
  );
});
