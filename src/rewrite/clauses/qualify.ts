import type { Expression, Select } from '../../ir/target-tree.js';
import { expressionsIn } from '../blocks/expressions.js';
import { wrapOutput } from '../blocks/wrap.js';
import { eachBlock, rewriteOf } from '../rewrite.js';

const RANKS: readonly string[] = ['rowNumber', 'rank', 'denseRank', 'ntile'];

/** QUALIFY as a WHERE over a step that computes the windows. */
export const qualify = rewriteOf('qualify', {
  summary: 'Computes the windows in a CTE, and filters that with WHERE.',
  occursIn: { select: (node) => node.qualify !== undefined },
  apply: eachBlock((select, context) =>
    select.qualify === undefined ? select : wrapOutput(select, { name: stepName(select) }, context),
  ),
});

function stepName(select: Select): string {
  const isRank = (node: Expression): boolean => node.kind === 'window' && RANKS.includes(node.name);
  return expressionsIn(select).some(isRank) ? 'ranked' : 'windowed';
}
