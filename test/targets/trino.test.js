// The forms that Trino needs. The golden cases check the rows that such forms give on Trino itself.
import test from 'ava';
import { translate } from '../../src/translate/index.js';

const SCHEMA = `
  CREATE TABLE events (
    id INT NOT NULL, usr STRING, ts TIMESTAMP, amount INT, price DECIMAL(10, 2), score DOUBLE, d DATE
  );
  CREATE TABLE users (usr STRING, region STRING, joined DATE);`;

function toTrino(sql, options = {}) {
  const result = translate(sql, { from: 'databricks', to: 'trino', schema: SCHEMA, ...options });
  const flat = result.sql?.replace(/\s+/g, ' ').replace(/\( /g, '(').replace(/ \)/g, ')').trim();
  return { sql: flat, status: result.status, codes: result.diagnostics.map(({ code }) => code) };
}

const EXPRESSIONS = {
  'amount / id': 'CAST(amount AS DOUBLE) / id',
  'amount / 2': 'amount / 2e0',
  'amount DIV 2': 'amount / 2',
  'price / 3': 'CAST(price AS DECIMAL(14, 6)) / 3',
  'avg(price)': 'avg(CAST(price AS DECIMAL(14, 6)))',
  'CAST(price AS INT)': 'CAST(truncate(price) AS INTEGER)',
  'round(score, 2)': 'coalesce(TRY_CAST(score AS DECIMAL(38, 2)), score)',
  'covar_samp(amount, price)': 'covar_samp(CAST(amount AS DOUBLE), CAST(price AS DOUBLE))',
  'greatest(amount, id)': 'greatest(coalesce(amount, id), id)',
  'trim(usr)': "trim(usr, ' ')",
  "'it\\'s\\n\\\\'": "U&'it''s\\000a\\\\'",
  "date_format(ts, 'HH:mm')": "format_datetime(date_trunc('millisecond', ts), 'HH:mm')",
  'sequence(1, 10000)': 'sequence(1, 10000)',
  'sequence(1, 10001)':
    'flatten(transform(sequence(1, 10001, 10000), chunk -> sequence(chunk, least(chunk + 9999, 10001), 1)))',
  'count_if(amount > 0) OVER ()': 'count_if(amount > 0) OVER ()',
};

for (const [source, expected] of Object.entries(EXPRESSIONS)) {
  test(`spells ${source}`, (t) => {
    t.like(toTrino(`SELECT ${source} AS x FROM events`), {
      sql: `SELECT ${expected} AS x FROM events`,
      status: 'exact',
    });
  });
}

test('only a type finer than milliseconds has its microseconds read', (t) => {
  const sql = 'SELECT TIMESTAMPDIFF(SECOND, a, b) AS x FROM t';
  const over = (type) =>
    toTrino(sql, { from: 'flink', schema: `CREATE TABLE t (a ${type}, b ${type})` }).sql;
  t.is(over('TIMESTAMP(3)'), "SELECT date_diff('second', a, b) AS x FROM t");
  t.regex(over('TIMESTAMP(6)'), /date_diff\('millisecond', a, b\) \* 1000 \+ CAST\(substr/);
});

test('a difference of times is exact in a comparison, and warned of as a value', (t) => {
  const from = 'FROM events a, events b';
  const compared = toTrino(`SELECT a.ts - b.ts > INTERVAL 1 SECOND AS x ${from}`);
  t.regex(compared.sql, /a\.ts > b\.ts \+ INTERVAL '1' SECOND/);
  t.is(compared.status, 'exact');
  t.deepEqual(toTrino(`SELECT a.ts - b.ts AS x ${from}`).codes, ['assumed-milliseconds']);
});

test('no aggregate stands inside a lambda', (t) => {
  const { sql } = toTrino('SELECT sequence(min(id), max(id)) AS x FROM events');
  t.regex(sql, /chunk -> /);
  t.notRegex(sql.slice(sql.indexOf('chunk -> ')), /\b(min|max)\(/);
});

test('grouping sets take columns alone', (t) => {
  const { sql } = toTrino(
    'SELECT upper(usr) AS u, grouping(upper(usr)) AS g FROM events GROUP BY ROLLUP (upper(usr))',
  );
  t.regex(sql, /grouping\(u_key\) AS g FROM keyed GROUP BY ROLLUP \(u_key\)/);
});

test('an array of structs is not spread into fields', (t) => {
  const { sql } = toTrino('SELECT s FROM events LATERAL VIEW explode(array(struct(id))) t AS s');
  t.regex(sql, /UNNEST\(transform\(.*, element -> ROW\(element\)\)\) AS t \(s\)/);
});

test('a correlated subquery is kept, reshaped or refused', (t) => {
  const inner = (subquery) => toTrino(`SELECT (${subquery}) AS x FROM events e`);
  const earlier = 'FROM users u WHERE u.joined < e.d';
  t.is(inner(`SELECT max(region) ${earlier}`).status, 'exact');
  t.regex(
    inner(`SELECT region ${earlier} ORDER BY joined DESC LIMIT 1`).sql,
    /element_at\(array_agg\(region ORDER BY joined DESC\), 1\)/,
  );
  t.like(inner(`SELECT count(*) ${earlier} GROUP BY region`), {
    status: 'refused',
    codes: ['not-on-target'],
  });
});

test('without a schema, text that spells a date is taken for one', (t) => {
  t.like(toTrino("SELECT a FROM t WHERE b >= '2024-03-10'"), {
    sql: "SELECT a FROM t WHERE b >= DATE '2024-03-10'",
    status: 'assumed',
  });
  t.is(toTrino("SELECT a FROM t WHERE b >= 'x'").status, 'exact');
});

test('a new table takes the rows that the source table would', (t) => {
  t.like(toTrino('CREATE TABLE t (a INT NOT NULL)'), {
    sql: 'CREATE TABLE t (a INTEGER)',
    codes: ['not-null-dropped'],
  });
  t.is(
    toTrino("CREATE TABLE t AS SELECT 'x' AS a").sql,
    "CREATE TABLE t AS SELECT CAST('x' AS VARCHAR) AS a",
  );
});

test('a frame finer than a millisecond is refused', (t) => {
  const frame = 'RANGE BETWEEN INTERVAL 5 MICROSECONDS PRECEDING AND CURRENT ROW';
  t.like(toTrino(`SELECT count(*) OVER (ORDER BY ts ${frame}) FROM events`), {
    status: 'refused',
    codes: ['not-on-target'],
  });
});
