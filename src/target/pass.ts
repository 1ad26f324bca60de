// A named change to a statement on its way to the target, or a check of it.
import type { Query, Statement } from '#ir/target-tree';
import type { ByKind } from '#ir/traverse';
import type { RewriteContext } from './context.js';
import type { Feature } from './features.js';

/** In the order in which they run. `docs/architecture.md` says what each is for. */
export type PassPhase =
  'statement' | 'rewrite' | 'prepare' | 'review' | 'spell' | 'tidy' | 'finish' | 'check';

export interface PassDescription<Phase extends PassPhase = PassPhase> {
  /** In lower case with hyphens, as `--trace` and the compatibility page show it. */
  readonly name: string;
  readonly phase: Phase;
  /** Whole sentences for users: what the target lacks or gets wrong, and what transom does. */
  readonly summary: string;
  /** The feature of which it handles some or all uses. */
  readonly feature?: Feature;
  /**
   * By kind, the nodes that may need it. Where there is none, the pass does not run. A pass without
   * this always runs.
   */
  readonly occursIn?: ByKind<boolean>;
}

export interface PassOver<
  Subject,
  Phase extends PassPhase,
  Context = RewriteContext,
> extends PassDescription<Phase> {
  readonly apply: (subject: Subject, context: Context) => Subject;
}

/** Shared by the targets, which choose it through their features and other declarations. */
export type RewritePass = PassOver<Query, 'rewrite'>;

/** Changes or refuses a query while it is still made of the catalogue's functions. */
export type PreparePass = PassOver<Query, 'prepare'>;

/** Looks over a statement, to add notes or refuse. */
export interface ReviewPass extends PassDescription<'review' | 'check'> {
  readonly apply: (statement: Statement, context: RewriteContext) => void;
}

/** Changes the statement once it is in the target's own words. */
export type FinishPass = PassOver<Statement, 'finish'>;

/** The passes that a target may have of its own. */
export type Pass = PreparePass | ReviewPass | FinishPass;

/** For `occursIn`: every node of the kind may need the pass. */
export const always = (): boolean => true;
