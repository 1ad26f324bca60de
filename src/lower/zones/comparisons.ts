// Comparisons that need not move each row's value, as a constant can move in its place.
import { copy, literal, test } from '#ir/build';
import { floorQuotient, instantShowing, lastInstantShowing, shownAt } from '#ir/calendar';
import { exactValue } from '#ir/inspect';
import { isMidnight } from '#ir/midnights';
import type { Call, Expression } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import type { Zone } from '#ir/time-zone';
import { instantType, isInstant, zonelessType } from '#ir/types';
import { clockUnder, instantUnder } from '#ir/zone-moves';
import { isCallOf, junction } from '../scalar/nodes.js';
import { returnsToYesterday, skipsDays } from './clocks.js';

const EQUALITIES = ['equal', 'notEqual', 'notDistinct', 'in'] as const;
const ORDERINGS = ['less', 'lessOrEqual', 'greater', 'greaterOrEqual', 'between'] as const;

export function isComparison(node: Call): boolean {
  return isCallOf(node, ...EQUALITIES, ...ORDERINGS);
}

export function comparedUnmoved(node: Call, zone: Zone): Expression {
  const varying = node.args.filter(({ kind }) => kind !== 'literal');
  if (varying.length === 0) return node;
  const each = (change: (arg: Expression) => Expression | undefined): Expression | undefined => {
    const args = node.args.map(change);
    return args.every((it) => it !== undefined) ? copy(node, { args }) : undefined;
  };
  const asMidnights = each((it) => midnightOf(it, zone));
  if (asMidnights !== undefined || varying.length > 1) return asMidnights ?? node;
  const [value = node] = varying;
  const local = clockUnder(value, zone, 'toUtc');
  if (local !== undefined) {
    // Spark itself compares a TIMESTAMP_NTZ so, and then takes a skipped time as it is written.
    const isDeclared = local.type.kind === 'timestamp' && local.type.ignoresZone === true;
    const evenAfterGap = isDeclared && node.name !== 'in';
    return each((it) => (it === value ? local : shownBound(it, zone, evenAfterGap))) ?? node;
  }
  const instant = instantUnder(value, zone);
  if (instant !== undefined) {
    return each((it) => (it === value ? instant : instantBound(it, zone))) ?? node;
  }
  const time = value.kind === 'cast' && value.type.kind === 'date' ? value.operand : undefined;
  const dated = time && value === node.args[0] && instantUnder(time, zone);
  return (dated && withinDays(node, dated, zone)) || node;
}

/** The midnight on the clocks, if the instant is the start of a day. Those keep their order. */
function midnightOf(instant: Expression, zone: Zone): Expression | undefined {
  const { type, span } = instant;
  if (!isInstant(type)) return undefined;
  const known = exactValue(instant);
  if (known === undefined) {
    const local = clockUnder(instant, zone, 'toUtc');
    return local && isMidnight(local) && !skipsDays(zone) ? local : undefined;
  }
  const midnight = floorQuotient(shownAt(known, zone), MICROSECONDS.day) * MICROSECONDS.day;
  const startsDay = instantShowing(midnight, zone) === known;
  return startsDay ? literal(midnight, zonelessType(type), span) : undefined;
}

/** What the clocks show at a constant instant, if the times before that all lead to earlier ones. */
function shownBound(bound: Expression, zone: Zone, evenAfterGap: boolean): Expression | undefined {
  const { type, span } = bound;
  const known = exactValue(bound);
  if (known === undefined || !isInstant(type)) return undefined;
  const shown = shownAt(known, zone);
  // A skipped time moves on by the gap, and so joins those that follow it.
  const offsetBefore = shownAt(known - MICROSECONDS.day, zone) - (known - MICROSECONDS.day);
  const earlier = known + offsetBefore;
  const followsGap = earlier < shown && instantShowing(earlier, zone) === known;
  if (instantShowing(shown, zone) !== known || (followsGap && !evenAfterGap)) return undefined;
  return literal(shown, zonelessType(type), span);
}

/** When the clocks show a constant time, if they do so exactly once. */
function instantBound(bound: Expression, zone: Zone): Expression | undefined {
  const { type, span } = bound;
  const shown = exactValue(bound);
  if (shown === undefined || type.kind !== 'timestamp') return undefined;
  const instant = instantShowing(shown, zone);
  const isOnce = shownAt(instant, zone) === shown && lastInstantShowing(shown, zone) === instant;
  return isOnce ? literal(instant, instantType(type), span) : undefined;
}

/** A test of an instant's day as a range of instants, which an index can serve. */
function withinDays(node: Call, instant: Expression, zone: Zone): Expression | undefined {
  const { type } = instant;
  const [first, last = first] = node.args.slice(1).map(exactValue);
  const isConstant = node.args.slice(1).every((it) => exactValue(it) !== undefined);
  if (!isConstant || first === undefined || last === undefined) return undefined;
  if (type.kind !== 'timestamp' || returnsToYesterday(zone)) return undefined;
  const compared = (name: 'less' | 'greaterOrEqual', day: bigint, at = 1): Expression => {
    const start = literal(instantShowing(day * MICROSECONDS.day, zone), type, node.args[at]?.span);
    return copy(test(name, instant, start), { span: node.span });
  };
  switch (node.name) {
    case 'less':
    case 'greaterOrEqual':
      return compared(node.name, first);
    case 'lessOrEqual':
      return compared('less', first + 1n);
    case 'greater':
      return compared('greaterOrEqual', first + 1n);
    case 'equal':
    case 'between': {
      if (instant.kind !== 'column') return undefined;
      const end = compared('less', last + 1n, node.args.length - 1);
      return junction('and', [compared('greaterOrEqual', first), end], node.span);
    }
    default:
      return undefined;
  }
}
