import type { ExpressionMap, ExpressionSet } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import type { Helpers, Reader } from '../blocks/helpers.js';

/** Where in its block an expression stands. */
export interface Surroundings {
  /** Absent where no earlier step can compute a value, as in a join condition or a lambda. */
  readonly helpers?: Helpers;
  readonly reader: Reader;
  /** After grouping: each key that is no plain column, which must be spelt the same everywhere. */
  readonly keys?: Keys;
  /** Whether grouping sets may have made a column NULL. */
  readonly groupingSets: boolean;
  /** Present where only some rows get this far, as in a branch of a CASE. */
  readonly branch?: Branch;
}

export interface Keys {
  readonly bySource: ExpressionMap<Expression>;
  readonly spelled: ExpressionSet;
}

export interface Branch {
  readonly outer: Surroundings;
  /** What an arm of a CASE tests. It is asked for only when a step must compute a value. */
  readonly test: () => Test;
  /** Whether the rows here are those that pass the test, or all the others. */
  readonly passes: boolean;
}

export interface Test {
  readonly operand?: Expression;
  readonly when: Expression;
}

/** Every field is set, so that all have one shape. */
export function inClause(
  reader: Reader,
  helpers?: Helpers,
  keys?: Keys,
  groupingSets = false,
): Surroundings {
  return { helpers, reader, keys, groupingSets, branch: undefined };
}

export function branchOf(outer: Surroundings, test: () => Test, passes: boolean): Surroundings {
  const { helpers, reader, keys, groupingSets } = outer;
  return { helpers, reader, keys, groupingSets, branch: { outer, test, passes } };
}

export function isWithin(around: Surroundings, outer: Surroundings): boolean {
  return around === outer || (around.branch !== undefined && isWithin(around.branch.outer, outer));
}

export function withoutSteps({ reader, keys, groupingSets }: Surroundings): Surroundings {
  return inClause(reader, undefined, keys, groupingSets);
}

/** Makes the test when it is first asked for, and only then. */
export function lazily(make: () => Test): () => Test {
  let made: Test | undefined;
  return () => (made ??= make());
}
