// The embedded engines, for whole scripts.
import { DuckDBInstance } from '@duckdb/node-api';
import { PGlite } from '@electric-sql/pglite';
import { loadSqlite } from '../../src/verify/engines/sqlite.js';

let postgres;
let sqlite;

export const closeEngines = () => postgres?.close();

/** Each runs a script in an empty database, and gives the rows of its last statement. */
export const ENGINES = {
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
export function plain(rows) {
  const isNumber = (value) => typeof value === 'bigint' || /^-?[\d.]+$/.test(value);
  return rows.map((row) => row.map((value) => (isNumber(value) ? Number(value) : value)));
}
