// The cases that touch instants, translated with `instants: 'zoned'` and run over zoned columns.
import test from 'ava';
import { loadCases } from './support/cases.js';
import { EMBEDDED_ENGINES } from './support/embedded.js';
import { SESSION_ZONE } from './support/tables.js';
import { emitZoned, touchesInstants, zonedDifference } from './support/zoned.js';
import { zonedTableStatements } from './support/zoned.js';

const cases = loadCases().filter(touchesInstants);

/** Without a schema, a wrong guess at a column's type must come with a warning. */
function isWarned({ diagnostics }) {
  return diagnostics.some((it) => !it.startsWith('note'));
}

for (const target of ['duckdb', 'postgres']) {
  let engine;
  test.after.always(`close ${target}`, () => engine?.close());
  const taken = cases.filter(({ emitted }) => emitted.get(target)?.sql !== undefined);

  async function faultsOf(translations) {
    if (engine === undefined) {
      engine = await EMBEDDED_ENGINES.get(target)();
      for (const statement of zonedTableStatements(target)) await engine.query(statement);
    }
    const faults = [];
    for (const { golden, sql, diagnostics } of translations) {
      const zone = golden.options.zone === SESSION_ZONE ? 'Europe/Berlin' : SESSION_ZONE;
      await engine.query(`SET TimeZone = '${zone}'`);
      const fault = sql
        ? await zonedDifference(golden, sql, engine.query).catch(({ message }) => message)
        : diagnostics.join();
      if (fault !== undefined) faults.push(`${golden.id}: ${fault}`);
    }
    return faults;
  }

  test.serial(`${target} gives the recorded rows over timestamptz columns`, async (t) => {
    const translations = taken.map((golden) => ({ golden, ...emitZoned(golden, target) }));
    t.deepEqual(await faultsOf(translations), []);
    t.true(taken.length >= 200, `${taken.length} cases`);
  });

  test.serial(
    `${target} gives them without a schema too, unless a warning says why not`,
    async (t) => {
      const unwarned = taken
        .filter(({ options }) => options.untyped === undefined)
        .map((golden) => ({ golden, ...emitZoned(golden, target, { schema: undefined }) }))
        .filter((it) => !isWarned(it));
      t.deepEqual(await faultsOf(unwarned), []);
      t.true(unwarned.length >= 30, `${unwarned.length} cases`);
    },
  );
}
