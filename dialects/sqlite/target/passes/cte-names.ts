import { copy } from '#ir/build';
import type { Query } from '#ir/target-tree';
import { nodesOf, transformKinds } from '#ir/traverse';
import type { Pass } from '#target';

export const cteNames: Pass = {
  name: 'cte-names',
  summary:
    "In SQLite a CTE's name holds throughout its WITH clause, even in its own query and in earlier ones. A CTE that would hide a table or another CTE in this way is renamed.",
  phase: 'prepare',
  occursIn: { select: ({ ctes }) => ctes.length > 0, setOperation: ({ ctes }) => ctes.length > 0 },
  apply(query, context) {
    const newNames = new Map<number, string>();
    for (const { ctes } of nodesOf(query, 'select', 'setOperation')) {
      const read = new Set<string>();
      for (const cte of ctes) {
        for (const inner of nodesOf(cte.query, 'table', 'cte')) {
          const isBare = inner.kind === 'table' && inner.name.parts.length === 1;
          if (isBare) read.add(inner.name.parts[0]?.text.toLowerCase() ?? '');
          if (inner.kind === 'cte' && inner.cteId !== cte.id) read.add(inner.name.toLowerCase());
        }
        if (read.has(cte.name.toLowerCase())) newNames.set(cte.id, context.freshName(cte.name));
      }
    }
    if (newNames.size === 0) return query;
    const renamed = (node: Query): Query =>
      copy(node, {
        ctes: node.ctes.map((it) => ({ ...it, name: newNames.get(it.id) ?? it.name })),
      });
    return transformKinds(query, {
      cte: (node) => copy(node, { name: newNames.get(node.cteId) ?? node.name }),
      select: renamed,
      setOperation: renamed,
    });
  },
};
