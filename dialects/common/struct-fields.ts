// Structs compared as the sources compare them: field by field, with NULL fields equal and first.
import { allOf, boolean, copy, isNotNull, test } from '#ir/build';
import { mayBeNull } from '#ir/inspect';
import { fieldValues, partTypes } from '#ir/nested';
import type { Expression, SortKey } from '#ir/target-tree';
import { storedAlike } from '#ir/types';
import { compareFields } from '#rewrite/clauses/nested-order';
import { sortKey, unlessNull } from './trees.js';

/** A cast of a struct is a cast of each field. */
function fieldsOf(struct: Expression): readonly Expression[] {
  if (struct.kind !== 'cast' || struct.operand.type.kind !== 'struct') return fieldValues(struct);
  const types = partTypes(struct.type);
  return fieldsOf(struct.operand).map((operand, index) => {
    const type = types[index] ?? operand.type;
    return storedAlike(operand.type, type) ? operand : copy(struct, { operand, type });
  });
}

/** The values that decide a value's place, in turn. An array has them only where it is listed. */
function partsOf(value: Expression): readonly Expression[] | undefined {
  if (value.type.kind === 'struct') return fieldsOf(value);
  return value.kind === 'call' && value.name === 'array' ? value.args : undefined;
}

/** Whether it is a struct with a field that may be NULL, which few engines sort first. */
export function hasNullableField(value: Expression): boolean {
  const { type } = value;
  return type.kind === 'struct' && !type.isWindow && fieldsOf(value).some(mayBeNull);
}

/** Keys that give the order of a struct which is not NULL. */
export function keysOfParts(value: Expression, descending: boolean): SortKey[] {
  const parts = partsOf(value);
  if (parts === undefined) return [sortKey(value, descending, !descending)];
  return parts
    .filter(({ kind }) => kind !== 'literal')
    .flatMap((part) => plainKeys(sortKey(part, descending, !descending)));
}

/** Keys that give the same order, and are no structs. */
export function plainKeys(key: SortKey): SortKey[] {
  const { expression, descending, nullsFirst } = key;
  if (partsOf(expression) === undefined) return [key];
  const keys = keysOfParts(expression, descending);
  if (!mayBeNull(expression)) return keys;
  return [sortKey(test('isNull', expression), nullsFirst, !nullsFirst), ...keys];
}

type Pair = readonly [Expression, Expression];

function pairsOfFields(left: Expression, right: Expression): Pair[] {
  const others = fieldsOf(right);
  return fieldsOf(left).flatMap((field, index) => pairsOf(field, others[index] ?? field));
}

/** The first of these that differs decides. A NULL struct is less than one of NULLs. */
function pairsOf(left: Expression, right: Expression): Pair[] {
  if (left.type.kind !== 'struct' || right.type.kind !== 'struct') return [[left, right]];
  const pairs = pairsOfFields(left, right);
  return [left, right].some(mayBeNull) ? [[isNotNull(left), isNotNull(right)], ...pairs] : pairs;
}

function areSame(pair: Pair): Expression {
  return test(pair.some(mayBeNull) ? 'notDistinct' : 'equal', ...pair);
}

export function structsAreSame(left: Expression, right: Expression): Expression {
  return allOf(pairsOf(left, right).map(areSame)) ?? boolean(true);
}

export function structsAreEqual(left: Expression, right: Expression): Expression {
  return unlessNull([left, right], allOf(pairsOfFields(left, right).map(areSame)) ?? boolean(true));
}

export function structIsLess(left: Expression, right: Expression, orEqual: boolean): Expression {
  const pairs = pairsOfFields(left, right);
  const [lower, upper] = [pairs.map(([it]) => it), pairs.map(([, it]) => it)];
  const order =
    pairs.length === 0 ? undefined : compareFields(orEqual ? 'lessOrEqual' : 'less', lower, upper);
  return unlessNull([left, right], order ?? boolean(orEqual));
}
