// The conversions that a source makes without being asked.
import { withFields } from '#ir/build';
import { asDecimal, commonDecimal } from '#ir/decimal-types';
import { textValue } from '#ir/inspect';
import type { Expression } from '#ir/source-tree';
import {
  arrayType,
  BIGINT,
  BOOLEAN,
  DATE,
  describeType,
  DOUBLE,
  INSTANT,
  instantType,
  INT,
  isNumeric,
  isTemporal,
  NULL_TYPE,
  sameType,
  STRING,
  TIMESTAMP,
  UNKNOWN,
  zonelessType,
} from '#ir/types';
import type { SqlType, StructType } from '#ir/types';
import type { Meeting, ScalarRules, TypingContext } from './context.js';
import { convertImplicitly, WRITTEN_OUT } from './conversion.js';
import { castOfDuration } from './interval-casts.js';
import { widerInterval } from './intervals.js';
import { withFieldsOf } from './nested-conversion.js';
import { isUnknown } from './nodes.js';
import { assume, invalid, wrongType } from './report.js';
import { isTimeInOtherZone } from './time-text.js';

/** Converts implicitly, or reports that it cannot. An unknown type, on either side, is left be. */
export function coerce(expression: Expression, type: SqlType, context: TypingContext): Expression {
  if (expression.type === type) return expression;
  const renamed = withFieldsOf(type, expression, (part, to) => coerce(part, to, context));
  if (renamed !== undefined) return renamed;
  if (isPartlyUnknown(expression.type) || isPartlyUnknown(type)) return expression;
  if (!converts(expression.type, type)) return wrongType(expression, describeType(type), context);
  return convertImplicitly(expression, type, context);
}

function isPartlyUnknown(type: SqlType): boolean {
  if (type.kind === 'array') return isPartlyUnknown(type.element);
  if (type.kind === 'map') return isPartlyUnknown(type.key) || isPartlyUnknown(type.value);
  if (type.kind === 'struct') return type.fields.some((field) => isPartlyUnknown(field.type));
  return type.kind === 'unknown';
}

function isAtomic(type: SqlType): boolean {
  return isNumeric(type) || isTemporal(type) || type.kind === 'boolean' || type.kind === 'binary';
}

/** Whether the types are of one family, or one is text and the other a single value. */
export function converts(from: SqlType, to: SqlType): boolean {
  if (from.kind === 'null' || from.kind === 'unknown' || sameType(from, to)) return true;
  if (from.kind === 'array' && to.kind === 'array') return converts(from.element, to.element);
  if (from.kind === 'map' && to.kind === 'map') {
    return converts(from.key, to.key) && converts(from.value, to.value);
  }
  if (from.kind === 'struct' && to.kind === 'struct') {
    return (
      from.fields.length === to.fields.length &&
      to.fields.every((field, index) => converts(from.fields[index]?.type ?? UNKNOWN, field.type))
    );
  }
  if (from.kind === 'string') return isAtomic(to);
  if (to.kind === 'string') return isAtomic(from);
  return (isNumeric(from) && isNumeric(to)) || (isTemporal(from) && isTemporal(to));
}

type SameLength<List> = { -readonly [Index in keyof List]: Expression };

interface Unified<List> {
  readonly values: SameLength<List>;
  readonly type: SqlType;
}

/** Converts values to the type that they have in common, as for the results of a CASE. */
export function unify<const List extends readonly Expression[]>(
  values: List,
  context: TypingContext,
): Unified<List> {
  // Without ANSI mode, numbers and times give way to text, and not text to them.
  const textWins =
    !context.ansi &&
    context.rules.convertsText &&
    values.some(({ type }) => type.kind === 'string');
  const seenAs = (type: SqlType): SqlType =>
    textWins && (isNumeric(type) || isTemporal(type)) ? STRING : type;
  return toCommonType(values, seenAs, context, 'result');
}

function toCommonType<const List extends readonly Expression[]>(
  values: List,
  seenAs: (type: SqlType) => SqlType,
  context: TypingContext,
  meeting: Meeting,
): Unified<List> {
  const known = values.filter((value) => !isUnknown(value));
  const types = known.map((value) => seenAs(value.type));
  const common = commonType(types, context.rules, meeting);
  if (common === undefined) {
    reportMixture(known, context);
    return { values: values.map(({ span }) => invalid(span)) as SameLength<List>, type: UNKNOWN };
  }
  const type = known.length === values.length || absorbsAny(common, known) ? common : UNKNOWN;
  return { values: values.map((value) => coerce(value, type, context)) as SameLength<List>, type };
}

