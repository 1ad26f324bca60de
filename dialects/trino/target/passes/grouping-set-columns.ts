import { integer, item, reference } from '../../../../src/ir/build.js';
import { sameExpression } from '../../../../src/ir/equality.js';
import { groupingKeys } from '../../../../src/ir/grouping.js';
import type { Expression, Select } from '../../../../src/ir/target-tree.js';
import { mapExpressions } from '../../../../src/ir/traverse.js';
import {
  describeInName,
  expressionItems,
  transformClauses,
} from '../../../../src/rewrite/blocks/expressions.js';
import { replaceKeys, wrapInput } from '../../../../src/rewrite/blocks/wrap.js';
import type { RewriteContext } from '../../../../src/target/context.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';

export const groupingSetColumns: Pass = {
  name: 'grouping-set-columns',
  summary:
    "Trino's ROLLUP, CUBE and GROUPING SETS take only columns, so other keys are computed in an " +
    'earlier step.',
  feature: 'groupingSets',
  ...eachNode(['select'], (select) => computedKeys(select).length > 0, withColumnsInGroupingSets),
};

function computedKeys({ groupBy = [] }: Select): Expression[] {
  const sets = groupBy.filter(({ kind }) => kind !== 'key');
  return groupingKeys(sets).filter(({ kind }) => kind !== 'column');
}

function withColumnsInGroupingSets(select: Select, context: RewriteContext): Select {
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
    node.kind === 'aggregate' && node.name === 'grouping' ? mapExpressions(node, columnFor) : node,
  );
  return wrapInput(keyed, { name: 'keyed', items }, context);
}
