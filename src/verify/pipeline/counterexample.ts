// A fault in a pipeline as data to show, and as a script that repeats it.
import type { Table } from '#interpret/index';
import { at } from '#interpret/value';
import type { Counterexample } from '#library/types/verify';
import { commented, listed, shown, zoneRemarks } from '../counterexample.js';
import { createStatement, insertStatements } from '../engines/engine.js';
import { keepColumns, rowsOf } from '../rows.js';
import { resultOf } from '../trial.js';
import { seedsOf } from './action.js';
import type { Pipeline } from './pipeline.js';
import type { Fault } from './search.js';
import type { Seed } from './seeds.js';

export function counterexampleOf(fault: Fault, pipeline: Pipeline): Counterexample {
  const { actions, data, judged } = fault;
  const { verdict, answer, trial } = judged;
  const { unit } = at(actions, actions.length - 1);
  const zone = unit.lowered.zone ?? 0;
  const difference = verdict.kind === 'differs' ? verdict : undefined;
  const result = difference?.expected ?? (answer ? resultOf(answer) : { columns: [], rows: [] });
  const marks = difference && trial?.comparer.marks(result, difference.actual);
  const expected = {
    ...shown(result, result.rows, zone),
    differing: marks?.expected ?? result.rows.map(() => []),
  };
  const actual = difference &&
    marks && { ...shown(result, difference.actual, zone), differing: marks.actual };
  const tables = seedsOf(actions).map((seed) => {
    const table = relevant(data.get(seed.key) as Table, seed);
    return { name: seed.table.title, ...shown(table, rowsOf(table), zone) };
  });
  const failure = verdict.kind === 'engine-fails' ? verdict.error.message : '';
  const heading = [
    ...zoneRemarks(zone, pipeline.translations),
    `From this seed, the source leaves in ${unit.target?.title ?? 'its result'}:`,
    ...listed(expected),
    ...(actual
      ? ['The translation below left:', ...listed(actual)]
      : [`The translation below failed: ${failure}`]),
  ];
  return { tables, expected, actual, script: commented(heading) + reproduction(fault, pipeline) };
}

/** The old rows of a table that is written are part of the result, with all their columns. */
function relevant(table: Table, seed: Seed): Table {
  if (seed.key !== seed.table.key) return table;
  const kept = keepColumns(table, ({ name }) => seed.read.has(name));
  return kept.columns.length > 0 ? kept : table;
}

/** All its tables have verify's own names, so it can neither clash with a real one nor fill it. */
function reproduction({ actions, data }: Fault, { translations, plan }: Pipeline): string {
  const isTemporary = plan.target.profile.temporaryTables === true;
  const seeds = seedsOf(actions).map(({ key }) => translations.copy(key, data.get(key) as Table));
  const ended = (statements: readonly string[]): string =>
    statements.map((it) => `${it};\n`).join('');
  const blocks = seeds.map((table) =>
    ended([
      createStatement(table, isTemporary ? 'CREATE TEMPORARY TABLE' : 'CREATE TABLE'),
      ...insertStatements(table, ',\n  '),
    ]),
  );
  for (const action of actions) {
    const { unit, steps, role } = action;
    const kept = steps.filter(({ kind }) => kind !== 'query' || action === actions.at(-1));
    const place = role === 'own' ? commented([`${unit.file.path}:${unit.range.line}`]) : '';
    if (kept.length > 0) blocks.push(place + ended(kept.map(({ sql }) => sql)));
  }
  if (!isTemporary) {
    const made = actions
      .flatMap(({ steps }) => steps)
      .flatMap(({ sql, names = [] }) =>
        names.map(
          (name) => [name, /^\w+ (OR REPLACE )?VIEW /.test(sql) ? 'VIEW' : 'TABLE'] as const,
        ),
      );
    const objects = new Map([...seeds.map(({ name }) => [name, 'TABLE'] as const), ...made]);
    blocks.push(
      ended([...objects].reverse().map(([name, kind]) => `DROP ${kind} IF EXISTS ${name}`)),
    );
  }
  return blocks.map((block) => `\n${block}`).join('');
}
