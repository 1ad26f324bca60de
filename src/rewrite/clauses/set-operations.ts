import {
  ascending,
  copy,
  derived,
  item,
  reference,
  select,
  star,
  windowCall,
  windowSpec,
} from '#ir/build';
import { copyColumn, newColumn } from '#ir/column';
import { isCompoundBranch } from '#ir/inspect';
import type { Query, SetOperation } from '#ir/target-tree';
import { BIGINT } from '#ir/types';
import type { RewriteContext } from '#target';
import { eachNode, rewriteOf } from '../rewrite.js';

function asSubquery(branch: Query): Query {
  const from = derived(branch);
  return isCompoundBranch(branch) ? select([star(from.columns)], from) : branch;
}

export const nestedSetOperation = rewriteOf('nestedSetOperation', {
  summary: 'Makes the branch a subquery.',
  ...eachNode({ setOperation: ({ branches }) => branches.some(isCompoundBranch) }, (node) =>
    copy(node, { branches: node.branches.map(asSubquery) }),
  ),
});

/** Numbering the copies of each row makes them distinct, and then the plain operation serves. */
export const intersectAll = rewriteOf('intersectAll', {
  summary: 'Numbers the copies of each row first.',
  ...eachNode(
    { setOperation: (node) => node.all && node.operator !== 'union' },
    withCopiesNumbered,
  ),
});

function withCopiesNumbered(query: SetOperation, context: RewriteContext): Query {
  const { branches, columns, ctes, orderBy, limit, offset, span } = query;
  if (columns.some(({ wildcard }) => wildcard)) return query;
  const bare = copy(query, { ctes: [], orderBy: [], limit: undefined, offset: undefined });
  const name = context.freshName('copy_number');
  const numbered = (branch: Query): Query => {
    const from = copy(derived(branch), { stepName: 'compared' });
    const keys = from.columns.map((column) => reference(column));
    const over = windowSpec(keys, keys.slice(0, 1).map(ascending));
    const number = item(name, windowCall('rowNumber', [], over, BIGINT));
    return select([star(from.columns), number], from);
  };
  // Each further branch takes copies from what is left, which must be numbered afresh.
  const result = branches.reduce((left, right, index) => {
    const own = index === branches.length - 1 ? columns : columns.map((it) => copyColumn(it));
    const inner = [...own.map((it) => copyColumn(it)), newColumn(name, BIGINT, false)];
    const pair = [numbered(left), numbered(right)];
    const operation = copy(bare, { all: false, branches: pair, columns: inner });
    const from = copy(derived(operation), { columns: [...own, newColumn(name, BIGINT, false)] });
    return select([star(own)], copy(from, { stepName: 'kept' }));
  });
  return copy(result, { ctes, orderBy, limit, offset, span });
}
