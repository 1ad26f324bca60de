// In SQLite a CTE's name holds throughout its WITH clause: in its own query, and in earlier ones.
import type { Query } from '../../../../src/ir/query.js';
import { isQuery, transform, walk } from '../../../../src/ir/traverse.js';
import type { RewriteContext } from '../../../../src/target/context.js';

/** Renames each CTE that would hide a table, or another CTE, from the queries before its end. */
export function withDistinctCteNames(query: Query, context: RewriteContext): Query {
  const newNames = new Map<number, string>();
  walk(query, (node) => {
    const read = new Set<string>();
    for (const cte of isQuery(node) ? node.ctes : []) {
      walk(cte.query, (inner) => {
        const isBare = inner.kind === 'table' && inner.name.parts.length === 1;
        if (isBare) read.add(inner.name.parts[0]?.text.toLowerCase() ?? '');
        if (inner.kind === 'cte' && inner.cteId !== cte.id) read.add(inner.name.toLowerCase());
        return true;
      });
      if (read.has(cte.name.toLowerCase())) newNames.set(cte.id, context.freshName(cte.name));
    }
    return true;
  });
  if (newNames.size === 0) return query;
  return transform(query, (node) => {
    if (node.kind === 'cte') return { ...node, name: newNames.get(node.cteId) ?? node.name };
    if (!isQuery(node)) return node;
    return {
      ...node,
      ctes: node.ctes.map((it) => ({ ...it, name: newNames.get(it.id) ?? it.name })),
    };
  });
}
