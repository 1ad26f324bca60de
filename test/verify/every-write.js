// What must hold of writes on each engine, embedded or not. `npm run test:engines` runs these on servers too.
import assert from 'node:assert/strict';

export const SHOP = `
  CREATE TABLE shop.stock (sku INT, qty INT, site STRING) USING delta PARTITIONED BY (site);
  CREATE TABLE shop.moves (sku INT, qty INT, site STRING);
  CREATE TABLE shop.notes (
    sku INT NOT NULL, body STRING DEFAULT 'none', twice BIGINT GENERATED ALWAYS AS (sku % 100 * 2L)
  );`;
const KEYED = `
  CREATE TABLE totals (site STRING, n BIGINT, PRIMARY KEY (site) NOT ENFORCED);
  CREATE TABLE moves (site STRING NOT NULL, qty INT);`;

export const MERGE = `MERGE INTO shop.stock t USING shop.moves s ON t.sku = s.sku
  WHEN MATCHED AND s.qty = 0 THEN DELETE
  WHEN MATCHED THEN UPDATE SET *
  WHEN NOT MATCHED THEN INSERT *
  WHEN NOT MATCHED BY SOURCE AND t.qty < 0 THEN UPDATE SET qty = 0`;
const CHANGES = [
  [MERGE],
  ['UPDATE shop.stock SET qty = qty % 7, sku = qty WHERE site IN (SELECT site FROM shop.moves)'],
  ['DELETE FROM shop.stock WHERE qty < (SELECT max(qty) FROM shop.stock)'],
  ['INSERT INTO totals SELECT site, COUNT(*) FROM moves GROUP BY site', 'flink', KEYED],
];
const PARTLY_OVERWRITTEN = [
  "INSERT OVERWRITE shop.stock PARTITION (site = 'a') SELECT sku, qty FROM shop.moves",
  'SET spark.sql.sources.partitionOverwriteMode = dynamic; INSERT OVERWRITE shop.stock SELECT * FROM shop.moves',
  'INSERT INTO shop.stock REPLACE WHERE qty > 5 SELECT * FROM shop.moves WHERE qty > 5',
];
export const OVERWRITE = 'INSERT OVERWRITE shop.stock SELECT * FROM shop.moves';

const RESTOCK = `MERGE INTO shop.stock t USING shop.moves s ON t.sku = s.sku
  WHEN MATCHED THEN UPDATE SET qty = t.qty % 9 - s.qty % 9 WHEN NOT MATCHED THEN INSERT *`;
const SOLD = 'DELETE FROM shop.stock WHERE sku IN (SELECT sku FROM shop.moves)';
const NEW_ROWS = 'INSERT INTO shop.stock SELECT * FROM shop.moves';
const UNMATCHED = `${NEW_ROWS} s WHERE NOT EXISTS (SELECT 1 FROM shop.stock t WHERE t.sku = s.sku)`;
const ON_CONFLICT = `${NEW_ROWS} WHERE TRUE
  ON CONFLICT (sku) DO UPDATE SET qty = stock.qty % 9 - excluded.qty % 9, site = stock.site`;
const USING = 'DELETE FROM shop.stock USING shop.moves m WHERE shop.stock.sku = m.sku';
/** By the start of an engine's title: right translations in forms that not every engine has. */
const OWN_FORMS = {
  DuckDB: [
    [RESTOCK, ON_CONFLICT],
    [SOLD, USING],
  ],
  SQLite: [[RESTOCK, ON_CONFLICT]],
  PostgreSQL: [
    [RESTOCK, ON_CONFLICT],
    [SOLD, USING],
    [
      RESTOCK,
      `WITH changed AS (
        UPDATE shop.stock t SET qty = t.qty % 9 - s.qty % 9 FROM shop.moves s WHERE t.sku = s.sku
        RETURNING t.sku, t.qty
      ) ${NEW_ROWS} s WHERE NOT EXISTS (SELECT 1 FROM changed WHERE changed.sku = s.sku)`,
    ],
  ],
  MySQL: [
    [
      RESTOCK,
      `${NEW_ROWS} s ON DUPLICATE KEY UPDATE qty = stock.qty % 9 - s.qty % 9, site = stock.site`,
    ],
    [
      RESTOCK,
      `UPDATE shop.moves s JOIN shop.stock t ON t.sku = s.sku SET t.qty = t.qty % 9 - s.qty % 9; ${UNMATCHED}`,
    ],
    [SOLD, 'DELETE t FROM shop.moves JOIN shop.stock t USING (sku)'],
    [SOLD, 'DELETE FROM shop.stock USING shop.stock JOIN shop.moves USING (sku)'],
    [
      OVERWRITE,
      `CREATE TABLE shop.fresh LIKE shop.stock; INSERT shop.fresh SELECT * FROM shop.moves;
       RENAME TABLE shop.stock TO shop.stale, shop.fresh TO shop.stock; DROP TABLE shop.stale`,
    ],
    [
      OVERWRITE,
      `CREATE TEMPORARY TABLE held SELECT * FROM shop.moves; TRUNCATE shop.stock;
       REPLACE shop.stock SELECT * FROM held`,
    ],
  ],
};

