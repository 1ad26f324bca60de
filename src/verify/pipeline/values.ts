// One value for each placeholder of a project.
import { asMap } from '#document/read-source';
import type { Assumption } from '#library/types/verify';
import type { Catalog, Declaration } from '#lower/catalog';
import { examplesIn } from '../setup/values/examples.js';
import { readWithValues } from '../setup/values/index.js';
import type { Script } from './scripts.js';

/**
 * The first file to use a placeholder chooses its value, which also goes into the names of `tables`.
 * But every job has its own `${destination_table}`, so a table that a file's header names stays its own.
 */
export function chooseValues(
  scripts: readonly Script[],
  declared: Catalog,
  tables: readonly Declaration[],
): Assumption[] {
  const chosen: Assumption[] = [];
  const forTables = new Set<string>();
  for (const script of scripts) {
    const { path, text, plan } = script;
    const shared = variablesFor(script, chosen);
    for (const [name, value] of examplesIn(text)) {
      const isOwn = forTables.has(name) && shared.get(name) !== value;
      if (isOwn) chosen.push({ kind: 'variable', name, value, path });
    }
    const variables = variablesFor(script, chosen);
    const { madeUp } = readWithValues(text, { ...plan, schema: declared, variables }).plan;
    if (madeUp === undefined) continue;
    chosen.push(...madeUp.assumptions);
    for (const name of madeUp.tables) forTables.add(name);
    for (const table of tables) {
      const name = madeUp.pasteInto(table.path.join('.'));
      if (name === table.path.join('.')) continue;
      declared.declare({ ...table, path: name.split('.'), key: name.toLowerCase() });
    }
  }
  return chosen;
}

/** The user's values, and then those that were chosen. */
export function variablesFor(
  { path, plan }: Script,
  chosen: readonly Assumption[],
): ReadonlyMap<string, string> {
  const given = asMap(plan.variables);
  const own = chosen.filter((it) => it.path === undefined || it.path === path);
  if (own.length === 0) return given;
  const values = new Map(own.map(({ name, value }) => [name, value]));
  // The command watches which of its own are asked for.
  const get = (name: string): string | undefined => given.get(name) ?? values.get(name);
  return Object.assign(new Map([...values, ...given]), { get });
}
