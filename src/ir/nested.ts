// Structs, maps and arrays: what their types hold, and trees that take them apart.
import { NO_SPAN } from '#text';
import { call, reference } from './build.js';
import { newColumn } from './column.js';
import type { Expression, Lambda } from './expression.js';
import { makeIn } from './nodes.js';
import type { Lowered, Phase } from './phase.js';
import { mayBeNull, undeclaredColumns } from './properties.js';
import { isFunctionCall, transformKinds } from './traverse.js';
import { arrayType, isInstant, UNKNOWN, type SqlType, type StructType } from './types.js';

export function isNested({ kind }: SqlType): boolean {
  return kind === 'array' || kind === 'map' || kind === 'struct';
}

/** The types of a nested value's own parts. */
export function partTypes(type: SqlType): SqlType[] {
  if (type.kind === 'array') return [type.element];
  if (type.kind === 'map') return [type.key, type.value];
  return type.kind === 'struct' ? type.fields.map((field) => field.type) : [];
}

/** Whether the type, or one inside it, is of this kind. */
export function holdsKind(type: SqlType, kind: SqlType['kind']): boolean {
  return type.kind === kind || partTypes(type).some((part) => holdsKind(part, kind));
}

export function holdsInstants(type: SqlType): boolean {
  return isInstant(type) || partTypes(type).some(holdsInstants);
}

/** The type, with each type in it that is not nested replaced. */
export function withLeaves(type: SqlType, change: (leaf: SqlType) => SqlType): SqlType {
  const each = (part: SqlType): SqlType => withLeaves(part, change);
  if (type.kind === 'array') return { ...type, element: each(type.element) };
  if (type.kind === 'map') return { ...type, key: each(type.key), value: each(type.value) };
  if (type.kind !== 'struct') return change(type);
  return { kind: 'struct', fields: type.fields.map((it) => ({ ...it, type: each(it.type) })) };
}

export function elementType({ type }: Expression<Phase>): SqlType {
  return type.kind === 'array' ? type.element : UNKNOWN;
}

export function entryType(key: SqlType, value: SqlType): StructType {
  const fields = Object.entries({ key, value }).map(([name, type]) => ({ name, type }));
  return { kind: 'struct', fields };
}

/** The names of a struct's fields, for a target that cannot hold one name twice. */
export function distinctFieldNames(type: SqlType): string[] {
  const taken = new Set<string>();
  return (type.kind === 'struct' ? type.fields : []).map(({ name: wanted }) => {
    let name = wanted;
    for (let suffix = 2; taken.has(name.toLowerCase()); suffix++) name = `${wanted}_${suffix}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

/** A struct's fields, in their order. */
export function fieldValues<P extends Phase = Lowered>(
  struct: Expression<P>,
): readonly Expression<P>[] {
  if (struct.kind === 'call' && struct.name === 'struct') return struct.args;
  const types = partTypes(struct.type);
  return distinctFieldNames(struct.type).map((name, index) =>
    makeIn<P>().field({ operand: struct, name, type: types[index] ?? UNKNOWN, span: struct.span }),
  );
}

/** A lambda that the author did not write, of one element of the array. */
export function eachElement<P extends Phase = Lowered>(
  array: Expression<P>,
  use: (element: Expression<P>) => Expression<P>,
  name = 'each_item',
): Lambda<P> {
  const type = elementType(array);
  const undeclared = type.kind === 'unknown' ? undeclaredColumns(array) : undefined;
  const element = newColumn(name, type, true, undeclared);
  const body = use(reference(element));
  return makeIn<P>().lambda({ parameters: [element], body, type: body.type, span: NO_SPAN });
}

export function transformed<P extends Phase = Lowered>(
  array: Expression<P>,
  change: (element: Expression<P>) => Expression<P>,
  name?: string,
): Expression<P> {
  const each = eachElement(array, change, name);
  return call('arrayTransform', [array, each], arrayType(each.type));
}

export function filtered<P extends Phase = Lowered>(
  array: Expression<P>,
  keeps: (element: Expression<P>) => Expression<P>,
  name?: string,
): Expression<P> {
  const each = eachElement(array, keeps, name);
  return call('arrayFilter', [array, each], arrayType(elementType(array)));
}

/** The lambda's body, with values for its parameters. */
export function applied<P extends Phase = Lowered>(
  { parameters, body }: Lambda<P>,
  values: readonly Expression<P>[],
): Expression<P> {
  return transformKinds<Phase, Expression<Phase>>(body, {
    column: (it) => values[parameters.indexOf(it.column)] ?? it,
  }) as Expression<P>;
}

const WITHOUT_NULLS = new Set([
  ...[
    'collect',
    'sequence',
    'countTo',
    'mapKeys',
    'mapEntries',
    'arraysZip',
    'regexSplit',
    'regexExtractAll',
  ],
]);
const KEEP_ELEMENTS = new Set([
  ...['arraySort', 'arraySortBy', 'arraySortWith', 'arrayDistinct', 'arrayReverse', 'arraySlice'],
  'arrayFilter',
]);

/** Whether an array that is not spelt yet can have a NULL element. */
export function mayHoldNull(source: Expression<Phase> | undefined): boolean {
  if (!isFunctionCall(source)) return true;
  const { name, args } = source;
  if (name === 'array') return args.some(mayBeNull);
  if (name === 'arrayTransform' && args[1]?.kind === 'lambda') return mayBeNull(args[1].body);
  if (name === 'arrayConcat') return args.some(mayHoldNull);
  return KEEP_ELEMENTS.has(name) ? mayHoldNull(args[0]) : !WITHOUT_NULLS.has(name);
}
