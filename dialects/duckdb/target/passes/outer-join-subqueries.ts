import { isAmong, relationColumns } from '../../../../src/ir/outputs.js';
import type { Join } from '../../../../src/ir/query.js';
import { innerNodesOf } from '../../../../src/ir/statement-parts.js';
import type { Statement } from '../../../../src/ir/statement.js';
import { contains } from '../../../../src/ir/traverse.js';
import { usedColumns } from '../../../../src/rewrite/blocks/columns.js';
import type { Site } from '../../../../src/target/target.js';

/** DuckDB cannot plan a subquery that reads the left side in the condition of an outer join. */
function hasUnplannableCondition(join: Join): boolean {
  return join.steps.some(({ type, on }, index) => {
    if (on === undefined || type === 'inner' || !contains(on, ({ kind }) => kind === 'subquery'))
      return false;
    const left = new Set(relationColumns({ ...join, steps: join.steps.slice(0, index) }));
    return contains(
      on,
      (node) => node.kind === 'subquery' && [...usedColumns(node)].some((it) => isAmong(it, left)),
    );
  });
}

export function review(statement: Statement, site: Site<Statement>): void {
  if (innerNodesOf(statement).some((it) => it.kind === 'join' && hasUnplannableCondition(it))) {
    site.refuse(
      'a subquery that reads the left side in the condition of an outer join',
      'Compute it as a column of the left side first, in a CTE.',
    );
  }
}
