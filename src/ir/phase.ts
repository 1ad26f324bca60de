// The IR has two phases, and its types take the phase as a parameter. Lowering gives `Lowered`
// trees, which say what the source means. The passes turn them into the wider trees of
// `target-tree.ts`, which may also hold what only a target says.
import type { TargetPhase } from './target-tree.js';

/** Either phase: a lowered tree is a target tree that has nothing of the target's yet. */
export type Phase = TargetPhase;

/** Has none of the target's kinds of node, and can set none of its fields. */
export type Lowered = {
  readonly [Part in keyof Phase]: Part extends
    'expression' | 'relation' | 'functionName' | 'statement'
    ? never
    : { readonly [Field in keyof Phase[Part]]?: never };
};

/** Who made a part. Whatever changes the SQL goes by this, and never by a part's span. */
export type Origin = 'author' | 'transom';

/**
 * What every node has. Neither a literal nor a spread has the private member, so a node can come
 * only from `make` or `copy` in `nodes.ts`.
 */
export declare class Constructed<P extends Phase> {
  private readonly phase: P;
  /** Known once `facts.ts` has been asked, and 0 until then. */
  cachedKinds: number;
  cachedSize: number;
}
