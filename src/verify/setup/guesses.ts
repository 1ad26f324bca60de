// Gives a script the types that it lacks, and stand-ins for the functions that cannot be run.
import type { SqlDocument } from '#document/document';
import { asMap, forInterpreter } from '#document/read-source';
import type { FunctionSetting } from '#library/types/common';
import type { Catalog } from '#lower/catalog';
import type { LoweredStatement } from '#lower/script';
import { emitStatement } from '#rewrite/emit';
import type { Diagnostic } from '#text';
import type { Plan } from '../plan.js';
import { typeText } from '../schema/definitions.js';
import { guessSchema, type Results } from '../schema/index.js';
import { withStandIns } from '../stand-ins/index.js';
import type { StandIns } from '../stand-ins/stand-ins.js';
import type { Site } from '../stand-ins/translation.js';

export interface Guesses {
  readonly catalog: Catalog;
  readonly typed: readonly LoweredStatement[];
  readonly standIns: StandIns;
  readonly inferredSchema?: string;
}

/** `known` are the tables that need no guess, and `asWritten` is what will be translated. */
export function guessTheRest(
  document: SqlDocument,
  known: Catalog,
  asWritten: readonly LoweredStatement[],
  plain: (document: SqlDocument) => LoweredStatement[],
  plan: Plan,
): Guesses {
  const { dialect } = document;
  const lower = (schema: Catalog, results: Results): LoweredStatement[] =>
    plain(document.withOptions({ functions: withResults(plan, results), schema }));
  const warnings = (): Diagnostic[] => asWritten.flatMap((it) => warningsOf(it, plan));
  const { catalog, results, typed, sql } = guessSchema({
    dialect,
    catalog: known,
    lower,
    warnings,
  });

  const created = document.syntax.statements.flatMap((statement) =>
    statement.kind === 'create-function' ? statement.name.parts.map((it) => it.text).join('.') : [],
  );
  const own = new Set([...created, ...asMap(plan.functions).keys()].map((it) => it.toLowerCase()));
  const originOf = (name: string): Site['origin'] =>
    own.has(name) ? 'user' : dialect.scalars.functions.has(name) ? 'built-in' : 'unknown';
  return { catalog, inferredSchema: sql, ...withStandIns({ typed, results, originOf }, plan) };
}

/** The configuration's functions, as if it also said what each unknown one returns. */
export function withResults(plan: Plan, results: Results): Map<string, FunctionSetting> {
  const settings = new Map<string, FunctionSetting>();
  for (const [name, it] of asMap(forInterpreter(plan).functions))
    settings.set(name.toLowerCase(), it);
  for (const [name, { type }] of results) {
    settings.set(name, { ...settings.get(name), returns: typeText(type) });
  }
  return settings;
}

export function warningsOf(
  { statement, diagnostics, zone }: LoweredStatement,
  plan: Plan,
): Diagnostic[] {
  if (statement === undefined || plan.against !== undefined) return [...diagnostics];
  const { target, collation, approximateDecimals } = plan;
  const emitted = emitStatement(statement, target, { collation, approximateDecimals, zone });
  return [...diagnostics, ...emitted.diagnostics];
}
