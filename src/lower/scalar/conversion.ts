// Converts a value to another type, as the source does it.
import { call, caseWhen, copy, literal, make, test, text } from '#ir/build';
import { floorRemainder, instantShowing, parseDate, parseTimestamp, shownAt } from '#ir/calendar';
import { powerOfTen } from '#ir/decimal';
import { mayBeExtreme } from '#ir/inspect';
import type { Expression, Literal, LiteralValue } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import type { Zone } from '#ir/time-zone';
import {
  BIGINT,
  DATE,
  decimalType,
  describeType,
  DOUBLE,
  isInstant,
  isNumeric,
  isTemporal,
  sameType,
  STRING,
} from '#ir/types';
import type { SqlType, TimestampType } from '#ir/types';
import { foldAwkwardCast } from './constant-casts.js';
import type { TypingContext } from './context.js';
import { standardPattern } from './date-patterns.js';
import { smallestUnit, unitsIn } from './intervals.js';
import { convertParts } from './nested-conversion.js';
import { double, fieldCall, formatTime, real, zeroOf } from './nodes.js';
import { asVariable } from './placeholders.js';
import { assume, isInvalid, reject } from './report.js';
import { readIn, relativeTime, splitZone, warnOfRareYear } from './time-text.js';

export interface Manner {
  readonly implicit: boolean;
  /** Gives NULL for a value that does not convert. */
  readonly lenient: boolean;
}

/** For a cast that no target may leave out. */
export const WRITTEN_OUT: Manner = { implicit: false, lenient: false };

/** Holds any BIGINT, with a fraction. */
const WIDE_DECIMAL = decimalType(38, 18);
const EXACT_SECONDS = decimalType(19, 6);
/** As many as a BIGINT of microseconds holds. */
const MOST_EPOCH_SECONDS = 9223372036854;

/** Converts without the author having asked. An operand of unknown type gets a cast too. */
export function convertImplicitly(
  operand: Expression,
  type: SqlType,
  context: TypingContext,
): Expression {
  const lenient = !context.ansi && operand.type.kind === 'string';
  return convert(operand, type, { implicit: true, lenient }, context);
}

/** The caller has checked that the source allows the conversion. */
export function convert(
  operand: Expression,
  type: SqlType,
  manner: Manner,
  context: TypingContext,
): Expression {
  const from = operand.type;
  if (sameType(from, type) || isInvalid(operand)) return operand;
  const folded = operand.kind === 'literal' && foldLiteral(operand, type, manner, context);
  if (folded) return folded;
  const constant = foldAwkwardCast(operand, type);
  if (constant) return constant;
  if (from.kind === 'timestamp' && type.kind === 'timestamp' && manner.implicit) {
    if (from.precision < type.precision) {
      return convert(operand, { ...type, precision: from.precision }, manner, context);
    }
  }
  const special =
    convertParts(operand, type, (part, to) => convert(part, to, manner, context)) ??
    convertSpecially(operand, type, manner, context);
  return special ? copy(special, { span: operand.span }) : castNode(operand, type, manner);
}

export function castNode(operand: Expression, type: SqlType, manner: Manner): Expression {
  const lenient = (manner.lenient && canFail(operand.type, type)) || undefined;
  return make.cast({ operand, type, implicit: manner.implicit, lenient, span: operand.span });
}

function canFail(from: SqlType, to: SqlType): boolean {
  if (from.kind === 'null' || from.kind === 'boolean' || to.kind === 'string') return false;
  if (isTemporal(from) && isTemporal(to)) return false;
  if (from.kind === 'integer' && to.kind === 'integer') return from.bits > to.bits;
  return !(isNumeric(from) && to.kind === 'float');
}

/** The conversions that do not mean what the IR's cast means. */
function convertSpecially(
  operand: Expression,
  type: SqlType,
  manner: Manner,
  context: TypingContext,
): Expression | undefined {
  const from = operand.type;
  const { casts } = context.rules;
  const finish = (value: Expression): Expression => convert(value, type, manner, context);
  if (type.kind === 'string' && from.kind === 'boolean' && casts.booleanText === 'upper') {
    return call('upper', [castNode(operand, type, manner)], STRING);
  }
  if (type.kind === 'string' && from.kind === 'timestamp' && casts.fixedFraction) {
    return formatTime(operand, standardPattern(from.precision));
  }
  if (from.kind === 'string' && type.kind === 'integer') {
    const truncates = casts.truncatesFractionalText || !context.ansi;
    return truncates ? finish(castNode(operand, WIDE_DECIMAL, manner)) : undefined;
  }
  const zoned = type.kind === 'timestamp' ? splitZone(operand) : undefined;
  if (zoned && type.kind === 'timestamp' && (zoned.hasSeconds || !manner.lenient)) {
    const read = (kind: SqlType): Expression => convert(zoned.local, kind, manner, context);
    return type.ignoresZone ? read(type) : readIn(zoned.zone, read, type, context.zone);
  }
  if (isNumeric(from) && type.kind === 'boolean') return test('notEqual', operand, zeroOf(from));
  if (isNumeric(from) && type.kind === 'timestamp') {
    const time = fieldCall('fromEpoch', 'second', [operand], type);
    if (!manner.lenient || !mayBeExtreme(operand)) return time;
    const size = call('abs', [operand], from);
    return caseWhen(test('less', size, double(MOST_EPOCH_SECONDS)), time);
  }
  if (from.kind === 'timestamp' && isNumeric(type)) return finish(epochSeconds(operand, type));
  if (from.kind === 'interval' && isNumeric(type)) {
    const unit = smallestUnit(from);
    if (unit !== 'second' || type.kind === 'integer') return finish(unitsIn(operand, unit));
    return finish(exactSeconds(unitsIn(operand, 'microsecond')));
  }
  const mayBeCount = from.kind === 'unknown' && !manner.implicit;
  if ((from.kind === 'integer' || mayBeCount) && type.kind === 'interval') {
    if (mayBeCount) assume(operand, 'an integer', context);
    return fieldCall('toInterval', smallestUnit(type), [operand], type);
  }
  return undefined;
}

