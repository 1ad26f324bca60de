// Python's operators.
import { percentFormat } from './formats.js';
import { RenderError, reserve, spend } from './limits.js';
import {
  call,
  compare,
  equal,
  Instance,
  isNumber,
  itemsOf,
  joined,
  Missing,
  repr,
  textOf,
} from './values.js';
import type { Value } from './values.js';

const METHODS = new Map(Object.entries({ '+': '__add__', '-': '__sub__' }));
const MOST_DIGITS = 4000;

export function operate(operator: string, left: Value, right: Value): Value {
  switch (operator) {
    case '==':
      return equal(left, right);
    case '!=':
      return !equal(left, right);
    case '<':
      return compare(left, right) < 0;
    case '<=':
      return compare(left, right) <= 0;
    case '>':
      return compare(left, right) > 0;
    case '>=':
      return compare(left, right) >= 0;
    case 'in':
      return holds(right, left);
    case 'not in':
      return !holds(right, left);
    case '~':
      return joined([textOf(left), textOf(right)], '');
    default:
      return arithmetic(operator, left, right);
  }
}

function holds(whole: Value, part: Value): boolean {
  if (whole instanceof Map) return whole.has(part);
  if (typeof whole !== 'string') return itemsOf(whole).some((item) => equal(item, part));
  reserve(whole.length);
  return whole.includes(textOf(part));
}

function arithmetic(operator: string, left: Value, right: Value): Value {
  if (isNumber(left) && isNumber(right)) {
    if (Number(right) === 0 && ['/', '//', '%'].includes(operator)) {
      throw new RenderError('it divides by zero');
    }
    const isFloat = typeof left === 'number' || typeof right === 'number';
    return isFloat || operator === '/' || (operator === '**' && Number(right) < 0)
      ? onFloats(operator, Number(left), Number(right))
      : onIntegers(operator, BigInt(left), BigInt(right));
  }
  const method = left instanceof Instance && left.attribute(METHODS.get(operator) ?? '');
  if (method) return call(method, [right]);
  if (operator === '%' && typeof left === 'string') return percentFormat(left, right);
  if (operator === '*' && typeof left === 'bigint') return repeated(right, left);
  if (operator === '*' && typeof right === 'bigint') return repeated(left, right);
  if (operator === '+' && typeof left === 'string' && typeof right === 'string') {
    return joined([left, right], '');
  }
  if (operator === '+' && Array.isArray(left) && Array.isArray(right)) {
    reserve(left.length + right.length);
    return left.concat(right);
  }
  throw wrongOperands(operator, left, right);
}

function wrongOperands(operator: string, ...operands: Value[]): RenderError {
  const missing = operands.find((it) => it instanceof Missing);
  const shown = operands.map((it) => repr(it).slice(0, 100)).join(' and ');
  return missing?.error ?? new RenderError(`${operator} does not work on ${shown}`);
}

function repeated(value: Value, count: bigint): Value {
  // A tag stands for a value that is not known, which is more likely a number than a text.
  const isText = typeof value === 'string' && !value.startsWith('{{');
  if (!isText && !Array.isArray(value)) throw wrongOperands('*', value, count);
  const times = value.length === 0 ? 0 : Math.max(0, Number(count));
  reserve(value.length * times);
  return typeof value === 'string' ? value.repeat(times) : Array<Value[]>(times).fill(value).flat();
}

function onFloats(operator: string, a: number, b: number): number {
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  if (operator === '/') return a / b;
  if (operator === '**') return a ** b;
  return operator === '//' ? Math.floor(a / b) : a - b * Math.floor(a / b);
}

function onIntegers(operator: string, a: bigint, b: bigint): bigint {
  const [ofA, ofB] = [String(a).length, String(b).length];
  const digits = operator === '**' ? ofA * Number(b) : ofA + ofB;
  if (digits > MOST_DIGITS) throw new RenderError('it makes a number with thousands of digits');
  spend(digits >> 2);
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  if (operator === '**') return a ** b;
  const remainder = ((a % b) + b) % b;
  return operator === '%' ? remainder : (a - remainder) / b;
}
