import { blockPass } from '#common/passes/forms';
import {
  call,
  caseWhen,
  copy,
  integer,
  test,
  WHOLE_PARTITION,
  windowCall,
  windowSpec,
} from '#ir/build';
import { groupingKeys, hasGroupingSets, isCatalogued, sameExpression } from '#ir/inspect';
import type { Expression, WindowCall } from '#ir/target-tree';
import { arrayType, BIGINT } from '#ir/types';
import { rewriteClauses } from '#rewrite/blocks/helpers';

export const orderedAggregates = blockPass({
  name: 'ordered-aggregates',
  summary:
    "Flink's aggregates heed no ORDER BY, so one that has it becomes a window over each group.",
  occursIn: { aggregate: ({ orderBy }) => orderBy?.[0] !== undefined },
  change(select, context) {
    return rewriteClauses(select, context, (node, helpers) => {
      if (node.kind !== 'aggregate' || node.orderBy?.[0] === undefined) return node;
      const { orderBy, name, args, filter, type } = node;
      if (args[0] === undefined || sameExpression(node.orderBy[0].expression, args[0])) return node;
      if (!isCatalogued(name) || node.distinct || hasGroupingSets(select.groupBy)) return node;
      const keys = groupingKeys(select.groupBy ?? []);
      const over = windowSpec(keys, orderBy, WHOLE_PARTITION);
      const inStep = (noun: string, window: WindowCall): Expression =>
        helpers.add(noun, window, 'ordered', 'rows');
      const all = inStep('in_order', copy(windowCall(name, args, over, type), { filter }));
      const plain = copy(node, { filter: undefined, orderBy: undefined });
      if (name === 'joinText') return copy(plain, { name: 'max', args: [all] });
      const position = inStep('place', windowCall('rowNumber', [], over, BIGINT));
      const once = caseWhen(test('equal', position, integer(1)), all);
      const wrapped = copy(plain, { name: 'collect', args: [once], type: arrayType(type) });
      const found = call('element', [wrapped, integer(1)], type);
      return name === 'collect' ? call('coalesce', [found, call('array', [], type)], type) : found;
    });
  },
});
