import { copy, literal, withFields } from '#ir/build';
import { parseDecimal } from '#ir/decimal';
import { textValue } from '#ir/inspect';
import type { Expression } from '#ir/source-tree';
import { templatedString } from '#ir/templates';
import {
  BIGINT,
  DATE,
  decimalType,
  describeType,
  DOUBLE,
  INSTANT,
  INT,
  LOCAL_TIMESTAMP,
  MAX_DECIMAL_PRECISION,
  STRING,
  type SqlType,
} from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import type { Span } from '#text';
import type { TypingContext } from './context.js';
import { convert, WRITTEN_OUT } from './conversion.js';
import { reject } from './report.js';
import { FLOAT, SMALLINT, TIME_OF_DAY, TINYINT } from './type-names.js';

const SUFFIX_TYPES: ReadonlyMap<string | undefined, SqlType> = new Map([
  ['Y', TINYINT],
  ['S', SMALLINT],
  ['L', BIGINT],
  ['F', FLOAT],
  ['D', DOUBLE],
]);

/** Most numbers are, and each of these fits in an INT. */
const SHORT_INTEGER = /^\d{1,9}$/;

/** `written` may have a minus, which decides the type: -2147483648 is an INT. */
export function lowerNumber(
  written: string,
  suffix: string | undefined,
  span: Span,
  context: TypingContext,
): Expression {
  if (suffix === undefined && SHORT_INTEGER.test(written))
    return literal(BigInt(Number(written)), INT, span);
  const outOfRange = (type: string): Expression => {
    const help = 'Write it as a DOUBLE, with an exponent, or with fewer digits.';
    return reject(context, 'invalid-literal', span, `${written} does not fit in a ${type}.`, help);
  };
  const isScientific = suffix === undefined && /e/i.test(written);
  const stated = isScientific ? DOUBLE : SUFFIX_TYPES.get(suffix);
  if (stated?.kind === 'float') {
    const value = stated.bits === 32 ? Math.fround(Number(written)) : Number(written);
    return Number.isFinite(value) ? literal(value, stated, span) : outOfRange(describeType(stated));
  }
  const parsed = parseDecimal(written);
  if (parsed === undefined) return outOfRange('DECIMAL');
  const { digits, scale } = parsed;
  const fits = (type: SqlType): boolean =>
    type.kind === 'integer' && scale === 0 && BigInt.asIntN(type.bits, digits) === digits;
  if (stated)
    return fits(stated) ? literal(digits, stated, span) : outOfRange(describeType(stated));
  const whole = suffix === undefined && !written.includes('.') && [INT, BIGINT].find(fits);
  if (whole) return literal(digits, whole, span);
  const leastPrecision = scale + (context.rules.numbers.countsLeadingZero ? 1 : 0);
  const precision = Math.max(digitCount(digits), leastPrecision);
  if (precision > MAX_DECIMAL_PRECISION) return outOfRange('DECIMAL');
  return literal(digits, decimalType(precision, scale), span);
}

export function digitCount(value: bigint): number {
  return String(value < 0n ? -value : value).length;
}

const LONE_SURROGATE = /\p{Surrogate}/u;

export function lowerString(node: syntax.StringLiteral, context: TypingContext): Expression {
  if (LONE_SURROGATE.test(node.value)) {
    const message = 'This string holds half of a surrogate pair, which is no character.';
    return reject(context, 'invalid-literal', node.span, message, 'Write both halves, or neither.');
  }
  if (node.parts === undefined) return literal(node.value, STRING, node.span);
  return copy(templatedString(node.parts), { span: node.span });
}

export function lowerTypedLiteral(node: syntax.TypedLiteral, context: TypingContext): Expression {
  const written = lowerString(node.value, context);
  let type =
    node.type === 'DATE' ? DATE : node.type === 'TIME' ? TIME_OF_DAY : context.rules.time.timestamp;
  if (node.type === 'TIMESTAMP_LTZ') type = INSTANT;
  if (node.type === 'TIMESTAMP_NTZ') type = LOCAL_TIMESTAMP;
  const value = textValue(written);
  if (type.kind === 'timestamp' && value !== undefined && context.rules.time.literalsSetPrecision) {
    type = { ...type, precision: /\.(\d{1,6})/.exec(value)?.[1]?.length ?? 0 };
  }
  const zone = context.rules.time.instantLiteralsAreUtc ? 0 : context.zone;
  return convert(written, type, WRITTEN_OUT, withFields(context, { zone }));
}
