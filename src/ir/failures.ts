// The parts of an expression that fail on some values.
import type { Call, Expression } from './target-tree.js';
import { isNumeric } from './types.js';

export const DIVISIONS: readonly string[] = ['divide', 'quotient', 'remainder'];

/** Whether the node itself reads text, or makes a date, and fails where that is malformed. */
export function failsIfMalformed(node: Expression): boolean {
  if (node.kind === 'cast') return !node.lenient && node.operand.type.kind === 'string';
  return node.kind === 'call' && !node.lenient && ['parseTime', 'makeDate'].includes(node.name);
}

/** The divisor, where this is a division that may fail on a zero. */
export function failingDivisor({ name, args: [, divisor], lenient }: Call): Expression | undefined {
  if (!DIVISIONS.includes(name) || lenient || divisor === undefined) return undefined;
  return mayBeNumber(divisor) && mayBeZero(divisor) ? divisor : undefined;
}

export function mayBeNumber({ type }: Expression): boolean {
  return isNumeric(type) || type.kind === 'unknown';
}

function mayBeZero(value: Expression): boolean {
  if (value.kind === 'cast' && value.implicit) return mayBeZero(value.operand);
  if (value.kind === 'literal') return value.value !== null && Number(value.value) === 0;
  if (value.kind === 'placeholder') return false;
  const [first, second] = value.kind === 'call' ? value.args : [];
  if (value.kind !== 'call' || !first || !second) return true;
  if (value.name === 'nullIf') return second.kind !== 'literal' || !mayBeZero(second);
  if (value.name === 'multiply') return mayBeZero(first) || mayBeZero(second);
  return value.name !== 'power' || mayBeZero(first);
}
