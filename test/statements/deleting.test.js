// A translation deletes no more than its source, or it warns.
import test from 'ava';
import { translate } from '../../src/translate/index.js';

/** The SQL on one line, and then the codes of the warnings and errors. */
function outcome(text, to, from = 'databricks') {
  const { sql, diagnostics } = translate(text, { from, to, schema: 'CREATE TABLE kept (a INT)' });
  const faults = diagnostics.filter(({ severity }) => severity !== 'note');
  return [sql?.replace(/\s+/g, ' ').trim(), ...faults.map(({ code }) => code)];
}

const faults = (...given) => outcome(...given).slice(1);

test('DROP SCHEMA warns where the tables would go without CASCADE', (t) => {
  for (const text of ['DROP SCHEMA s RESTRICT', 'DROP DATABASE s']) {
    t.deepEqual(outcome(text, 'snowflake'), ['DROP SCHEMA s RESTRICT', 'drops-tables']);
    t.deepEqual(outcome(text, 'mysql'), ['DROP SCHEMA s', 'drops-tables']);
    for (const to of ['duckdb', 'postgres', 'trino', 'bigquery', 'spark', 'databricks']) {
      t.deepEqual(outcome(text, to), ['DROP SCHEMA s']);
    }
  }
  t.deepEqual(outcome('DROP SCHEMA s CASCADE', 'snowflake'), ['DROP SCHEMA s CASCADE']);
});

test('DROP SCHEMA warns where it may reach another catalog', (t) => {
  const text = 'DROP SCHEMA dev.s CASCADE';
  t.deepEqual(outcome(text, 'postgres'), ['DROP SCHEMA s CASCADE', 'drops-tables']);
  t.deepEqual(outcome(text, 'duckdb'), [text]);
});

test('DROP TABLE warns where the source would leave the rows', (t) => {
  t.deepEqual(faults('DROP TABLE kept', 'postgres', 'flink'), ['drops-rows']);
  t.deepEqual(faults('DROP TABLE kept', 'flink', 'flink'), []);
  t.deepEqual(faults('DROP TABLE kept', 'postgres'), []);
  for (const place of ["LOCATION '/x'", "OPTIONS (header true, path '/x')"]) {
    const text = `CREATE TABLE e (a INT) USING csv ${place}; DROP TABLE e`;
    t.deepEqual(faults(text, 'spark'), ['drops-rows']);
    t.deepEqual(faults(text, 'databricks'), []);
  }
});

test('DROP TEMPORARY reaches no lasting table, or warns', (t) => {
  const dropped = (to) => outcome('DROP TEMPORARY TABLE IF EXISTS t', to, 'flink');
  t.deepEqual(dropped('postgres'), ['DROP TABLE IF EXISTS pg_temp.t']);
  t.deepEqual(dropped('bigquery'), ['DROP TABLE IF EXISTS _SESSION.t']);
  t.deepEqual(dropped('flink'), ['DROP TEMPORARY TABLE IF EXISTS t']);
  for (const to of ['mysql', 'trino', 'snowflake', 'spark']) {
    t.deepEqual(dropped(to), ['DROP TABLE IF EXISTS t', 'reaches-lasting']);
  }
  t.deepEqual(outcome('DROP VIEW global_temp.v', 'postgres'), ['DROP VIEW pg_temp.v']);
});

test('the temporary view that a script made is dropped as such', (t) => {
  const text = 'CREATE TEMP VIEW v AS SELECT 1 AS a; DROP VIEW v';
  t.regex(outcome(text, 'flink')[0], /DROP TEMPORARY VIEW v$/);
  t.deepEqual(faults(text, 'snowflake'), []);
});

test('a temporary object that becomes a lasting one warns where it may replace another', (t) => {
  const table = 'CREATE OR REPLACE TEMP TABLE t AS SELECT 1 AS a';
  t.regex(outcome(table, 'postgres')[0], /^DROP TABLE IF EXISTS pg_temp\.t;/);
  for (const to of ['mysql', 'trino', 'spark']) {
    t.deepEqual(faults(table, to), ['reaches-lasting']);
  }
  t.deepEqual(outcome(table, 'databricks'), [table]);
  const view = (name) => `CREATE OR REPLACE TEMP VIEW ${name} AS SELECT a FROM input`;
  t.deepEqual(faults(view('kept'), 'bigquery'), ['reaches-lasting']);
  t.deepEqual(faults(view('input'), 'bigquery'), ['reaches-lasting']);
  t.deepEqual(faults(view('v'), 'bigquery'), []);
  t.deepEqual(faults('DECLARE n INT = 1', 'trino'), []);
});

test('TRUNCATE of a partition without its value is refused, as Spark refuses it', (t) => {
  t.deepEqual(faults('TRUNCATE TABLE kept PARTITION (a)', 'duckdb'), ['missing-partition-value']);
});

test('a Hive table keeps its other partitions where it stops being one', (t) => {
  const text = `CREATE TABLE h (a INT) PARTITIONED BY (p INT) STORED AS orc;
    INSERT OVERWRITE h SELECT 1, 2`;
  t.regex(outcome(text, 'spark')[0], /DELETE FROM h WHERE EXISTS/);
  t.regex(outcome(text, 'databricks')[0], /INSERT OVERWRITE h/);
});

test('a MERGE that deletes every match does so where the target allows a row one match', (t) => {
  const text = 'MERGE INTO kept USING s ON kept.a = s.a WHEN MATCHED THEN DELETE';
  for (const to of ['duckdb', 'postgres', 'trino']) {
    t.regex(outcome(text, to).join(), /^DELETE FROM kept WHERE EXISTS \(.*\)$/);
    t.deepEqual(faults(`${text} WHEN NOT MATCHED THEN INSERT (a) VALUES (s.a)`, to), [
      'assumed-one-match',
    ]);
  }
  t.regex(outcome(text, 'snowflake').join(), /^MERGE .* DELETE$/);
});
