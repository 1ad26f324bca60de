import type { Column } from './column.js';
import type { Expression, WindowSpec } from './target-tree.js';
import { sameType } from './types.js';

/** The fields that say how something was written, and not what it means. */
const INCIDENTAL_FIELDS: ReadonlySet<string> = new Set([
  'span',
  'origin',
  'cachedKinds',
  'cachedSize',
  'qualifier',
  'implicit',
  'nullsWritten',
  'writtenAs',
]);

type Fields = Readonly<Record<string, unknown>>;

/** Whether two expressions compute the same thing in the same way. */
export function sameExpression(a: Expression, b: Expression): boolean {
  return sameValue(a, b, new Map());
}

export function sameWindow(a: WindowSpec, b: WindowSpec): boolean {
  return sameValue({ ...a, name: undefined }, { ...b, name: undefined }, new Map());
}

/** `parameters` pairs the parameters of the lambdas in `a` with those in `b`. */
function sameValue(a: unknown, b: unknown, parameters: Map<Column, Column | undefined>): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) return false;
    return a.every((item, index) => sameValue(item, b[index], parameters));
  }
  const [left, right] = [a as Expression, b as Expression];
  if (left.kind !== right.kind) return false;
  if (left.kind === 'column' && right.kind === 'column') {
    return (parameters.get(left.column) ?? left.column) === right.column;
  }
  if (left.kind === 'literal' && right.kind === 'literal') {
    return Object.is(left.value, right.value) && sameType(left.type, right.type);
  }
  if (left.kind === 'lambda' && right.kind === 'lambda') {
    left.parameters.forEach((column, index) => parameters.set(column, right.parameters[index]));
    return sameValue(left.body, right.body, parameters);
  }
  return sameFields(a as Fields, b as Fields, parameters);
}

function sameFields(a: Fields, b: Fields, parameters: Map<Column, Column | undefined>): boolean {
  // An optional flag that is absent means false.
  const differs = (field: string): boolean =>
    !INCIDENTAL_FIELDS.has(field) && !sameValue(a[field] ?? false, b[field] ?? false, parameters);
  for (const field in a) if (differs(field)) return false;
  for (const field in b) if (!(field in a) && differs(field)) return false;
  return true;
}
