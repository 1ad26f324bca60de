// Gives DuckDB a table's rows through its appender, since parsing an INSERT takes longer than a query.
import type { DuckDBConnection } from '@duckdb/node-api';
import type { Filler } from './loaded-tables.js';

const PLAIN_NAME = /^(?:\w+|"\w+")$/;

export function appenderOn(connection: DuckDBConnection, catalog: string): Filler {
  return {
    accepts: ({ name, texts, filled }) => !!texts && !filled && PLAIN_NAME.test(name),
    async fill({ name, texts = [] }) {
      const appender = await connection.createAppender(name.replaceAll('"', ''), 'main', catalog);
      try {
        for (const row of texts) {
          for (const text of row) {
            if (text === null) appender.appendNull();
            else appender.appendVarchar(text);
          }
          appender.endRow();
        }
        appender.flushSync();
      } finally {
        appender.closeSync();
      }
    },
  };
}
