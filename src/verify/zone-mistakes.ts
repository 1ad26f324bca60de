// The familiar ways of getting a session's zone wrong.
import { call, copy, duration, literal, make, text } from '#ir/build';
import { shownAt } from '#ir/calendar';
import { exactValue, textValue } from '#ir/inspect';
import type { Expression, TimeWindow } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import { latestSetback, offsetAt, startOfYear, zoneName, type Zone } from '#ir/time-zone';
import { isExpression, type Node } from '#ir/traverse';
import { BOOLEAN, isInstant, TIMESTAMP } from '#ir/types';
import { latestChanges } from './data/zone-points.js';
import type { Mistake } from './mistakes.js';

const { second: SECOND } = MICROSECONDS;
const RECENT = startOfYear(2024);

export function zoneMistakes(zone: Zone): Mistake[] {
  if (zone === 0) return [];
  const name = zoneName(zone);
  const changes = latestChanges(zone);
  const offsets = [...new Set(changes.flatMap(({ before, after }) => [before, after]))];
  return [
    {
      code: 'zone-ignored',
      message: `The translation works in UTC here, and the source in ${name}.`,
      apply: (node) => inOtherZone(node, zone, 0),
    },
    {
      code: 'fixed-offset',
      message: `The translation uses one offset, and the clocks of ${name} change. Name the region.`,
      apply: (node) => offsets.flatMap((offset) => inOtherZone(node, zone, offset)),
    },
    {
      code: 'zone-direction',
      message: `A time is moved the wrong way between UTC and ${name}.`,
      apply: (node) => {
        if (node.kind !== 'call' || !node.args.some((it) => textValue(it) === name)) return [];
        if (node.name === 'fromUtc') return [copy(node, { name: 'toUtc' })];
        return node.name === 'toUtc' ? [copy(node, { name: 'fromUtc' })] : [];
      },
    },
    {
      code: 'repeated-hour',
      message: `A time that the clocks of ${name} show twice is taken for the second. In the source it is the first.`,
      apply: (node) => secondShowing(node, zone),
    },
    {
      code: 'window-zone',
      message: `The windows follow the clocks of ${name}. In the source they are counted in UTC.`,
      apply: (node) =>
        node.kind === 'timeWindow'
          ? onLocalClock(node, zone, offsets.length > 0 ? offsets : [offsetAt(zone, RECENT)])
          : [],
    },
  ];
}

/** The node as a session in the other zone would have it. None where that makes no difference. */
function inOtherZone(node: Node, zone: Zone, offset: number): Node[] {
  if (node.kind === 'call') {
    const at = node.args.findIndex((it) => textValue(it) === zoneName(zone));
    return at < 1 ? [] : [copy(node, { args: node.args.with(at, text(zoneName(offset))) })];
  }
  if (node.kind === 'timeWindow') return node.zone === zone ? [copy(node, { zone: offset })] : [];
  if (node.kind === 'window' && node.over.frame.zone === zone) {
    const frame = { ...node.over.frame, zone: undefined };
    return [copy(node, { over: { ...node.over, frame } })];
  }
  const instant = isExpression(node) && isInstant(node.type) ? exactValue(node) : undefined;
  if (node.kind !== 'literal' || instant === undefined) return [];
  return [literal(shownAt(instant, zone) - BigInt(offset) * SECOND, node.type, node.span)];
}

function secondShowing(node: Node, zone: Zone): Expression[] {
  if (node.kind !== 'call' || node.name !== 'toUtc') return [];
  const [shown, name] = node.args as [Expression, Expression];
  const setback = textValue(name) === zoneName(zone) ? latestSetback(zone) : 0;
  if (setback === 0) return [];
  const { type, span } = node;
  const later = call('addInterval', [node, duration(BigInt(setback) * SECOND)], type);
  const when = call('equal', [call('fromUtc', [later, name], shown.type), shown], BOOLEAN);
  return [make.case({ arms: [{ when, then: later }], otherwise: node, type, span })];
}

/** With their bounds as local times, or as instants at each of the zone's offsets. */
function onLocalClock(window: TimeWindow, zone: Zone, offsets: readonly number[]): TimeWindow[] {
  const { time, shape } = window;
  if (!isInstant(time.type) || shape.kind === 'session') return [];
  return [
    copy(window, { time: call('fromUtc', [time, text(zoneName(zone))], TIMESTAMP) }),
    ...offsets.map((offset) =>
      copy(window, { shape: { ...shape, offset: shape.offset - BigInt(offset) * SECOND } }),
    ),
  ];
}
