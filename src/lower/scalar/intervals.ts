import { call, cast, copy, integer, literal, make } from '#ir/build';
import { parseDecimal, powerOfTen } from '#ir/decimal';
import { asWrittenText } from '#ir/files';
import { exactValue, textValue } from '#ir/inspect';
import type { Expression, Literal } from '#ir/source-tree';
import { isCalendarUnit, MICROSECONDS, MONTHS, type TimeUnit } from '#ir/time';
import {
  BIGINT,
  INT,
  isMonthInterval,
  TIMESTAMP,
  type IntervalType,
  type SqlType,
} from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import type { Span, TemplatedText } from '#text';
import type { TypingContext } from './context.js';
import { fieldCall, isCallOf, negated } from './nodes.js';
import { asVariable, boundValue, GIVE_A_VALUE, partsOfText } from './placeholders.js';
import { reject } from './report.js';

/**
 * An interval type that remembers the last field it was written with. That decides whether a date
 * plus the interval is still a date, and what the interval counts when it is cast to a number.
 */
interface QualifiedInterval extends IntervalType {
  readonly smallest?: TimeUnit;
  /** The first field, which only the interval's text shows. */
  readonly largest?: TimeUnit;
  /** Marks what `make_interval` gives, which has no fields in its type. */
  readonly isCalendar?: true;
}

/** Weeks are written as days, quarters as months, and fractions as seconds. */
const LAST_FIELD: Partial<Record<TimeUnit, TimeUnit>> = {
  quarter: 'month',
  week: 'day',
  millisecond: 'second',
  microsecond: 'second',
};

export function intervalType(last: TimeUnit, first = last): QualifiedInterval {
  const unit = isCalendarUnit(last) ? 'month' : 'microsecond';
  const [smallest, largest] = [LAST_FIELD[last] ?? last, LAST_FIELD[first] ?? first];
  return { kind: 'interval', unit, smallest, largest };
}

export function calendarInterval(type: SqlType): SqlType {
  if (type.kind !== 'interval') return type;
  const marked: QualifiedInterval = { ...type, isCalendar: true };
  return marked;
}

export function hasFields(type: QualifiedInterval): boolean {
  return type.isCalendar !== true;
}

/** The type that has the fields of both. */
export function widerInterval(a: QualifiedInterval, b: QualifiedInterval): SqlType {
  const fields = [a, b].flatMap((type) => [smallestUnit(type), largestUnit(type)]);
  const used = UNITS.filter((unit) => fields.includes(unit));
  const wider = intervalType(used.at(-1) ?? 'second', used[0]);
  return hasFields(a) && hasFields(b) ? wider : calendarInterval(wider);
}

/** The same length, in a type with other fields. */
export function retyped(interval: Expression, type: SqlType): Expression {
  const isComputed = interval.kind === 'literal' || interval.kind === 'call';
  return isComputed ? copy(interval, { type }) : cast(interval, type);
}

export function largestUnit(type: QualifiedInterval): TimeUnit {
  return type.largest ?? (type.unit === 'month' ? 'year' : 'day');
}

export function smallestUnit(type: QualifiedInterval): TimeUnit {
  return type.smallest ?? (type.unit === 'month' ? 'month' : 'second');
}

/** Longest first. */
const UNITS = [...Object.keys(MONTHS), ...Object.keys(MICROSECONDS)] as TimeUnit[];

/** The fields of a compound interval such as '1 02:30:00', each with the mark before it. */
const COMPOUND_FIELDS: readonly (readonly [TimeUnit, string])[] = [
  ['year', ''],
  ['month', '-'],
  ['day', ''],
  ['hour', ' +'],
  ['minute', ':'],
  ['second', ':'],
];

/** So many of a unit, in months or microseconds. */
interface Amount {
  readonly value: bigint;
  readonly unit: TimeUnit;
}

export type IntervalLiteral = Literal & { readonly value: bigint };

/** Reads a unit's name, singular or plural, in any case. */
export function timeUnit(word: string): TimeUnit | undefined {
  const singular = word.toLowerCase().replace(/s$/, '');
  return UNITS.find((unit) => unit === singular);
}

export function unitSize(unit: TimeUnit): bigint {
  return isCalendarUnit(unit) ? MONTHS[unit] : MICROSECONDS[unit];
}

