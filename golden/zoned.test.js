// The cases that touch instants, translated with `instants: 'zoned'` and run over zoned columns.
import test from 'ava';
import { loadCases } from './support/cases.js';
import { EMBEDDED_ENGINES } from './support/embedded.js';
import { SESSION_ZONE } from './support/tables.js';
import { emitZoned, touchesInstants, zonedDifference } from './support/zoned.js';
import { zonedTableStatements } from './support/zoned.js';

const cases = loadCases().filter(touchesInstants);

for (const target of ['duckdb', 'postgres']) {
  test.serial(`${target} gives the recorded rows over timestamptz columns`, async (t) => {
    const { query, close } = await EMBEDDED_ENGINES.get(target)();
    t.teardown(close);
    for (const statement of zonedTableStatements(target)) await query(statement);
    const faults = [];
    const taken = cases.filter(({ emitted }) => emitted.get(target)?.sql !== undefined);
    for (const golden of taken) {
      const { sql, diagnostics } = emitZoned(golden, target);
      const zone = golden.options.zone === SESSION_ZONE ? 'Europe/Berlin' : SESSION_ZONE;
      await query(`SET TimeZone = '${zone}'`);
      const fault = sql
        ? await zonedDifference(golden, sql, query).catch(({ message }) => message)
        : diagnostics.join();
      if (fault !== undefined) faults.push(`${golden.id}: ${fault}`);
    }
    t.deepEqual(faults, []);
    t.true(taken.length >= 300, `${taken.length} cases`);
  });
}
