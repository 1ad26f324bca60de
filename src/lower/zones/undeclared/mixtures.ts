// Values of unknown type that meet without a conversion, which is right only for times of one kind.
import { alikeValues } from '#ir/alike-values';
import { reference } from '#ir/build';
import { outputColumns } from '#ir/inspect';
import type { Expression, Query } from '#ir/source-tree';
import { isExpression, type Node } from '#ir/traverse';
import { isInstant } from '#ir/types';
import { TIME_LIKE_NAME } from '../../scalar/casts.js';
import { isUnknown } from '../../scalar/nodes.js';
import { isNamedLike } from './uses.js';

/** The unknown values that meet a likely instant, and whose names do not say that they are one too. */
export function unlikePeersIn(node: Node): Expression[] {
  return groupsIn(node).flatMap((values) => {
    const isLikely = (it: Expression): boolean =>
      isInstant(it.type) || isNamedLike(TIME_LIKE_NAME, it);
    return values.some(isLikely) ? values.filter((it) => isUnknown(it) && !isLikely(it)) : [];
  });
}

function groupsIn(node: Node): (readonly Expression[])[] {
  if (node.kind === 'setOperation') return byPosition(node.branches.map(selectedBy));
  if (node.kind === 'subquery') return byPosition([node.operands, selectedBy(node.query)]);
  return isExpression(node) ? [alikeValues(node)] : [];
}

function selectedBy(query: Query): Expression[] {
  const items = query.kind === 'select' ? query.items : [];
  const values = new Map(
    items.flatMap((it) => (it.kind === 'star' ? [] : [[it.column, it.expression]])),
  );
  const columns = outputColumns(query);
  // After a star of unknown width, positions are unknown.
  const star = columns.findIndex(({ wildcard }) => wildcard);
  return columns
    .slice(0, star < 0 ? undefined : star)
    .map((it) => values.get(it) ?? reference(it, query.span));
}

function byPosition(rows: readonly (readonly Expression[])[]): Expression[][] {
  return (rows[0] ?? []).map((_, at) => rows.flatMap((row) => row[at] ?? []));
}
