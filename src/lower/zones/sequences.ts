// Sequences of instants that step by the session's days or months.
import { bindLong } from '#ir/bindings';
import { call, cast, copy, integer, test } from '#ir/build';
import { exactValue } from '#ir/inspect';
import { countsDays } from '#ir/midnights';
import { filtered, transformed } from '#ir/nested';
import type { Call, Expression } from '#ir/source-tree';
import { isCalendarUnit } from '#ir/time';
import type { Zone } from '#ir/time-zone';
import { arrayType, BIGINT, INT, isInstant } from '#ir/types';
import type { TypingContext } from '../scalar/context.js';
import { unitSize } from '../scalar/intervals.js';
import { fieldCall, plus, withSpan } from '../scalar/nodes.js';
import { amountsOf, multiple, sumOf, type Amount } from './amounts.js';
import { afterAmounts, hasEvenDays, hasSteadyTimeOfDay } from './arithmetic.js';
import { elapsed } from './differences.js';
import { offClock, onClock } from './moves.js';

export function sequenceInZone(node: Call, context: TypingContext): Expression {
  const [first, last, step] = node.args;
  if (!first || !last || step?.type.kind !== 'interval' || !isInstant(first.type)) return node;
  const { zone } = context;
  if (step.type.unit !== 'month' && hasEvenDays([first], zone)) return node;
  const amounts = amountsOf(step, context);
  const whole = sumOf(amounts);
  if (whole === undefined || !amounts.some(({ unit }) => countsDays(unit))) return node;
  if (!countsDays(whole.unit) || !hasSteadyTimeOfDay(first, zone)) {
    const times = bindLong([first, last], ([from = first, to = last]) =>
      stepByStep(from, to, { amounts, whole }, zone),
    );
    return withSpan(times, node.span);
  }
  const start = onClock(first, zone);
  const args = [start, onClock(last, zone), step];
  const shown = copy(node, { args, type: arrayType(start.type) });
  const instants = transformed(shown, (it) => offClock(it, zone), 'each_time');
  return withSpan(instants, node.span);
}

interface Step {
  readonly amounts: readonly Amount[];
  /** Their sum, with 24 hours to a day. */
  readonly whole: Amount;
}

/** Takes one step more than would fit if the clocks never changed, and drops what passes the end. */
function stepByStep(first: Expression, last: Expression, step: Step, zone: Zone): Expression {
  const { amounts, whole } = step;
  const distance = isCalendarUnit(whole.unit)
    ? fieldCall('unitsBetween', 'month', [onClock(first, zone), onClock(last, zone)], BIGINT)
    : elapsed('microsecond', first, last);
  const length = multiple(whole, integer(unitSize(whole.unit))).count;
  const fits = exactValue(length) === 1n ? distance : call('quotient', [distance, length], BIGINT);
  const counts = call(
    'sequence',
    [integer(0), plus(cast(fits, INT), 1), integer(1)],
    arrayType(INT),
  );
  const nth = (count: Expression): Expression => {
    const moves = amounts.map((it) => multiple(it, count));
    return afterAmounts(first, moves, zone);
  };
  const known = exactValue(length);
  const isInside = (time: Expression): Expression => {
    if (known !== undefined) return test(known > 0n ? 'lessOrEqual' : 'greaterOrEqual', time, last);
    return test('or', test('between', time, first, last), test('between', time, last, first));
  };
  return filtered(transformed(counts, nth, 'each_step'), isInside, 'each_time');
}
