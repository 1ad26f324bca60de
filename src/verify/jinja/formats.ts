// Python's two ways of filling a text: `'%s' % x` and `'{}'.format(x)`.
import { RenderError, reserve } from './limits.js';
import { isNumber, repr, textOf, wrongValue, type Named, type Value } from './values.js';

const PERCENT = /%(?:\((\w+)\))?(-?)(0?)(\d*)(?:\.(\d+))?([^])/g;
const BRACES = /\{\{|\}\}|\{(\w*)(!r)?(?::([^{}]*))?\}/g;
const SPECIFICATION = /^(?:(.)?([<>]))?(0?)(\d*)(?:\.(\d+))?([sdfx]?)$/;

export function percentFormat(text: string, given: Value): string {
  const values = Array.isArray(given) && repr(given).startsWith('(') ? [...given] : [given];
  reserve(text.length);
  return text.replace(PERCENT, (_, ...groups: (string | undefined)[]) => {
    const [name, minus, zero, width, digits, kind = ''] = groups;
    if (kind === '%') return '%';
    const value = name !== undefined && given instanceof Map ? given.get(name) : values.shift();
    const body = converted(value, kind, digits);
    return padded(body, Number(width), zero && !minus ? '0' : ' ', !minus);
  });
}

export function braceFormat(text: string, args: readonly Value[], named: Named): string {
  let next = 0;
  reserve(text.length);
  return text.replace(BRACES, (whole, ...groups: (string | undefined)[]) => {
    const [name, asRepr, specification = ''] = groups;
    if (name === undefined) return whole.charAt(0);
    const value = /^\d*$/.test(name) ? args[name === '' ? next++ : Number(name)] : named.get(name);
    const parts = SPECIFICATION.exec(specification);
    if (parts === null) throw new RenderError(`verify does not know the format ${whole}`);
    const [, fill, side, zero, width, digits, kind] = parts;
    const body = converted(value, asRepr ? 'r' : kind || 's', digits);
    return padded(
      body,
      Number(width),
      fill ?? (zero || ' '),
      side ? side === '>' : isNumber(value),
    );
  });
}

function converted(value: Value | undefined, kind: string, digits: string | undefined): string {
  if (value === undefined) throw new RenderError('a format has too few values');
  if (kind === 's') return textOf(value).slice(0, digits === undefined ? undefined : +digits);
  if (kind === 'r') return repr(value);
  if (!'difx'.includes(kind)) throw new RenderError(`verify does not know the format %${kind}`);
  if (!isNumber(value)) throw wrongValue(value, 'a number');
  if (kind === 'f') return Number(value).toFixed(Number(digits ?? 6));
  const whole = BigInt(typeof value === 'number' ? Math.trunc(value) : value);
  return whole.toString(kind === 'x' ? 16 : 10);
}

export function padded(text: string, width: number, fill: string, atStart: boolean): string {
  reserve(Math.max(width, text.length));
  if (!atStart) return text.padEnd(width, fill);
  const isSigned = fill === '0' && text.startsWith('-');
  return isSigned ? `-${text.slice(1).padStart(width - 1, fill)}` : text.padStart(width, fill);
}