/** Seconds since 1970, with as much of the fraction as a number of the given type can hold. */
export function epochSeconds(timestamp: Expression, type: SqlType): Expression {
  if (type.kind === 'integer') return fieldCall('toEpoch', 'second', [timestamp], BIGINT);
  const microseconds = fieldCall('toEpoch', 'microsecond', [timestamp], BIGINT);
  if (type.kind === 'decimal') return exactSeconds(microseconds);
  return real('divide', widen(microseconds, DOUBLE), double(1e6));
}

/** A count of microseconds as a decimal number of seconds. */
export function exactSeconds(microseconds: Expression, type = EXACT_SECONDS): Expression {
  const millionth = literal(1n, decimalType(6, 6));
  return call('multiply', [widen(microseconds, decimalType(19, 0)), millionth], type);
}

/** An implicit cast that cannot fail. */
export function widen(operand: Expression, type: SqlType): Expression {
  if (sameType(operand.type, type)) return operand;
  return castNode(operand, type, { implicit: true, lenient: false });
}

function foldLiteral(
  operand: Literal,
  type: SqlType,
  manner: Manner,
  context: TypingContext,
): Expression | undefined {
  const { value, span } = operand;
  const from = operand.type.kind;
  if (value === null) return manner.implicit ? literal(null, type, span) : undefined;
  if (typeof value === 'bigint' && from === 'integer' && type.kind === 'string') {
    return copy(text(String(value)), { span });
  }
  if (typeof value === 'bigint' && type.kind === 'timestamp' && isTemporal(operand.type)) {
    const time = from === 'date' ? value * MICROSECONDS.day : value;
    const moved = timeAsKind(time, isInstant(operand.type), isInstant(type), context.zone);
    return literal(flooredTo(type, moved), type, span);
  }
  if (typeof value !== 'string' || from !== 'string') return undefined;
  const variable =
    isTemporal(type) || isNumeric(type) ? asVariable(value, span, context) : undefined;
  if (variable) return convert(variable, type, manner, context);
  const read = readText(value.trim(), type, context.zone);
  if (read !== undefined && isTemporal(type)) warnOfRareYear(parseInt(value, 10), span, context);
  if (read !== undefined && (manner.implicit || isTemporal(type))) return literal(read, type, span);
  if (isNumeric(type) && !manner.lenient && !LIKE_A_NUMBER.test(value))
    warnOfFailure(operand, context);
  if (read !== undefined || !isTemporal(type)) return undefined;
  const relative =
    context.rules.time.readsRelativeText && relativeTime(value.trim(), type, span, context);
  if (relative) return copy(relative, { span });
  // The source also reads a time of day that a zone follows, so that is not simply NULL.
  if (manner.lenient && !/^\s*T?\d+:\d+:.*[A-Z+-]/.test(value)) {
    return castNode(literal(null, operand.type, span), type, { implicit: false, lenient: false });
  }
  return unreadableTime(operand, type, context);
}

const LIKE_A_NUMBER = /^[\0- ]*[+-]?(?:\.?\d.*|inf|infinity|nan)[\0- ]*$/is;
const WITHOUT_ANSI = 'If the source runs with ANSI mode off, give --no-ansi.';

/** The source fails only for a row that needs the value, and a target may fail before any row. */
function warnOfFailure({ value, span }: Literal, context: TypingContext): void {
  const message = `'${value}' is read as a number here, which fails.`;
  const help = `Cast the value beside it to STRING. ${WITHOUT_ANSI}`;
  context.diagnostics.warning('failing-cast', span, message, help);
}

function unreadableTime(written: Literal, type: SqlType, context: TypingContext): Expression {
  const example = type === DATE ? '2024-01-31' : '2024-01-31 23:59:00';
  const message = `Cannot read '${written.value}' as a ${describeType(type)}.`;
  return reject(
    context,
    'invalid-literal',
    written.span,
    message,
    `Write it as '${example}'.${context.ansi ? ` ${WITHOUT_ANSI}` : ''}`,
  );
}

function timeAsKind(time: bigint, wasInstant: boolean, toInstant: boolean, zone: Zone): bigint {
  if (wasInstant === toInstant) return time;
  return toInstant ? instantShowing(time, zone) : shownAt(time, zone);
}

function flooredTo(type: TimestampType, microseconds: bigint): bigint {
  return microseconds - floorRemainder(microseconds, powerOfTen(6 - type.precision));
}

function readText(written: string, type: SqlType, zone: Zone): LiteralValue | undefined {
  switch (type.kind) {
    case 'date': {
      const days = parseDate(written);
      return days === undefined ? undefined : BigInt(days);
    }
    case 'timestamp': {
      const microseconds = parseTimestamp(written, type.ignoresZone, type.isInstant ? zone : 0);
      return microseconds === undefined ? undefined : flooredTo(type, microseconds);
    }
    case 'integer': {
      const whole = /^-?\d+$/.test(written) ? BigInt(written) : undefined;
      return whole !== undefined && BigInt.asIntN(type.bits, whole) === whole ? whole : undefined;
    }
    case 'float':
      return type.bits === 64 && /^-?\d+(?:\.\d+)?$/.test(written) ? Number(written) : undefined;
    case 'boolean':
      return /^(?:true|false)$/i.test(written) ? written.toLowerCase() === 'true' : undefined;
    default:
      return undefined;
  }
}
