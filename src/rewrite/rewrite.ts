import type { Query, Select } from '../ir/target-tree.js';
import { transformSelects, type ByKind } from '../ir/traverse.js';
import type { RewriteContext } from '../target/context.js';
import type { Feature } from '../target/features.js';
import type { RewritePass } from '../target/pass.js';

/** The pass that does without a feature. Whatever still uses the feature at the end is refused. */
export interface Rewrite extends RewritePass {
  readonly feature: Feature;
  readonly occursIn: ByKind<boolean>;
}

/** `summary` completes "The target has no form of its own for this, so transom ...". */
export function rewriteOf(
  feature: Feature,
  parts: Pick<Rewrite, 'summary' | 'occursIn' | 'apply'>,
): Rewrite {
  const name = feature.replace(/[A-Z]/g, '-$&').toLowerCase();
  return { name, phase: 'rewrite', feature, ...parts };
}

/** Applies a change to every query block, the innermost first. */
export function eachBlock(
  change: (select: Select, context: RewriteContext) => Query,
): Rewrite['apply'] {
  return (query, context) => transformSelects(query, (select) => change(select, context));
}
