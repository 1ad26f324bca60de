// The forms that keep MySQL from failing or from changing a result. `npm run test:engines` runs the
// golden cases on MySQL itself.
import test from 'ava';
import { translate } from '../../src/translate/index.js';

const SCHEMA = 'CREATE TABLE t (id INT, ts TIMESTAMP, d DATE, price DECIMAL(10, 2), s STRING);';

function translated(sql, settings) {
  return translate(sql, { from: 'databricks', to: 'mysql', schema: SCHEMA, ...settings });
}

function oneLine(sql, settings) {
  return translated(sql, settings)
    .sql.replace(/\s+/g, ' ')
    .replace(/\( /g, '(')
    .replace(/ \)/g, ')');
}

const says = test.macro((t, sql, form, settings) => {
  const emitted = oneLine(sql, settings);
  t.true(emitted.includes(form), emitted);
});

const RANKED = '(SELECT row_number() OVER (ORDER BY id) AS n FROM t)';

test(
  'a rank is made signed to subtract from it',
  says,
  `SELECT n - 5 FROM ${RANKED}`,
  'CAST(n AS SIGNED) - 5',
);
test(
  'a year is made signed too',
  says,
  'SELECT year(d) - 2030 FROM t',
  'CAST(year(d) AS SIGNED) - 2030',
);
test(
  'a rank is made signed to measure a frame',
  says,
  `SELECT count(*) OVER (ORDER BY n RANGE 5 PRECEDING) FROM ${RANKED}`,
  'ORDER BY CAST(n AS SIGNED) RANGE',
);

test('a rank that is only compared needs no cast', (t) => {
  t.notRegex(oneLine(`SELECT n FROM ${RANKED} WHERE n <= 3`), /CAST/);
});

test('integers are averaged as doubles', says, 'SELECT avg(id) FROM t', 'avg(CAST(id AS DOUBLE))');
test(
  'a decimal quotient has a digit to round by',
  says,
  'SELECT price / 3 FROM t',
  'round(CAST(price AS DECIMAL(65, 7)) / 3, 6)',
);

test('a backslash stays one', says, String.raw`SELECT 'a\\b\'' AS v`, String.raw`'a\\b'''`);

test('a long series needs no recursion', (t) => {
  const sql = oneLine('SELECT explode(sequence(1, 5000)) AS n');
  t.regex(sql, /repeat\(',0', 5000\)/);
  t.notRegex(sql, /RECURSIVE/);
});

test('joined text lifts the length limit, and a view warns that it cannot', (t) => {
  const query = "SELECT listagg(s, ',') AS v FROM t";
  t.regex(oneLine(query), /^SELECT \/\*\+ SET_VAR\(group_concat_max_len = \d+\) \*\//);
  const codes = translated(`CREATE VIEW v AS ${query}`).diagnostics.map(({ code }) => code);
  t.true(codes.includes('assumed-concat-length'));
});

test(
  'GROUP_CONCAT sorts NULL by a key of its own',
  says,
  "SELECT listagg(s, '|') WITHIN GROUP (ORDER BY id DESC) FROM t",
  "ORDER BY id IS NULL, id DESC SEPARATOR '|')",
);

test(
  'HAVING reads a computed key through an aggregate',
  says,
  'SELECT count(*) FROM (SELECT id + 1 AS k FROM t) GROUP BY k HAVING k > 2',
  'HAVING min(k) > 2',
);

test('stack does not use VALUES, which would be evaluated once', (t) => {
  const sql = oneLine('SELECT v FROM t LATERAL VIEW stack(2, id, id + 1) g AS v');
  t.regex(sql, /UNION ALL/);
  t.notRegex(sql, /VALUES/);
});

test(
  'the collation setting suits a column of any character set',
  says,
  'SELECT count(DISTINCT s) FROM t',
  'count(DISTINCT convert(s USING utf8mb4) COLLATE utf8mb4_0900_bin)',
  { collation: true },
);

test('text made of literals says COLLATE only where case could matter', (t) => {
  const counting = (a, b) => oneLine(`SELECT count(DISTINCT if(id > 0, '${a}', '${b}')) FROM t`);
  t.regex(counting('a', 'A'), /'a' COLLATE utf8mb4_0900_bin/);
  t.notRegex(counting('high', 'low'), /COLLATE/);
  t.notRegex(oneLine("SELECT id FROM t WHERE s = 'Ab_'"), /COLLATE/);
});

test("nothing goes through the session's zone", (t) => {
  const sql = oneLine(
    `SELECT unix_timestamp(ts) AS a, timestamp_seconds(id) AS b, now() AS c, current_date() AS e
     FROM t`,
  );
  t.notRegex(sql, /unix_timestamp|from_unixtime|now\(|current_/i);
});

test('a zone with rules is refused, and an offset is added', (t) => {
  t.is(translated("SELECT from_utc_timestamp(ts, 'Asia/Tokyo') FROM t").status, 'refused');
  t.regex(oneLine("SELECT from_utc_timestamp(ts, '-03:30') FROM t"), /ts - INTERVAL 210 MINUTE/);
});
