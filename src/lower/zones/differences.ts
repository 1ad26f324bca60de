// The time between two instants, which the source reads off the session's clocks.
import { bindLong } from '#ir/bindings';
import { call, caseWhen, cast, copy, integer, literal, test } from '#ir/build';
import type { Call, Expression } from '#ir/source-tree';
import { isCalendarUnit, type TimeField } from '#ir/time';
import { DAY_SECONDS, type Zone } from '#ir/time-zone';
import { BIGINT, DATE, DOUBLE, INT, isInstant, TIMESTAMP } from '#ir/types';
import { offClock, onClock } from '#ir/zone-moves';
import { widen } from '../scalar/conversion.js';
import { fieldCall, isCallOf, real, withSpan } from '../scalar/nodes.js';
import { hasEvenDays } from './arithmetic.js';
import type { ZoneContext } from './context.js';
import { isSteadyMidnight, startsDay } from './day-starts.js';

/** For `timeBetween`, `unitsBetween` and `monthsBetween`. */
export function differenceInZone(node: Call, context: ZoneContext): Expression {
  const { rules, zone } = context;
  const { args, field } = node;
  if (!rules.time.addsLocalDays || !args.some(({ type }) => isInstant(type))) return node;
  const onClocks = (): Call => copy(node, { args: args.map((it) => onClock(it, zone)) });
  if (node.name === 'monthsBetween') {
    return hasEvenDays(args, zone) ? onClocks() : monthsInZone(node, context);
  }
  const countsMonths = field !== undefined && isCalendarUnit(field);
  if (countsMonths || !args.every(({ type }) => isInstant(type))) return onClocks();
  const wereOnClocks = args.every((it) => it.kind === 'literal' || isCallOf(it, 'toUtc'));
  return wereOnClocks || !hasEvenDays(args, zone) ? onClocks() : node;
}

/** Here the time of day is what has elapsed since midnight, and not what the clocks show. */
function monthsInZone(node: Call, context: ZoneContext): Expression {
  const { zone } = context;
  const dateOf = (time: Expression): Expression => cast(onClock(time, zone), DATE);
  if (node.args.every((it) => startsDay(it, zone) || isSteadyMidnight(it, context))) {
    return copy(node, { args: node.args.map((it) => widen(dateOf(it), TIMESTAMP)) });
  }
  const months = bindLong(node.args, ([end = node, start = node]) => {
    const difference = (read: (time: Expression) => Expression): Expression =>
      call('subtract', [read(end), read(start)], BIGINT);
    const part = (field: TimeField) => (time: Expression) =>
      fieldCall('datePart', field, [dateOf(time)], INT);
    const isLastDay = (time: Expression): Expression =>
      test('equal', dateOf(time), call('lastDay', [dateOf(time)], DATE));
    const isWhole = test(
      'or',
      test('equal', part('day')(end), part('day')(start)),
      test('and', isLastDay(end), isLastDay(start)),
    );
    const whole = scaledSum(difference(part('year')), 12, difference(part('month')));
    const sinceMidnight = difference((time) => secondsSinceMidnight(time, zone));
    const seconds = scaledSum(difference(part('day')), DAY_SECONDS, sinceMidnight);
    const rest = real('divide', cast(seconds, DOUBLE), literal(31 * DAY_SECONDS, DOUBLE));
    return real('add', cast(whole, DOUBLE), caseWhen(isWhole, literal(0, DOUBLE), rest));
  });
  return withSpan(months, node.span);
}

function scaledSum(count: Expression, size: number, rest: Expression): Expression {
  return call('add', [call('multiply', [count, integer(size)], BIGINT), rest], BIGINT);
}

function secondsSinceMidnight(time: Expression, zone: Zone): Expression {
  if (startsDay(time, zone)) return integer(0);
  const shown = onClock(time, zone);
  const midnight = offClock(fieldCall('truncateTime', 'day', [shown], shown.type), zone);
  return elapsed('second', midnight, time);
}

/** The units that pass from one instant to another, in a form that reads no clock. */
export function elapsed(unit: TimeField, start: Expression, end: Expression): Expression {
  const epochs = [end, start].map((it) => fieldCall('toEpoch', unit, [it], BIGINT));
  return call('subtract', epochs, BIGINT);
}
