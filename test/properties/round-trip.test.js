import test from 'ava';
import fc from 'fast-check';
import { loadCases, sourceOptionsOf } from '../../golden/support/cases.js';
import { windowQuery } from '../differential/window-queries.js';
import { eventRows, EVENTS } from '../differential/tables.js';
import { roundTrip } from '../fuzz/round-trip.js';
import { CASES } from '../statements/cases.js';

/** The faults among the scripts, of which most must have been compared. */
function faultsIn(t, scripts) {
  const outcomes = scripts.map(({ sql, ...options }) => ({ sql, ...roundTrip(sql, options) }));
  const compared = outcomes.filter((it) => it.compared).length;
  t.true(compared > 0.7 * scripts.length, `${compared} of ${scripts.length} were compared`);
  return outcomes.filter(({ fault }) => fault !== undefined);
}

for (const hasSchema of [true, false]) {
  test(`golden cases come back from their own dialect, ${hasSchema ? 'with a' : 'with no'} schema`, (t) => {
    const scripts = loadCases().map((golden) => {
      return { sql: golden.sql, ...sourceOptionsOf(golden), hasSchema };
    });
    t.deepEqual(faultsIn(t, scripts), []);
  });
}

test('scripts that change tables come back from their own dialect', (t) => {
  t.deepEqual(faultsIn(t, CASES), []);
});

test('random window queries come back from their own dialect', (t) => {
  const columns = EVENTS.columns.map(({ name }) => name);
  const scripts = fc
    .sample(fc.tuple(windowQuery, eventRows), { seed: 1, numRuns: 500 })
    .map(([query, rows]) => ({ ...query, tables: { events: { columns, rows } } }));
  t.deepEqual(faultsIn(t, scripts), []);
});