const ABSORBING_TYPES = [DOUBLE, BOOLEAN, TIMESTAMP, INSTANT];

/** Whether the common type is this one, whatever valid type the other values turn out to have. */
function absorbsAny(type: SqlType, known: readonly Expression[]): boolean {
  if (type.kind !== 'string') return ABSORBING_TYPES.some((other) => sameType(other, type));
  const convertible = /\d|^\s*(?:t|true|y|yes|f|false|n|no|nan|[+-]?inf(?:inity)?)\s*$/i;
  return known.some((value) => !convertible.test(textValue(value) ?? '0'));
}

function reportMixture(values: readonly Expression[], context: TypingContext): void {
  const [first, ...others] = values.filter((value) => value.type.kind !== 'null');
  const clashes = ({ type }: Expression): boolean =>
    first !== undefined && commonType([first.type, type], context.rules) === undefined;
  const odd = others.find(clashes) ?? others.at(-1);
  if (first === undefined || odd === undefined) return;
  const message = `${describeType(first.type)} and ${describeType(odd.type)} have no type in common.`;
  const help = 'Convert one of them with CAST.';
  context.diagnostics.error('type-mismatch', odd.span, message, help);
}

/** Converts values so that they can be compared. */
export function comparable<const List extends readonly Expression[]>(
  values: List,
  context: TypingContext,
  meeting: Meeting = 'membership',
): SameLength<List> {
  const { rules, diagnostics, ansi, zone } = context;
  // Targets pass over the zone, where they read such text as a timestamp.
  const undeclared = values.find(isUnknown);
  if (undeclared && values.some(isTimeInOtherZone))
    assume(undeclared, 'text, and not a TIMESTAMP', context);
  const needsLeniency = !rules.convertsText && values.some(({ type }) => !isAtomic(type));
  const lenient = needsLeniency
    ? { rules: withFields(rules, { convertsText: true }), diagnostics, ansi, zone }
    : context;
  return toCommonType(values, (type) => type, lenient, meeting).values;
}

/** Converts an operand where the source allows it: always within a family, sometimes from text. */
function toFamily(
  operand: Expression,
  type: SqlType,
  wanted: string,
  context: TypingContext,
): Expression {
  const from = operand.type;
  if (from.kind === 'interval' && type.kind === 'string') {
    const written = castOfDuration(operand, type, WRITTEN_OUT, context);
    if (written !== undefined) return written;
  }
  const crossesText = from.kind !== 'null' && (from.kind === 'string') !== (type.kind === 'string');
  if (!converts(from, type) || (crossesText && !context.rules.convertsText)) {
    return wrongType(operand, wanted, context);
  }
  return convertImplicitly(operand, type, context);
}

export function asBoolean(operand: Expression, context: TypingContext): Expression {
  return isUnknown(operand) ? operand : toFamily(operand, BOOLEAN, 'a condition', context);
}

/** For what makes sense only on text, so that an unknown operand needs no cast. */
export function asText(operand: Expression, context: TypingContext): Expression {
  return isUnknown(operand) ? operand : toFamily(operand, STRING, 'text', context);
}

/** For what is commonly given numbers or dates too. */
export function stringified(operand: Expression, context: TypingContext): Expression {
  return isUnknown(operand) && !context.rules.convertsText
    ? operand
    : toFamily(operand, STRING, 'text', context);
}

export function asNumber(operand: Expression, context: TypingContext): Expression {
  return isNumeric(operand.type) ? operand : asDouble(operand, context);
}

export function asDouble(operand: Expression, context: TypingContext): Expression {
  return isUnknown(operand) ? operand : toFamily(operand, DOUBLE, 'a number', context);
}

export function asInteger(operand: Expression, context: TypingContext): Expression {
  const fits = isUnknown(operand) || operand.type.kind === 'integer';
  return fits ? operand : toFamily(operand, INT, 'an integer', context);
}

export function asDate(operand: Expression, context: TypingContext): Expression {
  if (isUnknown(operand)) return convertImplicitly(operand, DATE, context);
  return toFamily(operand, DATE, 'a date', context);
}

/** A timestamp of either kind keeps its kind. */
export function asTimestamp(operand: Expression, context: TypingContext): Expression {
  const { type } = operand;
  const timestamp =
    type.kind === 'timestamp' ? { ...type, precision: 6 } : context.rules.time.timestamp;
  if (isUnknown(operand)) return convertImplicitly(operand, timestamp, context);
  return toFamily(operand, timestamp, 'a timestamp', context);
}

