// Adding to an instant, where a day is as long as the session's clocks make it.
import { bindLong } from '#ir/bindings';
import { call, copy, literal, text } from '#ir/build';
import { floorQuotient, floorRemainder, shownAt } from '#ir/calendar';
import { caseResults, exactValue } from '#ir/inspect';
import type { Call, Expression } from '#ir/source-tree';
import { countsDays, isCalendarUnit, MICROSECONDS, type TimeUnit } from '#ir/time';
import { DAY_SECONDS, zoneName, type Zone } from '#ir/time-zone';
import { isInstant, isMonthInterval } from '#ir/types';
import {
  afterMove,
  changesSince1970,
  comesOnceADay,
  hasOneOffset,
  PRESENT,
  type CalendarMove,
} from '#ir/zone-days';
import { eitherOffClock, offClock, onClock } from '#ir/zone-moves';
import { intervalOf, intervalValue, unitSize } from '../scalar/intervals.js';
import { fieldCall, isCallOf, withSpan } from '../scalar/nodes.js';
import { amountsOf, opposite, sumOf, type Amount } from './amounts.js';
import type { ArithmeticContext } from './context.js';
import { isSteadyMidnight, startsDay } from './day-starts.js';

/** For `addInterval`, `subtractInterval` and `addUnits`. */
export function shiftInZone(node: Call, context: ArithmeticContext): Expression {
  const [time, amount] = node.args;
  if (!time || !amount || !isInstant(node.type) || !context.rules.time.addsLocalDays) return node;
  const { zone } = context;
  if (node.name === 'addUnits') {
    const amounts = [{ count: amount, unit: node.field as TimeUnit }];
    return dependsOnZone(amounts, time, zone)
      ? withSpan(afterAmounts(time, amounts, context), node.span)
      : node;
  }
  const shifted = afterInterval(time, amount, node.name === 'addInterval' ? 1 : -1, context);
  return shifted ? withSpan(shifted, node.span) : node;
}

/** Undefined where the interval just elapses, as it would in UTC. */
export function afterInterval(
  time: Expression,
  interval: Expression,
  sign: 1 | -1,
  context: ArithmeticContext,
): Expression | undefined {
  const { zone } = context;
  const name = sign > 0 ? 'addInterval' : 'subtractInterval';
  const isOfText = interval.kind === 'cast' && interval.operand.type.kind === 'string';
  const written = isOfText ? intervalValue(interval.operand) : undefined;
  if (written) return afterAmounts(time, signed(amountsOf(written, context), sign), context);
  if (hasEvenDays([time], zone) && !isMonthInterval(interval.type)) {
    if (!isOfText && interval.type.kind !== 'unknown') return undefined;
    // It may yet hold months.
    const shown = onClock(time, zone);
    return offClock(call(name, [shown, interval], shown.type), zone);
  }
  if (interval.kind === 'literal' && interval.value === null) return undefined;
  if (interval.kind === 'case') {
    // Each choice may count its own units.
    const choices = caseResults(interval);
    const results = new Map(choices.map((it) => [it, afterInterval(time, it, sign, context)]));
    if ([...results.values()].every((it) => it === undefined)) return undefined;
    const after = (choice: Expression): Expression =>
      results.get(choice) ?? call(name, [time, choice], time.type);
    const arms = interval.arms.map((arm) => ({ ...arm, then: after(arm.then) }));
    const otherwise = interval.otherwise && after(interval.otherwise);
    return copy(interval, { arms, otherwise, type: time.type });
  }
  const amounts = signed(amountsOf(interval, context), sign);
  return dependsOnZone(amounts, time, zone) ? afterAmounts(time, amounts, context) : undefined;
}

function signed(amounts: Amount[], sign: 1 | -1): Amount[] {
  return sign > 0 ? amounts : amounts.map(opposite);
}

/** Whether every day around these instants is taken to have 24 hours. */
export function hasEvenDays(times: readonly Expression[], zone: Zone): boolean {
  const isEarly = times.some((it) => (exactValue(it) ?? 0n) < 0n);
  return typeof zone === 'number' || (!isEarly && hasOneOffset(zone));
}

function dependsOnZone(amounts: readonly Amount[], time: Expression, zone: Zone): boolean {
  if (amounts.some(({ unit }) => isCalendarUnit(unit))) return true;
  const days = sumOf(amounts.filter(({ unit }) => countsDays(unit)));
  return days !== undefined && !hasEvenDays([time], zone) && !isAfterLastChange(time, days, zone);
}

/** Whether these are so many days from now that they all lie after the zone's last change. */
function isAfterLastChange(time: Expression, { count, unit }: Amount, zone: Zone): boolean {
  const known = exactValue(count);
  if (known === undefined || !isCallOf(time, 'currentTimestamp')) return false;
  const reach = Math.abs(Number((known * unitSize(unit)) / MICROSECONDS.second)) + DAY_SECONDS;
  return changesSince1970(zone).every(({ at }) => at < PRESENT - reach);
}

/** Moves the calendar first. What elapses then is counted in units, which a second run leaves. */
export function afterAmounts(
  time: Expression,
  amounts: readonly Amount[],
  context: ArithmeticContext,
): Expression {
  const days = sumOf(amounts.filter(({ unit }) => countsDays(unit)));
  const rest = sumOf(amounts.filter(({ unit }) => !countsDays(unit)));
  const moved = days ? onLaterDay(time, days, context) : time;
  return rest ? fieldCall('addUnits', rest.unit, [moved, rest.count], time.type) : moved;
}

function onLaterDay(
  time: Expression,
  { count, unit }: Amount,
  context: ArithmeticContext,
): Expression {
  const { zone } = context;
  const [start, steps] = [exactValue(time), exactValue(count)];
  if (start !== undefined && steps !== undefined) {
    const length = Number(steps * unitSize(unit));
    const move: CalendarMove = isCalendarUnit(unit)
      ? { unit: 'month', count: length }
      : { unit: 'day', count: length / Number(MICROSECONDS.day) };
    const seconds = Number(floorQuotient(start, MICROSECONDS.second));
    const passed = BigInt(afterMove(seconds, move, zone) - seconds);
    return literal(start + passed * MICROSECONDS.second, time.type);
  }
  const shown = onClock(time, zone);
  const reached = fieldCall('addUnits', unit, [shown, count], shown.type);
  if (hasSteadyTimeOfDay(time, zone)) return offClock(reached, zone);
  if (isSteadyMidnight(time, context)) return eitherOffClock(reached, zone);
  return bindLong([count], ([short = count]) =>
    call('addInZone', [time, intervalOf(short, unit), text(zoneName(zone))], time.type),
  );
}

/** Whether no day skips or repeats the time of day that the clocks show at the instant. */
export function hasSteadyTimeOfDay(time: Expression, zone: Zone): boolean {
  if (hasOneOffset(zone)) return true;
  const known = exactValue(time);
  if (known === undefined) return startsDay(time, zone) && comesOnceADay(0, zone);
  const timeOfDay = floorRemainder(shownAt(known, zone), MICROSECONDS.day) / MICROSECONDS.second;
  return comesOnceADay(Number(timeOfDay), zone);
}