function amountOf(count: string, unit: TimeUnit | undefined): Amount | undefined {
  const parsed = parseDecimal(count);
  if (unit === undefined || parsed === undefined) return undefined;
  if (parsed.scale > 0 && unit !== 'second') return undefined;
  return { value: (parsed.digits * unitSize(unit)) / powerOfTen(parsed.scale), unit };
}

function allPresent(amounts: readonly (Amount | undefined)[]): Amount[] | undefined {
  const present = amounts.filter((amount) => amount !== undefined);
  return present.length > 0 && present.length === amounts.length ? present : undefined;
}

/** Reads '1 hour 30 minutes'. */
function readDuration(written: string): Amount[] | undefined {
  const body = written.trim().replace(/^interval\s+/i, '');
  const matches = [...body.matchAll(/([+-]?)\s*([\d.]+)\s+([a-z]+)\s*/giy)];
  if (matches.map(([whole]) => whole).join('') !== body) return undefined;
  return allPresent(
    matches.map(([, sign, count, unit = '']) => amountOf(`${sign}${count}`, timeUnit(unit))),
  );
}

/** Reads '1 02:30' for DAY TO MINUTE. */
function readCompound(written: string, from?: TimeUnit, to?: TimeUnit): Amount[] | undefined {
  const position = (unit?: TimeUnit): number => COMPOUND_FIELDS.findIndex(([u]) => u === unit);
  const fields = COMPOUND_FIELDS.slice(position(from), position(to) + 1);
  const shape = fields.map(([, mark], index) => `${index === 0 ? '' : mark}([\\d.]+)`).join('');
  const match = new RegExp(`^([+-]?)${shape}$`).exec(written.trim());
  if (match === null) return undefined;
  const overflows = fields.slice(1).some(([unit], index) => {
    const larger = fields[index]?.[0] ?? unit;
    return Number(match[index + 3]) >= unitSize(larger) / unitSize(unit);
  });
  if (overflows) return undefined;
  return allPresent(
    fields.map(([unit], index) => amountOf(`${match[1]}${match[index + 2]}`, unit)),
  );
}

/** Undefined where months and fixed units are mixed. */
function total(amounts: readonly Amount[], span: Span): IntervalLiteral | undefined {
  const used = UNITS.filter((unit) => amounts.some((amount) => amount.unit === unit));
  if (used.some(isCalendarUnit) && !used.every(isCalendarUnit)) return undefined;
  const value = amounts.reduce((sum, amount) => sum + amount.value, 0n);
  return literal(value, intervalType(used.at(-1) ?? 'second', used[0]), span) as IntervalLiteral;
}

/** An interval literal as it is, or a duration such as '10 minutes' as one. Reports nothing. */
export function intervalValue(expression: Expression): IntervalLiteral | undefined {
  const value = exactValue(expression);
  if (expression.kind === 'literal' && expression.type.kind === 'interval') {
    return value === undefined ? undefined : (expression as IntervalLiteral);
  }
  const amounts = readDuration(textValue(expression) ?? '');
  const interval = amounts && total(amounts, expression.span);
  if (interval?.type.kind !== 'interval') return undefined;
  const days = amounts?.filter(({ unit }) => unit === 'day' || unit === 'week') ?? [];
  const writtenDays = Number(days.reduce((sum, it) => sum + it.value, 0n) / MICROSECONDS.day);
  return copy(interval, { type: { ...interval.type, writtenDays } });
}

/** Reads `1 02:30` or `INTERVAL '1 02:30' DAY TO MINUTE`, as a cast to that type does. */
export function readInterval(written: string, type: QualifiedInterval): bigint | undefined {
  const [, sign, body = written] = /^interval\s+([+-]?)'(.*)'[a-z\s]+$/i.exec(written) ?? [];
  const amounts = readCompound(body, largestUnit(type), smallestUnit(type));
  const length = amounts?.reduce((sum, { value }) => sum + value, 0n);
  return length !== undefined && sign === '-' ? -length : length;
}