/** A zoneless time is taken to be in the session's zone. */
export function asInstant(operand: Expression, context: TypingContext): Expression {
  return convertImplicitly(asTimestamp(operand, context), INSTANT, context);
}

/** A date or a timestamp, as it is. Text becomes a timestamp. */
export function asTime(operand: Expression, context: TypingContext): Expression {
  if (isTemporal(operand.type)) return operand;
  if (!isUnknown(operand))
    return toFamily(operand, context.rules.time.timestamp, 'a date or a timestamp', context);
  return context.rules.convertsText ? asTimestamp(operand, context) : operand;
}

/** The type of a UNION's or VALUES' column: unknown if any is, undefined if they have none. */
export function commonType(
  types: readonly SqlType[],
  rules: ScalarRules,
  meeting: Meeting = 'result',
): SqlType | undefined {
  if (types.some((type) => type.kind === 'unknown')) return UNKNOWN;
  // Text comes last, because what it converts to depends on all the others together.
  let common: SqlType | undefined = NULL_TYPE;
  for (const type of types)
    if (type.kind !== 'string') common &&= commonOfTwo(common, type, rules, meeting);
  for (const type of types)
    if (type.kind === 'string') common &&= commonOfTwo(common, type, rules, meeting);
  return common;
}

/** What text is read as, beside a value of this type. */
export function typeOfTextBeside(type: SqlType): SqlType | undefined {
  if (isNumeric(type)) return type.kind === 'integer' ? BIGINT : DOUBLE;
  return isTemporal(type) || type.kind === 'boolean' || type.kind === 'binary' ? type : undefined;
}

function commonOfTwo(
  a: SqlType,
  b: SqlType,
  rules: ScalarRules,
  meeting: Meeting,
): SqlType | undefined {
  if (a.kind === 'null') return b;
  if (a.kind === 'interval' && b.kind === 'interval' && a.unit === b.unit) {
    return widerInterval(a, b);
  }
  if (b.kind === 'null' || sameType(a, b)) return a;
  if (b.kind === 'string') return rules.convertsText ? typeOfTextBeside(a) : undefined;
  if (isNumeric(a) && isNumeric(b)) return commonNumber(a, b, rules);
  if (a.kind === 'timestamp' && b.kind === 'timestamp') {
    const finer = a.precision > b.precision ? a : b;
    if (a.isInstant === b.isInstant) return finer;
    const leading = rules.time.leadingKind?.(meeting, a, b) ?? INSTANT;
    return leading.isInstant ? instantType(finer) : zonelessType(finer);
  }
  if (isTemporal(a) && isTemporal(b)) return a.kind === 'timestamp' ? a : b;
  if (a.kind === 'array' && b.kind === 'array') {
    const element = commonType([a.element, b.element], rules);
    return element && arrayType(element);
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const [key, value] = [commonType([a.key, b.key], rules), commonType([a.value, b.value], rules)];
    return key && value && { kind: 'map', key, value };
  }
  return a.kind === 'struct' && b.kind === 'struct' ? commonStruct(a, b, rules) : undefined;
}

function commonNumber(a: SqlType, b: SqlType, { numbers }: ScalarRules): SqlType {
  if (a.kind === 'integer' && b.kind === 'integer') return a.bits > b.bits ? a : b;
  if (
    (a.kind === 'integer' || a.kind === 'decimal') &&
    (b.kind === 'integer' || b.kind === 'decimal')
  ) {
    return commonDecimal(asDecimal(a, numbers), asDecimal(b, numbers));
  }
  const needsDouble = (type: SqlType): boolean =>
    type.kind === 'decimal' || (type.kind === 'float' && type.bits === 64);
  return [a, b].some(needsDouble) ? DOUBLE : { kind: 'float', bits: numbers.floatWithInteger };
}

function commonStruct(a: StructType, b: StructType, rules: ScalarRules): SqlType | undefined {
  if (a.fields.length !== b.fields.length) return undefined;
  const fields = a.fields.flatMap(({ name, type: own }, index) => {
    const type = commonType([own, b.fields[index]?.type ?? UNKNOWN], rules);
    return type ? [{ name, type }] : [];
  });
  return fields.length === a.fields.length ? { kind: 'struct', fields } : undefined;
}
