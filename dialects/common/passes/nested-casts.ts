import { call, caseWhen, copy, isNotNull, makeTarget, text } from '#ir/build';
import { byParts } from '#ir/by-parts';
import { fieldValues, isNested, partTypes, transformed } from '#ir/nested';
import { entryType, holdsKind } from '#ir/nested';
import { mayBeNull } from '#ir/inspect';
import type { Cast, Expression } from '#ir/target-tree';
import { arrayType, isNumeric, storedAlike, STRING, UNKNOWN, type SqlType } from '#ir/types';
import { widens } from '#rewrite/spell/number-types';
import { castTo, type PreparePass } from '#target';
import { concat } from '../trees.js';
import { nodePass } from './forms.js';

/** What a target's own cast can convert: typed arrays, any typed value, or nothing, as with JSON. */
type OwnCasts = 'arrays' | 'all' | 'none';

export function nestedCasts(own: OwnCasts): PreparePass {
  return nodePass({
    name: 'nested-casts',
    summary:
      "The engine's cast of an array, a map or a struct has other rules, so its parts are cast one by one.",
    occursIn: { cast: isOfParts },
    change: (node) => copy(converted(node, own), { span: node.span }),
  });
}

function isOfParts({ operand: { type: from }, type, plain }: Cast): boolean {
  if (plain || !isNested(from)) return false;
  return type.kind === from.kind || (type.kind === 'string' && !holdsKind(from, 'unknown'));
}

function converted(node: Cast, own: OwnCasts): Expression {
  const { operand, type, implicit, lenient } = node;
  const part = (value: Expression, to: SqlType): Expression => {
    if (storedAlike(value.type, to) || to.kind === 'unknown') return value;
    const isNull = value.kind === 'literal' && value.value === null;
    if (isNull) return copy(value, { type: to });
    const cast = makeTarget.cast({ operand: value, type: to, implicit, lenient, span: node.span });
    return isOfParts(cast) ? converted(cast, own) : cast;
  };
  if (type.kind === 'string') return nestedAsText(operand, (value) => part(value, STRING));
  const isBuilt = operand.kind === 'call' && operand.name === type.kind;
  const isFlat = type.kind === 'array' && !isNested(type.element);
  if (own === 'all' || (own === 'arrays' && isFlat)) {
    if (!convertsAlike(operand.type, type, lenient)) return byParts(operand, type, part);
    if (own === 'all') return node;
    return isBuilt && implicit ? byParts(operand, type, part) : castTo(type, operand);
  }
  if (isBuilt || !isSameJson(operand.type, type)) return byParts(operand, type, part);
  return own === 'none' ? node : castTo(type, operand);
}

function everyPart(from: SqlType, to: SqlType, holds: typeof isSameJson): boolean {
  const names = (type: SqlType): string =>
    type.kind === 'struct' ? type.fields.map(({ name }) => name).join() : '';
  const targets = partTypes(to);
  return (
    names(from) === names(to) &&
    partTypes(from).every((part, index) => holds(part, targets[index] ?? UNKNOWN))
  );
}

/** Whether every engine's cast gives what the source's does, wherever that one succeeds. */
function convertsAlike(from: SqlType, to: SqlType, lenient = false): boolean {
  if (isNested(from) && from.kind === to.kind) {
    return everyPart(from, to, (part, target) => convertsAlike(part, target, lenient));
  }
  if (storedAlike(from, to) || widens(from, to)) return true;
  if (to.kind === 'string') return from.kind === 'integer' || from.kind === 'date';
  return !lenient && isNumeric(to) && (from.kind === 'string' || from.kind === 'integer');
}

/** Whether the JSON for a value stays as it is. A key is text, which shows a number's scale. */
function isSameJson(from: SqlType, to: SqlType): boolean {
  if (!isNested(from)) return storedAlike(from, to) || widens(from, to);
  const keepsKeys = from.kind !== 'map' || (to.kind === 'map' && from.key.kind === to.key.kind);
  return from.kind === to.kind && keepsKeys && everyPart(from, to, isSameJson);
}

/** As in `[1, null]`, `{1, a}` for a struct, and `{k -> v}`. */
export function nestedAsText(
  value: Expression,
  asText: (part: Expression) => Expression,
): Expression {
  const shown = (part: Expression): Expression =>
    mayBeNull(part) ? call('coalesce', [asText(part), text('null')], STRING) : asText(part);
  const joined = (array: Expression, each: (element: Expression) => Expression): Expression =>
    call('arrayJoin', [transformed(array, each), text(', ')], STRING);
  const { type } = value;
  if (type.kind === 'array') return concat('[', joined(value, shown), ']');
  const between = (struct: Expression, separator: string): (Expression | string)[] =>
    fieldValues(struct)
      .flatMap((field) => [separator, shown(field)])
      .slice(1);
  if (type.kind === 'map') {
    const entries = call('mapEntries', [value], arrayType(entryType(type.key, type.value)));
    return concat(
      '{',
      joined(entries, (entry) => concat(...between(entry, ' -> '))),
      '}',
    );
  }
  const all = concat('{', ...between(value, ', '), '}');
  return mayBeNull(value) ? caseWhen(isNotNull(value), all) : all;
}
