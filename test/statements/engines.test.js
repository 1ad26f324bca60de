import { DuckDBInstance } from '@duckdb/node-api';
import { PGlite } from '@electric-sql/pglite';
import test from 'ava';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';
import { loadSqlite } from '../../src/verify/engines/sqlite.js';
import { CASES } from './cases.js';

let postgres;
let sqlite;
test.after.always(() => postgres?.close());

/** Each runs a script in an empty database, and gives the rows of its last statement. */
const ENGINES = {
  async duckdb(sql) {
    const instance = await DuckDBInstance.create();
    const connection = await instance.connect();
    try {
      return (await connection.runAndReadAll(sql)).getRows();
    } finally {
      connection.closeSync();
      instance.closeSync();
    }
  },
  async postgres(sql) {
    postgres ??= await PGlite.create();
    try {
      return (await postgres.exec(`BEGIN; ${sql}`, { rowMode: 'array' })).at(-1).rows;
    } finally {
      await postgres.exec('ROLLBACK');
    }
  },
  async sqlite(sql) {
    sqlite ??= await loadSqlite();
    const database = new sqlite.oo1.DB();
    try {
      return database.exec({ sql, rowMode: 'array', returnValue: 'resultRows' });
    } finally {
      database.close();
    }
  },
};

/** Engines give wide numbers as text or as BigInt. */
function plain(rows) {
  const isNumber = (value) => typeof value === 'bigint' || /^-?[\d.]+$/.test(value);
  return rows.map((row) => row.map((value) => (isNumber(value) ? Number(value) : value)));
}

function errorsOf({ diagnostics }) {
  return diagnostics.filter(({ severity }) => severity === 'error');
}

for (const { title, from, sql, rows, refusedOn } of CASES) {
  test.serial(`${title}: interpreter`, (t) => {
    const outcome = run(sql, { from });
    t.deepEqual(errorsOf(outcome), []);
    t.deepEqual(plain(outcome.results[0].rows), rows);
  });

  for (const [to, execute] of Object.entries(ENGINES)) {
    test.serial(`${title}: ${to}`, async (t) => {
      const translation = translate(sql, { from, to });
      if (refusedOn.includes(to)) {
        t.like(errorsOf(translation)[0], { code: 'not-on-target' });
        return;
      }
      t.deepEqual(errorsOf(translation), []);
      t.deepEqual(plain(await execute(translation.sql)), rows, translation.sql);
    });
  }
}
