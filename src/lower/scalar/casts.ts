// The casts that the author wrote.
import { call, copy, integer, make, text } from '#ir/build';
import { isNested, partTypes } from '#ir/nested';
import type { Expression } from '#ir/source-tree';
import { describeType, INSTANT, isNumeric, STRING, UNKNOWN, type SqlType } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import { converts } from './coercion.js';
import { uncollated } from './collations.js';
import type { TypingContext } from './context.js';
import { convert, epochSeconds, widen } from './conversion.js';
import { castOfDuration } from './interval-casts.js';
import { variantCast } from './json.js';
import { fieldCall, isCallOf, isUnknown } from './nodes.js';
import { GIVE_A_VALUE } from './placeholders.js';
import { assume, reject } from './report.js';
import { lowerType } from './type-names.js';

/** Only chooses which type to assume of an undeclared column. A warning is given either way. */
export const TIME_LIKE_NAME = /(?:^|_)(?:ts|at)$|time(?:stamp)?$/i;

export function lowerCast(
  node: syntax.Cast,
  operand: Expression,
  context: TypingContext,
): Expression {
  if (node.type.kind === 'placeholder') return templatedCast(node, node.type, operand, context);
  const cast = uncollated(castTo(operand, lowerType(node.type, context), node.safe, context));
  if (node.type.kind !== 'named-type' || cast.type.kind !== 'string') return cast;
  if (!context.rules.casts.enforcesLength) return cast;
  const [length] = node.type.parameters;
  if (/^CHAR(?:ACTER)?$/.test(node.type.name)) {
    return call('padEnd', [cast, integer(length ?? 1), text(' ')], STRING);
  }
  const isUnbounded = length === undefined || length >= 2 ** 31 - 1;
  return isUnbounded ? cast : call('left', [cast, integer(length)], STRING);
}

/** With its type hidden, as in `{{ dbt.type_int() }}`, a cast can only be the target's own. */
function templatedCast(
  node: syntax.Cast,
  hidden: syntax.Placeholder,
  operand: Expression,
  context: TypingContext,
): Expression {
  const { span } = hidden;
  if (node.safe) {
    const message = `The type of this cast is hidden in ${hidden.text}.`;
    return reject(context, 'templated-type', span, message, GIVE_A_VALUE);
  }
  const message = `Assumed that the target converts to ${hidden.text} as the source does.`;
  context.diagnostics.warning('assumed-cast', span, message, GIVE_A_VALUE);
  const args = [operand, make.placeholder({ text: hidden.text, type: UNKNOWN, span })];
  const words = ['CAST(', ' AS ', ')'];
  return make.written({ words, args, type: UNKNOWN, span: node.span });
}

/** `safe` is TRY_CAST. */
export function castTo(
  operand: Expression,
  type: SqlType,
  safe: boolean,
  context: TypingContext,
): Expression {
  if (type.kind === 'unknown') return make.literal({ value: null, type, span: operand.span });
  const manner = { implicit: false, lenient: safe || !context.ansi };
  // TRY_CAST reads text strictly in either mode.
  const mode = safe ? { ...context, ansi: true } : context;
  const variant = variantCast(operand, type, safe, context);
  if (variant !== undefined) return variant;
  if (isUnknown(operand)) return convert(guardUnknown(operand, type, context), type, manner, mode);
  const time = castOfDuration(operand, type, manner, mode);
  if (time !== undefined) return time;
  if (!isCastable(operand.type, type, context)) {
    const types = `${describeType(operand.type)} to ${describeType(type)}`;
    const help = 'Use a function that says what is meant, such as unix_timestamp or date_format.';
    const message = `${context.rules.engine} cannot cast ${types}.`;
    return reject(context, 'invalid-cast', operand.span, message, help);
  }
  const isSpelt =
    type.kind === 'string' &&
    isNested(operand.type) &&
    context.rules.casts.spellsNested &&
    !holdsInterval(operand.type);
  if (hasOwnSpelling(operand.type, type) && !isSpelt) {
    const message = `Engines differ in how they cast ${describeType(operand.type)} to ${describeType(type)}.`;
    const help = 'Convert the parts that you need one by one.';
    context.diagnostics.warning('engine-specific-cast', operand.span, message, help);
  }
  const converted = convert(operand, type, manner, mode);
  const isSameTime = converted.kind === 'column' && type.kind === 'timestamp';
  return isSameTime ? copy(converted, { isCast: true }) : converted;
}

/** Takes the steps, and gives the warnings, that depend on what an unknown operand might be. */
function guardUnknown(operand: Expression, type: SqlType, context: TypingContext): Expression {
  const { casts } = context.rules;
  if (isSurelyNumeric(operand)) {
    const isEpoch = type.kind === 'timestamp' && casts.timestampsAreSeconds;
    return isEpoch ? fieldCall('fromEpoch', 'second', [operand], type) : operand;
  }
  if (type.kind === 'binary') {
    assume(operand, 'text', context);
    return widen(operand, STRING);
  }
  if (type.kind === 'string' && casts.fixedFraction) {
    assume(operand, 'neither a TIMESTAMP nor a BOOLEAN', context);
  }
  const holdsEpoch = (type.kind === 'integer' || type.kind === 'float') && type.bits >= 32;
  if (!holdsEpoch || !casts.timestampsAreSeconds || operand.kind === 'placeholder') return operand;
  if (isNamedForTime(operand)) {
    assume(operand, 'a TIMESTAMP', context);
    return epochSeconds(widen(operand, INSTANT), type);
  }
  assume(operand, isCallOf(operand, 'subtract') ? 'a number' : 'not a TIMESTAMP', context);
  return operand;
}

function isNamedForTime(value: Expression): boolean {
  if (value.kind === 'column') return TIME_LIKE_NAME.test(value.column.name);
  const isExtreme = value.kind === 'aggregate' && (value.name === 'min' || value.name === 'max');
  return isExtreme && value.args.some(isNamedForTime);
}

/** Whether a value of unknown type is a number, as far as its form shows. */
export function isSurelyNumeric(value: Expression): boolean {
  if (value.kind === 'aggregate' || value.kind === 'window') return value.name === 'sum';
  if (isCallOf(value, 'coalesce')) return value.args.some((arg) => isNumeric(arg.type));
  return isCallOf(value, 'multiply', 'remainder', 'negate', 'abs', 'round', 'floor', 'ceil');
}

function isCastable(from: SqlType, to: SqlType, context: TypingContext): boolean {
  if (converts(from, to) || hasOwnSpelling(from, to)) return true;
  if (isNested(from) && from.kind === to.kind) {
    const [parts, targets] = [partTypes(from), partTypes(to)];
    const fits = (part: SqlType, at: number): boolean =>
      isCastable(part, targets[at] ?? UNKNOWN, context);
    return parts.length === targets.length && parts.every(fits);
  }
  const other = isNumeric(from) ? to : isNumeric(to) ? from : undefined;
  if (other?.kind === 'timestamp') return context.rules.casts.timestampsAreSeconds;
  return other?.kind === 'boolean' || other?.kind === 'interval';
}

function holdsInterval(type: SqlType): boolean {
  return type.kind === 'interval' || (isNested(type) && partTypes(type).some(holdsInterval));
}

function hasOwnSpelling(from: SqlType, to: SqlType): boolean {
  if (from.kind === 'null' || converts(from, to)) return false;
  if (from.kind === 'variant' || to.kind === 'variant') return true;
  if (from.kind === 'string') return to.kind === 'interval' || to.kind === 'other';
  return to.kind === 'string' || from.kind === 'other' || to.kind === 'other';
}
