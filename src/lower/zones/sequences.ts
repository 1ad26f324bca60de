// Sequences of instants that step by the session's days or months.
import { bindLong } from '#ir/bindings';
import { call, copy, integer, literal, test, text } from '#ir/build';
import { exactValue } from '#ir/inspect';
import { filtered, transformed } from '#ir/nested';
import type { Call, Expression } from '#ir/source-tree';
import { countsDays, isCalendarUnit } from '#ir/time';
import { zoneName } from '#ir/time-zone';
import { arrayType, BIGINT, isInstant } from '#ir/types';
import { onClock } from '#ir/zone-moves';
import { unitSize } from '../scalar/intervals.js';
import { fieldCall, withSpan } from '../scalar/nodes.js';
import { amountsOf, multiple, sumOf, type Amount } from './amounts.js';
import { afterAmounts, hasEvenDays, hasSteadyTimeOfDay } from './arithmetic.js';
import type { ArithmeticContext } from './context.js';
import { isSteadyMidnight } from './day-starts.js';
import { elapsed } from './differences.js';

export function sequenceInZone(node: Call, context: ArithmeticContext): Expression {
  const [first, last, step] = node.args;
  if (!first || !last || step?.type.kind !== 'interval' || !isInstant(first.type)) return node;
  const { zone } = context;
  if (step.type.unit !== 'month' && hasEvenDays([first], zone)) return node;
  const amounts = amountsOf(step, context);
  const whole = sumOf(amounts);
  if (whole === undefined || !amounts.some(({ unit }) => countsDays(unit))) return node;
  const isSteady = hasSteadyTimeOfDay(first, zone) || isSteadyMidnight(first, context);
  if (!countsDays(whole.unit) || !isSteady) {
    const times = bindLong([first, last], ([from = first, to = last]) =>
      stepByStep(from, to, { amounts, whole }, context),
    );
    return withSpan(times, node.span);
  }
  const start = onClock(first, zone);
  const args = [start, onClock(last, zone), step];
  const shown = copy(node, { args, type: arrayType(start.type) });
  const instant = (time: Expression): Expression =>
    call('eitherToUtc', [time, text(zoneName(zone))], first.type);
  const instants = transformed(shown, instant, 'each_time');
  return withSpan(instants, node.span);
}

interface Step {
  readonly amounts: readonly Amount[];
  /** Their sum, with 24 hours to a day. */
  readonly whole: Amount;
}

/** Takes one step more than would fit if the clocks never changed, and drops what passes the end. */
function stepByStep(
  first: Expression,
  last: Expression,
  step: Step,
  context: ArithmeticContext,
): Expression {
  const { zone } = context;
  const { amounts, whole } = step;
  const { unit, count } = whole;
  const distance = isCalendarUnit(unit)
    ? fieldCall('unitsBetween', unit, [onClock(first, zone), onClock(last, zone)], BIGINT)
    : quotient(elapsed('microsecond', first, last), integer(unitSize(unit)));
  // A step of one unit is counted in that unit, and one of several by the steps taken.
  const isOfOneUnit = amounts.length === 1;
  const [fits, stride] = isOfOneUnit ? [distance, count] : [quotient(distance, count), integer(1)];
  const end = call('add', [fits, stride], BIGINT);
  const counts = call('sequence', [literal(0n, BIGINT), end, stride], arrayType(BIGINT));
  const nth = (each: Expression): Expression => {
    const moves = isOfOneUnit ? [{ count: each, unit }] : amounts.map((it) => multiple(it, each));
    return afterAmounts(first, moves, context);
  };
  const known = exactValue(count);
  const isInside = (time: Expression): Expression => {
    if (known !== undefined) return test(known > 0n ? 'lessOrEqual' : 'greaterOrEqual', time, last);
    return test('or', test('between', time, first, last), test('between', time, last, first));
  };
  return filtered(transformed(counts, nth, 'each_step'), isInside, 'each_time');
}

function quotient(dividend: Expression, divisor: Expression): Expression {
  return exactValue(divisor) === 1n ? dividend : call('quotient', [dividend, divisor], BIGINT);
}
