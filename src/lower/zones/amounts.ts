// An interval as the months or days that move a calendar, and the time that then elapses.
import { call, copy, integer } from '#ir/build';
import { caseResults, exactValue } from '#ir/inspect';
import type { Case, Expression } from '#ir/source-tree';
import { countsDays, isCalendarUnit, MICROSECONDS, wholeUnits, type TimeUnit } from '#ir/time';
import { BIGINT, isMonthInterval, type IntervalType } from '#ir/types';
import { constantValue, wholePart } from '../constants.js';
import type { TypingContext } from '../scalar/context.js';
import { hasFields, largestUnit, smallestUnit, unitsIn, unitSize } from '../scalar/intervals.js';
import { isCallOf, negated } from '../scalar/nodes.js';
import { assume } from '../scalar/report.js';

/** An integer number of some unit. */
export interface Amount {
  readonly count: Expression;
  readonly unit: TimeUnit;
}

/** None of them is known to be zero. */
export function amountsOf(interval: Expression, context: TypingContext): Amount[] {
  const { type } = interval;
  if (type.kind === 'unknown') assume(interval, 'an interval of days or less', context);
  const amounts = isMonthInterval(type)
    ? [amountOf(interval)]
    : isCalendarInterval(interval)
      ? fieldsOf(interval, context)
      : inDaysAndRest(amountOf(interval));
  return amounts.filter(({ count }) => exactValue(count) !== 0n);
}

/** Such an interval keeps its days apart from its hours, so that 24 of those are not a day. */
function isCalendarInterval(interval: Expression): boolean {
  if (interval.type.kind !== 'interval') return false;
  if (!hasFields(interval.type) || interval.type.writtenDays !== undefined) return true;
  return isCallOf(interval, 'multiply', 'divide') && interval.args.some(isCalendarInterval);
}

export function opposite({ count, unit }: Amount): Amount {
  const [inner] = isCallOf(count, 'negate') ? count.args : [];
  return { count: inner ?? negated(count), unit };
}

export function multiple({ count, unit }: Amount, factor: Expression): Amount {
  const [a, b] = [exactValue(count), exactValue(factor)];
  if (a !== undefined && b !== undefined) return { count: integer(a * b), unit };
  if (a === 1n || b === 1n) return { count: a === 1n ? factor : count, unit };
  return { count: a === -1n ? negated(factor) : call('multiply', [count, factor], BIGINT), unit };
}

/** The amount as a number of a unit that is no longer than its own. */
function countIn(unit: TimeUnit, amount: Amount): Expression {
  return multiple(amount, integer(unitSize(amount.unit) / unitSize(unit))).count;
}

/** The sum, in the shortest of the units. */
export function sumOf(amounts: readonly Amount[]): Amount | undefined {
  const [shortest] = amounts.toSorted((a, b) => Number(unitSize(a.unit) - unitSize(b.unit)));
  if (shortest === undefined) return undefined;
  const { unit } = shortest;
  const add = (a: Expression, b: Expression): Expression => {
    const [first, second] = [exactValue(a), exactValue(b)];
    const isKnown = first !== undefined && second !== undefined;
    return isKnown ? integer(first + second) : call('add', [a, b], BIGINT);
  };
  return { count: amounts.map((it) => countIn(unit, it)).reduce(add), unit };
}

function constantAmount(length: bigint): Amount {
  const { count, unit } = wholeUnits(length);
  return { count: integer(count), unit };
}

/** The whole of an interval, in the longest unit that it is known to count. */
function amountOf(interval: Expression): Amount {
  const { type } = interval;
  const last = type.kind === 'interval' ? smallestUnit(type) : 'second';
  const known = constantValue(interval);
  if (known !== undefined) {
    const length = wholePart(known);
    if (!isCalendarUnit(last)) return constantAmount(length);
    return { count: integer(length / unitSize(last)), unit: last };
  }
  if (interval.kind === 'case') return amountOfChoice(interval);
  const [first, second] = interval.kind === 'call' ? interval.args : [];
  if (first && isCallOf(interval, 'toInterval')) {
    return { count: first, unit: interval.field as TimeUnit };
  }
  if (first && isCallOf(interval, 'negate')) return opposite(amountOf(first));
  if (first && second?.type.kind === 'integer' && isCallOf(interval, 'multiply')) {
    return multiple(amountOf(first), second);
  }
  const terms = isCallOf(interval, 'add') ? sumOf(interval.args.map(amountOf)) : undefined;
  const unit = last === 'second' ? 'microsecond' : last;
  return terms ?? { count: copy(unitsIn(interval, unit), { span: interval.span }), unit };
}

function amountOfChoice(node: Case): Amount {
  const choices = caseResults(node);
  const amounts = choices.map(amountOf);
  const unit = sumOf(amounts)?.unit ?? 'microsecond';
  const counts = amounts.map((it) => countIn(unit, it));
  const arms = node.arms.map((arm, at) => ({ ...arm, then: counts[at] ?? arm.then }));
  return { count: copy(node, { arms, otherwise: counts[arms.length], type: BIGINT }), unit };
}

function inDaysAndRest(amount: Amount): Amount[] {
  const { count, unit } = amount;
  if (countsDays(unit)) return [amount];
  const [perDay, known] = [MICROSECONDS.day / unitSize(unit), exactValue(count)];
  const part = (name: 'quotient' | 'remainder'): Expression =>
    call(name, [count, integer(perDay)], BIGINT);
  return [
    { count: known === undefined ? part('quotient') : integer(known / perDay), unit: 'day' },
    { count: known === undefined ? part('remainder') : integer(known % perDay), unit },
  ];
}

/** The days and the shorter fields of a calendar interval, as it was made from them. */
function fieldsOf(interval: Expression, context: TypingContext): Amount[] {
  const inner = (it: Expression): Amount[] => fieldsOf(it, context);
  const [name, args] = interval.kind === 'call' ? [interval.name, interval.args] : ['', []];
  const [first, second] = args;
  if (name === 'toInterval') return [amountOf(interval)];
  if (name === 'add') return args.flatMap(inner);
  if (first && name === 'negate') return inner(first).map(opposite);
  if (first && second && name === 'subtract') {
    return [...inner(first), ...inner(second).map(opposite)];
  }
  if (first && second && (name === 'multiply' || name === 'divide')) {
    const fields = inner(first);
    const isWhole = name === 'multiply' && second.type.kind === 'integer';
    if (isWhole) return fields.map((it) => multiple(it, second));
    if (!fields.some(({ unit }) => countsDays(unit))) return [elapsing(amountOf(interval))];
    if (fields.every(({ unit }) => countsDays(unit))) return inDaysAndRest(amountOf(interval));
  }
  const type = interval.type as IntervalType;
  const length = exactValue(interval);
  if (type.writtenDays !== undefined && length !== undefined) {
    const days = BigInt(type.writtenDays);
    const rest = constantAmount(length - days * MICROSECONDS.day);
    return [{ count: integer(days), unit: 'day' }, elapsing(rest)];
  }
  if (smallestUnit(type) === 'day') return [amountOf(interval)];
  if (largestUnit(type) !== 'day') return [elapsing(amountOf(interval))];
  context.diagnostics.warning(
    'assumed-interval-days',
    interval.span,
    'Assumed that the hours of this interval come to less than a day, and have the sign of its days.',
    'Add the days and the hours one after the other.',
  );
  return inDaysAndRest(amountOf(interval));
}

/** The same length, in a unit that does not move the calendar. */
function elapsing(amount: Amount): Amount {
  return countsDays(amount.unit) ? { count: countIn('hour', amount), unit: 'hour' } : amount;
}
