import { nodePass } from '#common/passes/forms';
import { integer, item, reference } from '#ir/build';
import { groupingKeys, sameExpression } from '#ir/inspect';
import type { Expression, Select } from '#ir/target-tree';
import { mapExpressions } from '#ir/traverse';
import { describeInName, expressionItems, transformClauses } from '#rewrite/blocks/expressions';
import { replaceKeys, wrapInput } from '#rewrite/blocks/wrap';

export const groupingSetColumns = nodePass({
  name: 'grouping-set-columns',
  summary:
    'ROLLUP, CUBE and GROUPING SETS take only columns, so an earlier step computes other keys.',
  feature: 'groupingSets',
  occursIn: { select: (select) => computedKeys(select).length > 0 },
  change(select, context) {
    const keys = computedKeys(select);
    const items = keys.map((key) => {
      const named = expressionItems(select).find((it) => sameExpression(it.expression, key));
      const subject = named && named.naming !== 'invented' ? reference(named.column) : key;
      return item(context.freshName(`${describeInName(subject)}_key`), key);
    });
    const columnFor = (key: Expression): Expression => {
      const found = items.find((it) => sameExpression(it.expression, key));
      return found === undefined ? key : reference(found.column);
    };
    const grouped = replaceKeys(select, keys, (index) => columnFor(keys[index] ?? integer(0)));
    const keyed = transformClauses(grouped, (node) =>
      node.kind === 'aggregate' && node.name === 'grouping'
        ? mapExpressions(node, columnFor)
        : node,
    );
    return wrapInput(keyed, { name: 'keyed', items }, context);
  },
});

function computedKeys({ groupBy = [] }: Select): Expression[] {
  const sets = groupBy.filter(({ kind }) => kind !== 'key');
  return groupingKeys(sets).filter(({ kind }) => kind !== 'column');
}
