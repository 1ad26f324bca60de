import { parseDecimal } from '#ir/decimal';
import { describeType, isNumeric, storedAlike, scaleOf, type SqlType } from '#ir/types';
import { dayOf, timestampAt, toPrecision } from './clock.js';
import * as whole from './exact.js';
import { Failure, isForgivable } from './failure.js';
import { parseCell } from './parse-value.js';
import { at, type Entry, type Exact, type List, type Value } from './value.js';
import { displayText, toText } from './value-text.js';

type Converter = (value: Value) => Value;

/** Takes a value that is not NULL, and gives undefined where it does not convert. */
type Conversion = (value: never) => Value | undefined;

export function converter(from: SqlType, to: SqlType, lenient = false): Converter {
  if (storedAlike(from, to) || to.kind === 'unknown') return (value) => value;
  const convert = conversion(from, to, lenient);
  return (value) => {
    if (value === null) return null;
    let result: Value | undefined;
    try {
      result = convert(value as never);
    } catch (error) {
      if (!lenient || !isForgivable(error)) throw error;
    }
    if (result === undefined && !lenient) throw invalidCast(value, from, to);
    return result ?? null;
  };
}

function invalidCast(value: Value, from: SqlType, to: SqlType): Failure {
  const text = displayText(value, from);
  const shown = text.length > 60 ? `${text.slice(0, 60)}...` : text;
  return new Failure(
    'invalid-cast',
    `${from.kind === 'string' ? `'${shown}'` : shown} cannot be cast to ${describeType(to)}.`,
    'Use TRY_CAST to get NULL for such values.',
  );
}

function conversion(from: SqlType, to: SqlType, lenient: boolean): Conversion {
  if (to.kind === 'string') return (value: Value) => toText(value, from);
  if (from.kind === 'array' && to.kind === 'array') {
    const element = converter(from.element, to.element, lenient);
    return (array: List) => array.map(element);
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const [key, item] = [converter(from.key, to.key), converter(from.value, to.value, lenient)];
    return (map: Entry[]) => map.map((entry) => [key(entry[0]), item(entry[1])]);
  }
  if (from.kind === 'struct' && to.kind === 'struct') {
    const fields = to.fields.map(({ type }, index) =>
      converter(at(from.fields, index).type, type, lenient),
    );
    return (struct: List) => fields.map((field, index) => field(at(struct, index)));
  }
  if (from.kind === 'string') return (text: string) => parseCell(text, to);
  if (isNumeric(from) && to.kind === 'boolean') return (value: Exact) => value !== 0;
  if (isNumeric(to) && (isNumeric(from) || from.kind === 'boolean')) return toNumber(from, to);
  if (from.kind === 'date' && to.kind === 'timestamp') return (days: number) => timestampAt(days);
  if (from.kind === 'timestamp' && to.kind === 'date') return dayOf;
  if (from.kind === 'timestamp' && to.kind === 'timestamp') {
    return (time: Exact) => toPrecision(time, to);
  }
  return () => undefined;
}

function toNumber(from: SqlType, to: SqlType): Conversion {
  const [fromScale, toScale] = [scaleOf(from), scaleOf(to)];
  if (to.kind === 'float') {
    const narrow = whole.narrowing(to);
    return (value: Exact) => narrow(whole.toDouble(value, fromScale));
  }
  const fit = whole.rangeCheck(to);
  if (from.kind === 'boolean')
    return (value: boolean) => fit(whole.changeScale(+value, 0, toScale));
  if (from.kind !== 'float') {
    if (to.kind === 'decimal')
      return (value: Exact) => fit(whole.changeScale(value, fromScale, toScale));
    return (value: Exact) => fit(whole.divideTruncating(value, whole.tenToThe(fromScale)));
  }
  if (to.kind === 'integer') {
    return (value: number) => {
      // The source compares with the greatest BIGINT as a double, which is 2^63.
      if (value === 2 ** 63) return fit(2n ** 63n - 1n);
      return Number.isFinite(value) ? fit(whole.exactFromWhole(Math.trunc(value))) : undefined;
    };
  }
  return (value: number) => {
    if (!Number.isFinite(value)) return null;
    const decimal = parseDecimal(String(value));
    return decimal && fit(whole.changeScale(whole.exact(decimal.digits), decimal.scale, toScale));
  };
}