/** Trino's memory catalog changes no rows. */
const onlyAppends = ({ engine }) => engine?.startsWith('Trino');

function assertFinding({ status, codes, diagnostics }, ...expected) {
  assert.deepEqual([status, ...codes], expected, JSON.stringify(diagnostics));
}

/** Each takes the `check` of support.js. */
export const WRITE_TESTS = new Map(
  Object.entries({
    async 'a write leaves the table that the source leaves'(check) {
      for (const [source, from = 'databricks', schema = SHOP] of CHANGES) {
        const found = await check(source, { from, schema });
        if (onlyAppends(found) && from === 'flink') assertFinding(found, 'agrees', 'only-new-rows');
        else if (onlyAppends(found)) assertFinding(found, 'not-checked', 'engine-cannot-write');
        else assertFinding(found, 'agrees');
      }
    },

    async 'a write that empties or overwrites a table, or leaves columns to it, agrees'(check) {
      for (const source of [
        'TRUNCATE TABLE shop.stock',
        'INSERT OVERWRITE shop.stock SELECT * FROM shop.stock WHERE qty > 0',
        'INSERT INTO shop.notes (sku) SELECT sku FROM shop.moves WHERE sku IS NOT NULL',
      ]) {
        assertFinding(await check(source, { schema: SHOP }), 'agrees');
      }
      for (const source of PARTLY_OVERWRITTEN) {
        const found = await check(source, { schema: SHOP });
        assertFinding(found, 'agrees', ...(onlyAppends(found) ? ['only-new-rows'] : []));
      }
    },

    async "a write may take the engine's own forms"(check) {
      const { engine } = await check('SELECT 1 AS v');
      for (const [source, against] of OWN_FORMS[engine.split(' ')[0]] ?? []) {
        const { status, diagnostics } = await check(source, { schema: SHOP, against, rounds: 8 });
        assert.equal(status, 'agrees', `${against}: ${JSON.stringify(diagnostics)}`);
      }
    },

    async 'a write that no longer overwrites is shrunk and named'(check) {
      const against = 'INSERT INTO shop.stock SELECT * FROM shop.moves';
      const found = await check(OVERWRITE, { schema: SHOP, against });
      assertFinding(found, 'mismatch', 'mismatch', 'kept-rows', 'paired-with');
      const { written, tables, expected, actual } = found.counterexample;
      assert.equal(written, 'shop.stock');
      const before = tables.find(({ name }) => name === written).rows;
      assert.equal(before.length, 1);
      assert.deepEqual([expected.rows, actual.rows], [[], before]);
    },

    async 'a write may make the table anew and swap it in'(check) {
      const against = `BEGIN;
        CREATE TABLE shop.fresh AS SELECT site, qty, sku FROM shop.moves;
        ALTER TABLE shop.stock RENAME TO stale;
        ALTER TABLE shop.fresh RENAME TO stock;
        DROP TABLE stale;
        COMMIT`;
      assertFinding(await check(OVERWRITE, { schema: SHOP, against }), 'agrees');
    },

    async 'a write that also changes a table which the source only reads is caught'(check) {
      const against = 'DELETE FROM stock; INSERT INTO stock SELECT * FROM moves; DELETE FROM moves';
      const found = await check(OVERWRITE, { schema: SHOP, against });
      assertFinding(found, 'mismatch', 'changes-other-table', 'paired-with');
      assert.equal(found.counterexample.written, 'shop.moves');
    },
  }),
);