function piecesOf({ value }: syntax.IntervalPart, context: TypingContext): TemplatedText {
  if (value.kind === 'number') return [value.digits];
  // No interval has a dollar of its own.
  if (value.kind === 'string' && value.parts === undefined && value.value.includes('$')) {
    const variable = asVariable(value.value, value.span, context);
    if (variable?.kind === 'placeholder')
      return variable.parts?.filter((part) => part !== '') ?? [];
  }
  if (value.kind === 'string') return partsOfText(value).filter((part) => part !== '');
  return [boundValue(value, context)?.replace(/^'(.*)'$/s, '$1') ?? value];
}

function readPart(part: syntax.IntervalPart, written: string): Amount[] | undefined {
  const unit = timeUnit(part.unit ?? '');
  let amounts;
  if (part.unit === undefined) amounts = readDuration(written);
  else if (part.toUnit === undefined) amounts = allPresent([amountOf(written, unit)]);
  else amounts = readCompound(written, unit, timeUnit(part.toUnit));
  return part.negative ? amounts?.map((amount) => ({ ...amount, value: -amount.value })) : amounts;
}

export function lowerInterval(node: syntax.Interval, context: TypingContext): Expression {
  const amounts: Amount[] = [];
  for (const part of node.parts) {
    const pieces = piecesOf(part, context);
    if (!pieces.every((piece) => typeof piece === 'string')) {
      return templatedInterval(node, pieces, context);
    }
    const read = readPart(part, pieces.join(''));
    if (read === undefined) {
      const help = "Write it like INTERVAL '90' MINUTE or INTERVAL '1 02:30' DAY TO MINUTE.";
      const message = `Cannot read '${pieces.join('')}' as an interval.`;
      return reject(context, 'invalid-interval', node.span, message, help);
    }
    amounts.push(...read);
  }
  const interval = total(amounts, node.span);
  if (interval !== undefined && !isInRange(interval)) {
    const message = 'This interval is too long for its type.';
    return reject(context, 'invalid-interval', node.span, message, 'Use a shorter one.');
  }
  const message = 'An interval cannot mix years or months with shorter units.';
  const help = 'Add the two parts one after the other.';
  return interval ?? reject(context, 'mixed-interval', node.span, message, help);
}

/** Months are held in 32 bits, and microseconds in 64. */
function isInRange({ value, type }: IntervalLiteral): boolean {
  return BigInt.asIntN(isMonthInterval(type) ? 32 : 64, value) === value;
}

/** Of the intervals with a placeholder, those where it is just the count of one unit can be kept. */
function templatedInterval(
  node: syntax.Interval,
  pieces: TemplatedText,
  context: TypingContext,
): Expression {
  const [part] = node.parts;
  const [count, ...rest] = pieces;
  const after = asWrittenText(rest);
  const unit = timeUnit(`${after}${part.unit ?? ''}`.trim());
  if (typeof count !== 'object' || !unit || node.parts.length > 1 || part.toUnit !== undefined) {
    const message = 'The length of this interval is hidden in a placeholder.';
    return reject(context, 'constant-required', node.span, message, GIVE_A_VALUE);
  }
  const value: Expression = make.placeholder({
    text: count.text,
    type: INT,
    span: part.value.span,
  });
  return intervalOf(part.negative ? negated(value) : value, unit);
}

/** An integer number of units, as an interval. */
export function intervalOf(count: Expression, unit: TimeUnit): Expression {
  const type = intervalType(unit);
  const known = exactValue(count);
  if (known !== undefined) return literal(known * unitSize(unit), type, count.span);
  return fieldCall('toInterval', unit, [count], type);
}

/** The whole units in an interval, truncated toward zero. */
export function unitsIn(interval: Expression, unit: TimeUnit): Expression {
  const known = exactValue(interval);
  if (known !== undefined) return integer(known / unitSize(unit));
  const [first, second] = interval.kind === 'call' ? interval.args : [];
  if (isCallOf(interval, 'toInterval') && interval.field === unit && first) return first;
  if (isCallOf(interval, 'timeBetween') && first && second) {
    return fieldCall('unitsBetween', unit, [second, first], BIGINT);
  }
  const epoch = literal(0n, TIMESTAMP);
  const end = call('addInterval', [epoch, interval], TIMESTAMP);
  return fieldCall('unitsBetween', unit, [epoch, end], BIGINT);
}
