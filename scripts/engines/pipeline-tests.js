// `verify --pipeline` on a real server, beside real tables that have the names of the project's.
import assert from 'node:assert/strict';
import { verifyPipeline } from '../../src/index.js';
import { nothingIsLeft } from './verify-command.js';

export const PIPELINE_TESTS = new Map(
  Object.entries({
    async 'a pipeline runs in the scratch space alone'(name, server) {
      const [source, kept] = ['arrivals', 'kept'].map((table) => `${server.schema}.${table}`);
      for (const table of [source, kept])
        await server.query(`CREATE TABLE ${table} AS SELECT 42 AS n`);
      const text = `DROP TABLE IF EXISTS ${kept};
        CREATE TABLE ${kept} AS SELECT n FROM ${source} WHERE n > 5;
        CREATE VIEW total AS SELECT max(n) AS n FROM ${kept};
        INSERT INTO ${source} SELECT n FROM total;
        ALTER TABLE ${kept} ADD COLUMN m INT;`;
      const schema = `CREATE TABLE ${source} (n INT)`;
      const options = { from: 'spark', to: name, engine: server.url, schema, rounds: 6 };
      const statuses = async (against) => {
        const files = (sql) => sql && [{ path: 'job.sql', text: sql }];
        const result = await verifyPipeline(files(text), { ...options, against: files(against) });
        return result.findings.map(({ line, status }) => `${line} ${status}`);
      };
      // Trino's memory catalog adds no column.
      const unchecked = name === 'trino' ? ['5 not-checked'] : [];
      assert.deepEqual(await statuses(), ['2 agrees', '3 agrees', '4 agrees', ...unchecked]);
      const [first] = await statuses(text.replace('n > 5', 'n >= 5'));
      assert.equal(first, '2 mismatch');
      for (const table of [source, kept])
        assert.deepEqual(await server.query(`SELECT * FROM ${table}`), [[42]]);
      await nothingIsLeft(server);
    },
  }),
);
