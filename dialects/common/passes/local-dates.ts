// The day on which an instant falls in the session's zone, without a timestamp on the way.
import { copy } from '#ir/build';
import { groupingKeys, sameExpression, textValue } from '#ir/inspect';
import type { Cast, Expression } from '#ir/target-tree';
import { readZone } from '#ir/time-zone';
import { nodesOf, transformKinds } from '#ir/traverse';
import { DATE } from '#ir/types';
import type { PreparePass } from '#target';

/** The time and the region, where the cast takes the date that a region's clocks show. */
function movedBy({ type, operand }: Cast): readonly [Expression, Expression] | undefined {
  if (type.kind !== 'date' || operand.kind !== 'call' || operand.name !== 'fromUtc')
    return undefined;
  const [time, region] = operand.args;
  const name = textValue(region);
  const isRegion = name !== undefined && readZone(name) === name;
  return time && region && isRegion ? [time, region] : undefined;
}

export function localDates(
  dateIn: (time: Expression, region: Expression) => Expression,
): PreparePass {
  return {
    name: 'local-dates',
    summary: 'In a session that is not in UTC, takes the date of an instant in one step.',
    phase: 'prepare',
    occursIn: { cast: (node) => movedBy(node) !== undefined },
    apply(query, { options, target }) {
      if (options.zone === undefined || target.storesZoned || target.isOwnEngine) return query;
      // The engine must find a key again in whatever reads it.
      const keys = nodesOf(query, 'select').flatMap(({ groupBy = [] }) => groupingKeys(groupBy));
      return transformKinds(query, {
        cast(node) {
          const move = movedBy(node);
          if (move === undefined || keys.some((it) => sameExpression(it, node.operand)))
            return node;
          return copy(dateIn(...move), { type: DATE, span: node.span });
        },
      });
    },
  };
}
