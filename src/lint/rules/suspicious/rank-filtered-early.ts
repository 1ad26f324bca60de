import type { Expression, Select } from '#ir/source-tree';
import { contains, walk } from '#ir/traverse';
import { RANKS } from '../../analysis/values.js';
import type { Rule } from '../../rule.js';

export const rankFilteredEarly: Rule = {
  name: 'rank-filtered-early',
  group: 'suspicious',
  summary: 'WHERE names the alias of a rank that the same SELECT computes.',
  reason: `WHERE takes effect before window functions, and does not see their aliases. So the
    query fails, unless its input happens to have a column of that name, and then it
    filters on that one. Where the input is declared, this is an unknown-column.`,
  example: {
    from: 'databricks',
    bad: `SELECT id, row_number() OVER (PARTITION BY usr ORDER BY id) AS n
FROM visits WHERE n = 1`,
    good: `SELECT id, row_number() OVER (PARTITION BY usr ORDER BY id) AS n
FROM visits QUALIFY n = 1`,
  },
  *find({ blocks }) {
    for (const block of blocks) {
      for (const use of earlyUses(block)) {
        yield {
          span: use.span,
          message: 'WHERE cannot see the rank of this name, which is computed after it.',
          help: 'Filter in an outer query or with QUALIFY.',
        };
      }
    }
  },
};

function earlyUses({ items, where }: Select): Expression[] {
  const aliases = items.flatMap((item) => {
    if (item.kind !== 'expression' || item.expression.kind !== 'window') return [];
    const alias = item.column.name.toLowerCase();
    // In `rank() OVER (ORDER BY position) AS position`, the input does have that column.
    const isInput = contains(item.expression, (node) => undeclaredName(node) === alias);
    return RANKS.has(item.expression.name) && !isInput ? [alias] : [];
  });
  const uses: Expression[] = [];
  if (where === undefined || aliases.length === 0) return uses;
  walk(where, (node) => {
    if (node.kind !== 'column') return node.kind !== 'subquery';
    if (node.qualifier === undefined && aliases.includes(undeclaredName(node))) uses.push(node);
    return false;
  });
  return uses;
}

function undeclaredName(node: Expression): string {
  return node.kind === 'column' && node.column.within ? node.column.name.toLowerCase() : '';
}
