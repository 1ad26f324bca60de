import type { Kind, NodesByKind } from '#ir/nodes';
import type { Expression, Node, Phase, Query, Select, WindowCall } from '#ir/target-tree';
import { transformKinds, transformSelects, type ByKind } from '#ir/traverse';
import type { Feature, RewriteContext, RewritePass } from '#target';
import { rewriteClauses, type Helpers } from './blocks/helpers.js';

/** The pass that does without a feature. Whatever still uses the feature at the end is refused. */
export interface Rewrite extends RewritePass {
  readonly feature: Feature;
  readonly occursIn: ByKind<boolean>;
}

/** The working part of a pass. */
type Work = Pick<Rewrite, 'occursIn' | 'apply'>;

/** `summary` completes "The target has no form of its own for this, so transom ...". */
export function rewriteOf(feature: Feature, parts: Pick<Rewrite, 'summary'> & Work): Rewrite {
  const name = feature.replace(/[A-Z]/g, '-$&').toLowerCase();
  return { name, phase: 'rewrite', feature, ...parts };
}

/** Applies a change to every query block, the innermost first. */
export function eachBlock(
  change: (select: Select, context: RewriteContext) => Query,
): Rewrite['apply'] {
  return (query, context) => transformSelects(query, (select) => change(select, context));
}

export type NodeOf<K extends Kind> = NodesByKind<Phase>[K];
export type Tests<K extends Kind> = { readonly [Each in K]: (node: NodeOf<Each>) => boolean };

/** Changes each node that passes the test for its kind, children first. */
export function eachNode<K extends Kind>(
  occursIn: Tests<K>,
  change: (node: NodeOf<K>, context: RewriteContext) => Node,
): Work {
  const kinds = Object.keys(occursIn);
  const apply: Work['apply'] = (query, context) => {
    const visit = (node: NodeOf<K>): Node =>
      occursIn[node.kind as K](node) ? change(node, context) : node;
    return transformKinds(query, Object.fromEntries(kinds.map((kind) => [kind, visit])));
  };
  return { occursIn, apply };
}

/** The same for window calls whose replacements need columns that an earlier step computes. */
export function eachWindowCall(
  needsChange: (window: WindowCall) => boolean,
  change: (window: WindowCall, helpers: Helpers, context: RewriteContext) => Expression,
): Work {
  return {
    occursIn: { window: needsChange },
    apply: eachBlock((select, context) =>
      rewriteClauses(select, context, (node, helpers) =>
        node.kind === 'window' && needsChange(node) ? change(node, helpers, context) : node,
      ),
    ),
  };
}
