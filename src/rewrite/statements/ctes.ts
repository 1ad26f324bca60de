import { copy, makeTarget, select, star } from '#ir/build';
import { mapParts, partsOf } from '#ir/statement-parts';
import type { Change, Cte, Node, Query } from '#ir/target-tree';
import { isQuery, mapChildren, nodesOf } from '#ir/traverse';
import type { PassOver } from '#target';

/** Those that the nodes need, themselves or through the others. */
export function ctesReadBy(nodes: readonly Node[], ctes: readonly Cte[]): Cte[] {
  const read = new Set<number>();
  const search = (node: Node): void => nodesOf(node, 'cte').forEach(({ cteId }) => read.add(cteId));
  nodes.forEach(search);
  for (const cte of ctes.toReversed()) if (read.has(cte.id)) search(cte.query);
  return ctes.filter(({ id }) => read.has(id));
}

export const statementCtes: PassOver<Change, 'tidy'> = {
  name: 'statement-ctes',
  phase: 'tidy',
  summary: 'Where UPDATE, DELETE or MERGE cannot start with WITH, each subquery gets its own CTEs.',
  apply: (change, { target }) => withCtes(change, target.statements?.changes?.leadingWith),
};

function withCtes(statement: Change, mayLead = false): Change {
  const bare = { ...statement, ctes: [] };
  const ctes = ctesReadBy(partsOf(bare), statement.ctes);
  if (mayLead && ctes.some(({ origin }) => origin === 'author')) return { ...statement, ctes };
  const withOwn = (query: Query): Query =>
    copy(query, { ctes: [...ctesReadBy([query], ctes), ...query.ctes] });
  const visit = (node: Node): Node => {
    if (isQuery(node)) return withOwn(node);
    const cte = node.kind === 'cte' ? ctes.find(({ id }) => id === node.cteId) : undefined;
    if (node.kind !== 'cte' || cte === undefined) return mapChildren(node, visit);
    const { alias = node.name, columns, span } = node;
    const query = cte.recursive
      ? select([star(columns)], copy(node, { alias: undefined }))
      : cte.query;
    return makeTarget.derived({ query: withOwn(query), alias, columns, span });
  };
  return ctes.length === 0 ? bare : mapParts(bare, visit);
}
