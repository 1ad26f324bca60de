// Which instants are sure to be a local midnight, also where a subquery or a CTE computed them.
import { floorRemainder, shownAt } from '#ir/calendar';
import { exactValue } from '#ir/inspect';
import { isMidnight } from '#ir/midnights';
import type { Call, Column, Expression } from '#ir/source-tree';
import { countsDays, MICROSECONDS } from '#ir/time';
import type { Zone } from '#ir/time-zone';
import { isInstant, isTemporal } from '#ir/types';
import { comesOnceADay } from '#ir/zone-days';
import { clockUnder, instantUnder, movedValue } from '#ir/zone-moves';
import { isCallOf } from '../scalar/nodes.js';
import { amountsOf } from './amounts.js';
import type { ArithmeticContext } from './context.js';

/** Whether the instant is plainly the start of a day in the zone. */
export function startsDay(time: Expression, zone: Zone): boolean {
  const known = exactValue(time);
  if (known !== undefined) return floorRemainder(shownAt(known, zone), MICROSECONDS.day) === 0n;
  const shown = movedValue(time, zone, 'toUtc');
  return shown?.type.kind === 'timestamp' && !shown.type.isInstant && isMidnight(shown);
}

/** Whether each value of the instant is a midnight, in a zone that skips and repeats none. */
export function isSteadyMidnight(time: Expression, context: ArithmeticContext): boolean {
  return comesOnceADay(0, context.zone) && showsMidnight(time, context);
}

/** A column's definition has not been rewritten yet, so this knows both forms of a value. */
function showsMidnight(time: Expression | undefined, context: ArithmeticContext): boolean {
  if (time === undefined || !isTemporal(time.type)) return false;
  if (time.type.kind === 'date') return true;
  switch (time.kind) {
    case 'literal':
      return isInstant(time.type) ? startsDay(time, context.zone) : isMidnight(time);
    case 'column':
      return holdsMidnights(time.column, context);
    case 'cast':
      return showsMidnight(time.operand, context);
    case 'aggregate':
    case 'window':
      return (time.name === 'min' || time.name === 'max') && showsMidnight(time.args[0], context);
    case 'call':
      return givesMidnight(time, context);
    default:
      return false;
  }
}

function holdsMidnights(column: Column, context: ArithmeticContext): boolean {
  const { lineage } = context;
  if (lineage?.definerOf(column)?.kind !== 'unnest') {
    return showsMidnight(lineage?.definitionOf(column), context);
  }
  const [collection] = lineage.sourcesOf(column);
  if (collection === undefined || !isCallOf(collection, 'sequence')) return false;
  const [first, , step] = collection.args;
  return movesOnlyCalendar(step, context) && showsMidnight(first, context);
}

function givesMidnight(node: Call, context: ArithmeticContext): boolean {
  const [first, second] = node.args;
  switch (node.name) {
    case 'truncateTime':
    case 'parseTime':
      return isMidnight(node);
    case 'addUnits':
      return countsDays(node.field) && showsMidnight(first, context);
    case 'addInterval':
    case 'subtractInterval':
      return movesOnlyCalendar(second, context) && showsMidnight(first, context);
    case 'fromUtc':
      return showsMidnight(instantUnder(node, context.zone), context);
    default:
      return showsMidnight(clockUnder(node, context.zone, 'toUtc', 'eitherToUtc'), context);
  }
}

/** Unlike `isWholeDays`, this is false for 24 hours that the interval keeps apart from its days. */
function movesOnlyCalendar(interval: Expression | undefined, context: ArithmeticContext): boolean {
  if (interval?.type.kind !== 'interval' || exactValue(interval) === undefined) return false;
  return amountsOf(interval, context).every(({ unit }) => countsDays(unit));
}
