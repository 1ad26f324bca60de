import { isCorrelated } from '#common/passes/correlation';
import { nodePass } from '#common/passes/forms';
import { isTrueLiteral } from '#common/trees';
import { call, copy, integer, reference } from '#ir/build';
import { mayBeNull } from '#ir/inspect';
import { mapList } from '#ir/lists';
import type { Column, Expression, JoinStep, Select } from '#ir/target-tree';
import { replaceColumns } from '#rewrite/blocks/columns';
import type { RewriteContext } from '#target';

export const lateralAggregates = nodePass({
  name: 'lateral-aggregates',
  summary:
    'Flink loses the row that a lateral aggregate gives over no rows, so the join becomes a ' +
    'left join and a missing count 0. One that is filtered or computed with is refused.',
  occursIn: { select: joinsLaterally },
  change(select, context) {
    const { from } = select;
    if (from?.kind !== 'join') return select;
    const counts = new Map<Column, Expression>();
    const steps = mapList(from.steps, (step) => keepingEmptyGroups(step, counts, context));
    if (steps === from.steps) return select;
    return replaceColumns(copy(select, { from: copy(from, { steps }) }), counts);
  },
});

function joinsLaterally({ from }: Select): boolean {
  return (
    from?.kind === 'join' &&
    from.steps.some(({ relation }) => relation.kind === 'derived' && relation.lateral)
  );
}

/** A left join makes all of the missing row NULL, so `counts` gets what each count is read as. */
function keepingEmptyGroups(
  step: JoinStep,
  counts: Map<Column, Expression>,
  context: RewriteContext,
): JoinStep {
  const { relation, on } = step;
  if (relation.kind !== 'derived' || !relation.lateral || !isCorrelated(relation.query))
    return step;
  const { query, columns, span } = relation;
  if (query.kind !== 'select' || query.groupBy?.length !== 0) return step;
  const help = 'Select plain aggregates in it, and compute and filter in the query around it.';
  const refuse = (): never => context.refuse(span, 'this lateral aggregate', help);
  const isAlways = on === undefined || isTrueLiteral(on);
  if (!isAlways || query.having !== undefined) refuse();
  query.items.forEach((item, index) => {
    const column = columns[index];
    const value = item.kind === 'expression' ? item.expression : undefined;
    if (value?.kind !== 'aggregate' || value.name === 'collect' || !column) return refuse();
    if (mayBeNull(value)) return;
    counts.set(column, call('coalesce', [reference(column), integer(0)], column.type));
  });
  return { ...step, type: 'left' };
}
