// Days that are added in a zone, where it is enough to add them to what the clocks show.
import { call, copy } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import { MICROSECONDS } from '#ir/time';
import { plusInterval } from '#ir/time-shifts';
import { TIMESTAMP } from '#ir/types';
import { changesSince1970, roundReached, type CalendarMove } from '#ir/zone-days';
import { zoneValue } from '#ir/zone-moves';
import type { RewriteContext, RewritePass } from '#target';
import { eachNode } from '../rewrite.js';

export const clockShift: RewritePass = {
  name: 'clock-shift',
  phase: 'rewrite',
  summary:
    "Days or months are added straight to the zone's clocks, where the target takes the source's round of any repeated hour that they reach.",
  ...eachNode({ call: (node: Call) => node.name === 'addInZone' }, onTheClocks),
};

function moveOf(interval: Expression): CalendarMove | undefined {
  const length = exactValue(interval);
  if (length === undefined || interval.type.kind !== 'interval') return undefined;
  return interval.type.unit === 'month'
    ? { unit: 'month', count: Number(length) }
    : { unit: 'day', count: Number(length / MICROSECONDS.day) };
}

function onTheClocks(node: Call, { target: { roundTaken } }: RewriteContext): Expression {
  const [time, interval, name] = node.args;
  if (!time || !interval || !name || !roundTaken) return node;
  const [move, zone] = [moveOf(interval), zoneValue(name)];
  if (move === undefined || typeof zone !== 'string') return node;
  const round = roundReached(move, zone);
  const setbacks = changesSince1970(zone).filter(({ before, after }) => after < before);
  if (round === undefined || setbacks.some((it) => roundTaken(it) !== round)) return node;
  const shown = plusInterval(call('fromUtc', [time, name], TIMESTAMP), interval);
  return copy(node, { name: round === 'first' ? 'toUtc' : 'lastToUtc', args: [shown, name] });
}
