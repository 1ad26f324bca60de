import type { Column } from '../../ir/column.js';
import type { Expression, WindowSpec } from '../../ir/expression.js';
import type { Query } from '../../ir/query.js';
import type * as syntax from '../../syntax/tree/index.js';
import type { Diagnostics } from '../../text/diagnostic.js';
import type { ScalarRules } from './rules.js';

export type { ScalarRules };

/** All that types, casts and operators need: nothing of the query around them. */
export interface TypingContext {
  readonly rules: ScalarRules;
  readonly diagnostics: Diagnostics;
  /** False makes casts, division by zero and element access give NULL where they would fail. */
  readonly ansi: boolean;
  /** The values of placeholders, by name. */
  readonly variables?: ReadonlyMap<string, string>;
}

/**
 * The query around an expression. Every callback reports its own errors and still returns something
 * (`invalid(span)` will do), so that lowering goes on. Where an aggregate or a window function may
 * stand, and what may nest in what, is for the query to check on the IR that it gets back.
 */
export interface ScalarContext extends TypingContext {
  /** A column or a lambda's parameter, with any further parts read by `fieldOf`. */
  resolveName(node: syntax.Column): Expression;
  /** The columns of a star among a call's arguments, as in `struct(*)`. Not for `count(*)`. */
  expandStar(node: syntax.Star): readonly Expression[];
  lowerSubquery(node: syntax.Query): Query;
  lowerWindow(node: syntax.WindowSpec): WindowSpec;
  /** The context of a lambda's body, in which these parameters hide columns of their names. */
  withParameters(parameters: readonly Column[]): ScalarContext;
  /** The context of an aggregate's arguments and FILTER, if names resolve differently there. */
  insideAggregate?(): ScalarContext;
  /**
   * A first look at every call, before its arguments are lowered: for time windows, generators and
   * the user's own functions. Undefined leaves the call to the source's function table.
   */
  interceptCall(node: syntax.Call, builtInName: string): Expression | undefined;
}
