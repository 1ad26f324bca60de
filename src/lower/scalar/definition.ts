// What a function table is made of.
import { call } from '#ir/build';
import type { ScalarName } from '#ir/catalogue/index';
import type { Expression, SqlType } from '#ir/source-tree';
import type { CallSite, Parameter } from './call-site.js';

/** The least and the most arguments, or the one number of them. */
export type Arity = number | readonly [number, number];

export const MANY = Infinity;

export interface FunctionDefinition {
  /** An aggregate may have OVER, and a window function must. */
  readonly kind: 'scalar' | 'aggregate' | 'window';
  readonly arity: Arity;
  /** Whether IGNORE NULLS and RESPECT NULLS are allowed. */
  readonly treatsNulls?: boolean;
  /** Whether WITHIN GROUP, or ORDER BY among the arguments, is allowed. */
  readonly ordered?: boolean;
  /** May throw a DiagnosticError. */
  lower(site: CallSite): Expression;
}

/** By name, in lower case. */
export type FunctionTable = ReadonlyMap<string, FunctionDefinition>;

/** A key holds one or more names, with spaces between them. */
export type FunctionGroup = Readonly<Record<string, FunctionDefinition>>;

/** A later group overrides an earlier one. */
export function functionTable(...groups: readonly FunctionGroup[]): FunctionTable {
  return new Map(groups.flatMap((group) => [...byWord(group)]));
}

/** A map in which each key of `entries` stands for several words. */
export function byWord<Value>(entries: Readonly<Record<string, Value>>): Map<string, Value> {
  const pairs = Object.entries(entries);
  return new Map(
    pairs.flatMap(([words, value]) => words.split(/\s+/).map((word) => [word, value])),
  );
}

type Lowering = FunctionDefinition['lower'];
type Clauses = Pick<FunctionDefinition, 'treatsNulls' | 'ordered'>;

export function scalar(arity: Arity, lower: Lowering): FunctionDefinition {
  return { kind: 'scalar', arity, lower };
}

export function aggregating(arity: Arity, lower: Lowering, clauses?: Clauses): FunctionDefinition {
  return { kind: 'aggregate', arity, lower, ...clauses };
}

export function windowed(arity: Arity, lower: Lowering, clauses?: Clauses): FunctionDefinition {
  return { kind: 'window', arity, lower, ...clauses };
}

/** A function that is one catalogue entry, with the same arguments in the same order. */
export function direct(
  name: ScalarName,
  parameters: readonly Parameter[],
  result: SqlType | ((site: CallSite) => SqlType),
): FunctionDefinition {
  return scalar(parameters.length, (site) => {
    const args = parameters.map((parameter, index) => site[parameter](index));
    return call(name, args, typeof result === 'function' ? result(site) : result);
  });
}
