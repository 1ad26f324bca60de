// A named change to a statement on its way to the target, or a check of it.
import type { Query } from '../ir/query.js';
import type { Statement } from '../ir/statement.js';
import type { ByKind } from '../ir/traverse.js';
import type { RewriteContext } from './context.js';
import type { Feature } from './features.js';

interface Described {
  /** In lower case with hyphens, as `--trace` and the compatibility page show it. */
  readonly name: string;
  /** Whole sentences for users: what the target lacks or gets wrong, and what transom does. */
  readonly summary: string;
  /** The feature of which it handles the uses that the target does not. */
  readonly feature?: Feature;
  /**
   * By kind, the nodes that may need it. Where there is none, the pass does not run. A pass without
   * this always runs.
   */
  readonly occursIn?: ByKind<boolean>;
}

/** Changes or refuses a query while it is still made of the catalogue's functions. */
export interface PreparePass extends Described {
  readonly phase: 'prepare';
  readonly apply: (query: Query, context: RewriteContext) => Query;
}

/** Looks over the prepared statement, to add notes or refuse. */
export interface ReviewPass extends Described {
  readonly phase: 'review';
  readonly apply: (statement: Statement, context: RewriteContext) => void;
}

/** Changes the statement once it is in the target's own words. */
export interface FinishPass extends Described {
  readonly phase: 'finish';
  readonly apply: (statement: Statement, context: RewriteContext) => Statement;
}

export type Pass = PreparePass | ReviewPass | FinishPass;

/** For `occursIn`: every node of the kind may need the pass. */
export const always = (): boolean => true;
