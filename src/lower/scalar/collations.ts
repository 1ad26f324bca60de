// Which collation a value has. `src/lower/collated.ts` then says what that means where it is used.
import { call, text } from '#ir/build';
import type { ScalarName } from '#ir/catalogue/index';
import type { TextTraits } from '#ir/column';
import { caseResults, outputColumns, textValue } from '#ir/inspect';
import type { Expression } from '#ir/source-tree';
import { anyNode, isExpression } from '#ir/traverse';
import { describeType, STRING } from '#ir/types';
import type { Span } from '#text';
import { asText } from './coercion.js';
import type { TypingContext } from './context.js';
import { isCallOf, isUnknown } from './nodes.js';
import { reject } from './report.js';

export const BINARY_COLLATION = 'UTF8_BINARY';

/** The collations that can be said: texts compare as these functions of them do by code point. */
export const KEY_FUNCTIONS: ReadonlyMap<string, readonly ScalarName[]> = new Map([
  [BINARY_COLLATION, []],
  ['UTF8_BINARY_RTRIM', ['trimEnd']],
  ['UTF8_LCASE', ['lower']],
  ['UTF8_LCASE_RTRIM', ['trimEnd', 'lower']],
]);

export const COLLATION_HELP =
  'Text compares by code point. To ignore case, compare lower() of both sides.';

export interface Collation {
  readonly name: string;
  /** COLLATE in the query outranks a column's own. */
  readonly isExplicit: boolean;
}

/** The name at the end of a clause such as `COLLATE system.builtin.utf8_lcase`, in upper case. */
export function collationNamed(written: string): string {
  return (/(\w+)\W*$/.exec(written)?.[1] ?? written).toUpperCase();
}

export function collated(
  operand: Expression,
  written: string,
  span: Span,
  context: TypingContext,
): Expression {
  const name = collationNamed(written);
  if (KEY_FUNCTIONS.has(name))
    return call('collate', [asText(operand, context), text(name)], STRING, span);
  const message = `Cannot translate the collation ${written}.`;
  return reject(context, 'unsupported-collation', span, message, COLLATION_HELP);
}

/** A cast to STRING gives the default collation. */
export function uncollated(value: Expression): Expression {
  if (value.type.kind !== 'string' || collationOf(value) === undefined) return value;
  return call('collate', [value, text(BINARY_COLLATION)], STRING, value.span);
}

/** For a result that is composed of functions which would not pass the collation on. */
export function inCollationOf(source: Expression, result: Expression): Expression {
  const name = collationOf(source)?.name;
  return name === undefined ? result : call('collate', [result, text(name)], STRING, result.span);
}

/** These work alike under every collation, and their result has that of their arguments. */
const KEEP_COLLATION: ReadonlySet<string> = new Set([
  ...['concat', 'concatWithSeparator', 'upper', 'lower', 'substring', 'left', 'right'],
  ...['padStart', 'padEnd', 'repeat', 'reverse', 'coalesce', 'repairUtf8', 'mask'],
  ...['first', 'last', 'lag', 'lead', 'nthValue', 'joinText'],
]);

/** Given characters to remove, these compare them. */
const TRIMS: ReadonlySet<string> = new Set(['trim', 'trimStart', 'trimEnd']);

export function keepsCollation(name: string, args: readonly Expression[]): boolean {
  return KEEP_COLLATION.has(name) || (TRIMS.has(name) && args.length === 1);
}

export function collationOf(value: Expression): Collation | undefined {
  switch (value.kind) {
    case 'column': {
      const name = value.column.text?.collation;
      return name === undefined ? undefined : { name, isExplicit: false };
    }
    case 'call':
    case 'aggregate':
    case 'window':
      if (isCallOf(value, 'collate'))
        return { name: textValue(value.args[1]) ?? '', isExplicit: true };
      return keepsCollation(value.name, value.args) ? sharedCollation(value.args) : undefined;
    case 'case':
      return sharedCollation(caseResults(value));
    case 'subquery': {
      const name = value.test === 'scalar' && outputColumns(value.query)[0]?.text?.collation;
      return name ? { name, isExplicit: false } : undefined;
    }
    case 'field':
      return describeType(value.type).includes('STRING') ? collationOf(value.operand) : undefined;
    case 'lambda':
      return collationOf(value.body);
    default:
      return undefined;
  }
}

/** Whether a collation that `collationOf` cannot follow may reach the value. */
export function mayBeCollated(value: Expression): boolean {
  return anyNode(
    value,
    (part) => isExpression(part) && (isUnknown(part) || collationOf(part) !== undefined),
  );
}

/** The collation under which these values meet. */
export function sharedCollation(values: readonly Expression[]): Collation | undefined {
  let shared: Collation | undefined;
  for (const value of values) {
    const own = collationOf(value);
    if (own?.isExplicit) return own;
    shared ??= own;
  }
  return shared;
}

/** What a column that is computed as this value declares of its text. */
export function traitsOf(value: Expression): TextTraits | undefined {
  if (value.kind === 'column') return value.column.text;
  const collation = collationOf(value)?.name;
  return collation === undefined || collation === BINARY_COLLATION ? undefined : { collation };
}
