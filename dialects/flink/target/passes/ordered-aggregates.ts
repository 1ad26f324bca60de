import {
  call,
  caseWhen,
  integer,
  test,
  WHOLE_PARTITION,
  windowCall,
  windowSpec,
} from '../../../../src/ir/build.js';
import { sameExpression } from '../../../../src/ir/equality.js';
import { groupingKeys, hasGroupingSets } from '../../../../src/ir/grouping.js';
import { copy } from '../../../../src/ir/nodes.js';
import { isCatalogued } from '../../../../src/ir/properties.js';
import type { Aggregate, Select } from '../../../../src/ir/target-tree.js';
import { arrayType, BIGINT } from '../../../../src/ir/types.js';
import { rewriteClauses } from '../../../../src/rewrite/blocks/helpers.js';
import { eachBlock } from '../../../../src/rewrite/rewrite.js';
import type { RewriteContext } from '../../../../src/target/context.js';
import type { Pass } from '../../../../src/target/pass.js';

export const orderedAggregates: Pass = {
  name: 'ordered-aggregates',
  summary:
    "No aggregate of Flink's heeds an ORDER BY, so one that has it is computed by a window over " +
    'each group.',
  phase: 'prepare',
  occursIn: { aggregate: ({ orderBy }) => orderBy?.[0] !== undefined },
  apply: eachBlock(inOrder),
};

function inOrder(select: Select, context: RewriteContext): Select {
  return rewriteClauses(select, context, (node, helpers) => {
    if (node.kind !== 'aggregate' || node.orderBy?.[0] === undefined) return node;
    const { orderBy, name, args, filter, type } = node;
    if (args[0] === undefined || sameExpression(node.orderBy[0].expression, args[0])) return node;
    if (!isCatalogued(name) || node.distinct || hasGroupingSets(select.groupBy)) return node;
    const keys = groupingKeys(select.groupBy ?? []);
    const over = windowSpec(keys, orderBy, WHOLE_PARTITION);
    const all = helpers.add(
      'in_order',
      copy(windowCall(name, args, over, type), { filter }),
      'ordered',
      'rows',
    );
    const plain = copy(node, { filter: undefined, orderBy: undefined });
    if (name === 'joinText') return copy(plain, { name: 'max', args: [all] });
    const position = helpers.add(
      'place',
      windowCall('rowNumber', [], over, BIGINT),
      'ordered',
      'rows',
    );
    const once = caseWhen(test('equal', position, integer(1)), all);
    const wrapped: Aggregate = copy(plain, {
      name: 'collect',
      args: [once],
      type: arrayType(type),
    });
    const found = call('element', [wrapped, integer(1)], type);
    return name === 'collect' ? call('coalesce', [found, call('array', [], type)], type) : found;
  });
}
