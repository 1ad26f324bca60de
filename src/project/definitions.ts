// Picks out the tables and views that the input files define, for the other files to read.
import { isReset } from '#document/zone-statements';
import type { CreateTable, CreateView, Script, Statement } from '#syntax/tree/index';

/** A cheap test that saves parsing most files twice. */
export function mayDefineTables(text: string): boolean {
  return /\b(?:create|alter|apply|auto)\s/i.test(text);
}

export function isDefinition(statement: Statement): statement is CreateTable | CreateView {
  return statement.kind === 'create-table' || statement.kind === 'create-view';
}

const SHARED: ReadonlySet<Statement['kind']> = new Set([
  ...(['create-table', 'create-view', 'create-function', 'alter', 'flow'] as const),
  // These say in which schema and time zone the others are read.
  ...(['use', 'set'] as const),
]);

/** The part of a script that other files need. */
export function definitionsIn({ statements }: Script): Script {
  const shared = statements.filter(
    (it) => SHARED.has(it.kind) || it.zoneBefore !== undefined || isReset(it),
  );
  return { statements: shared, comments: [], diagnostics: [] };
}
