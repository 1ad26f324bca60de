import { blockPass } from '#common/passes/forms';
import { copy, reference } from '#ir/build';
import type { ScalarName } from '#ir/catalogue/index';
import { newColumn } from '#ir/column';
import { groupingKeys, relationColumns } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import { expressionsIn, transformClauses } from '#rewrite/blocks/expressions';
import { wrapAggregation } from '#rewrite/blocks/wrap';

export const windowByName = blockPass({
  name: 'window-by-name',
  summary:
    'A SELECT that groups by a time window reads it by name, as in window.start. Where the name ' +
    'is hidden or could be lost, the grouping gets a step of its own.',
  occursIn: { call: isWindowCall },
  change(select, context) {
    const { from, where, groupBy } = select;
    const key = groupingKeys(groupBy ?? []).find(isWindowCall);
    if (key?.spelling === undefined) return select;
    const output = copy(select, { where: undefined, groupBy: undefined });
    // A column of FROM hides the name, and then only the select list can repeat the call.
    const isHidden = relationColumns(from).some(({ name }) => name.toLowerCase() === key.spelling);
    const needsStep = isHidden
      ? expressionsIn(copy(output, { items: [] })).some(isWindowCall)
      : expressionsIn(output).some((it) => it.kind === 'call' && REPEAT_ARGUMENTS.has(it.name));
    if (needsStep) return wrapAggregation(select, { havingOutside: true }, context);
    if (isHidden) return select;
    const column = newColumn(key.spelling, key.type);
    const byName = transformClauses(output, (node) =>
      isWindowCall(node) ? reference(column, node.span) : node,
    );
    return copy(byName, { where, groupBy });
  },
});

function isWindowCall(node: Expression): node is Call {
  return node.kind === 'call' && ['window', 'session_window'].includes(node.spelling ?? '');
}

/** Their mappings repeat an argument, for which spelling may move the grouping into a step. */
const REPEAT_ARGUMENTS: ReadonlySet<string> = new Set<ScalarName>([
  'strictGreatest',
  'strictLeast',
  'truncate',
  'regexExtractOrNull',
  'jsonScalar',
]);
