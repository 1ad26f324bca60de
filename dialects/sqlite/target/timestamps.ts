// Timestamps are ISO text. A stored one may have zeros at the end of its fraction; a computed one
// never has. SQLite's own functions round to milliseconds, so they only ever see whole seconds.
import { WHOLE_SECONDS } from '#common/time';
import { integer, text } from '#ir/build';
import { timestampText } from '#ir/calendar';
import { exactValue, textValue } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import { TIMESTAMP } from '#ir/types';
import { fn, op, operandsOf, typed } from '#target';

/** The length of `YYYY-MM-DD HH:MM:SS`. */
const SECONDS_END = 19;

export function substr(value: Expression, start: number, length?: number): Expression {
  return fn('substr', value, integer(start), ...(length === undefined ? [] : [integer(length)]));
}

export function datetime(...args: Expression[]): Expression {
  return typed(WHOLE_SECONDS, fn('datetime', ...args));
}

export function withoutZeros(fraction: Expression): Expression {
  return fn('rtrim', fraction, text('.0'));
}

export function withFraction(seconds: Expression, fraction: Expression | undefined): Expression {
  if (fraction === undefined) return typed(WHOLE_SECONDS, seconds);
  return typed(TIMESTAMP, op('||', seconds, fraction));
}

export function precisionOf({ type }: Expression): number {
  if (type.kind === 'timestamp') return type.precision;
  return type.kind === 'date' ? 0 : 6;
}

function isCallOf(spelling: string, value: Expression | undefined): boolean {
  return value?.kind === 'call' && value.spelling === spelling;
}

export interface TimeParts {
  readonly seconds: Expression;
  /** Empty, or a dot and digits. Absent where it is sure to be empty. */
  readonly fraction?: Expression;
}

export function partsOf(time: Expression): TimeParts {
  if (precisionOf(time) === 0) return { seconds: time };
  const known = exactValue(time);
  if (known !== undefined) {
    const [seconds = '', digits] = timestampText(known).split('.');
    return { seconds: text(seconds), fraction: digits ? text(`.${digits}`) : undefined };
  }
  const [seconds, fraction, third] = operandsOf(time, '||');
  const isFraction = isCallOf('rtrim', fraction) || textValue(fraction)?.startsWith('.');
  if (seconds && isFraction && !third) return { seconds, fraction };
  return {
    seconds: substr(time, 1, SECONDS_END),
    fraction: withoutZeros(substr(time, SECONDS_END + 1)),
  };
}

/** Those of the call of `datetime` that gives the time's whole seconds, if one does. */
export function argumentsOfShift(time: Expression): readonly Expression[] | undefined {
  const { seconds } = partsOf(time);
  return seconds.kind === 'call' && seconds.spelling === 'datetime' ? seconds.args : undefined;
}

/** The time as SQLite's functions can read it without rounding up to the next second. */
export function readable(time: Expression): Expression {
  const isPlain = time.kind === 'column' && precisionOf(time) <= 3;
  return isPlain ? time : partsOf(time).seconds;
}

/** The first digits of the fraction, filled with zeros. */
export function fractionDigits(time: Expression, digits: number): Expression {
  return substr(op('||', time, text('0'.repeat(digits + 1))), SECONDS_END + 2, digits);
}

/** The one spelling of an instant, which is also the source's text for it. */
export function shortest(time: Expression): Expression {
  const fraction = withoutZeros(substr(time, SECONDS_END + 1));
  return typed(time.type, op('||', substr(time, 1, SECONDS_END), fraction));
}

/** Text that is the same for every spelling of an instant, even as a date, and sorts in order. */
export function comparable(time: Expression): Expression {
  return typed(time.type, fn('rtrim', time, text(' .:0')));
}
