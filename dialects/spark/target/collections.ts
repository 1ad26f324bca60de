import { hasDefaultStep, LAMBDA_STYLE_COLLECTIONS } from '#common/lambdas';
import { sequenceOf } from '#common/series';
import { isTrueLiteral, named, plus } from '#common/trees';
import { boolean, copy, integer, reference, text } from '#ir/build';
import { exactValue, textValue } from '#ir/inspect';
import { distinctFieldNames, partTypes } from '#ir/nested';
import { quoteRegex } from '#ir/regex/quote';
import type { Expression, Unnest, Values } from '#ir/target-tree';
import { BIGINT, INT, isNumeric, storedAlike, UNKNOWN } from '#ir/types';
import { definitionOf } from '#rewrite/spell/definitions';
import { castTo, fn, postfix } from '#target';
import type { Mapping, ScalarMappings, Site, TableFunction } from '#target';
import { argumentsOf } from './calls.js';
import { asInt } from './time.js';

const struct: Mapping<'struct'> = (args, { node }) => {
  const names = node.type.kind === 'struct' ? node.type.fields.map(({ name }) => name) : [];
  const hasOwnName = (value: Expression, index: number): boolean =>
    names[index] === (value.kind === 'column' ? value.column.name : `col${index + 1}`);
  const isPlain = args.every(({ kind }) => kind === 'column' || kind === 'literal');
  if (isPlain && args.every(hasOwnName)) return fn('struct', ...args);
  return fn('named_struct', ...args.flatMap((value, index) => [text(names[index] ?? ''), value]));
};

const element: Mapping<'element'> = ([array, position], { node }) => {
  const [index, one, more] = argumentsOf(node.args[1], 'add');
  const fromZero = exactValue(one) === 1n && more === undefined ? index : undefined;
  if (node.lenient) return fn('get', array, fromZero ?? plus(position, -1));
  return fromZero ? postfix`${array}[${fromZero}]` : fn('element_at', array, asInt(position));
};

const arraySort: Mapping<'arraySort'> = ([array, ...flags]) => {
  const [descending, nullsFirst] = flags.map(isTrueLiteral);
  if (descending) {
    return nullsFirst
      ? fn('reverse', fn('array_sort', array))
      : fn('sort_array', array, boolean(false));
  }
  return fn(nullsFirst ? 'sort_array' : 'array_sort', array);
};

/** Spark names each field after its array's column, or else after its place. */
const arraysZip: Mapping<'arraysZip'> = (arrays, site) => {
  const [type = UNKNOWN] = partTypes(site.node.type);
  const own = arrays.map((it, index) => (it.kind === 'column' ? it.column.name : String(index)));
  const zipped = fn('arrays_zip', ...arrays);
  const isNamed = site.node.args.every(
    ({ kind }, index) => kind === arrays[index]?.kind && kind !== 'field',
  );
  if (isNamed && own.join() === distinctFieldNames(type).join()) return zipped;
  return definitionOf(copy(site.node, { args: arrays }));
};

export const COLLECTIONS: ScalarMappings = {
  ...LAMBDA_STYLE_COLLECTIONS,
  array: named('array'),
  struct,
  map: named('map'),
  sequence: ([first, last, step], { node }) =>
    fn('sequence', first, last, ...(hasDefaultStep(node) ? [] : [step])),
  size: named('size', INT),
  element,
  signedElement: ([array, position], { node }) =>
    fn(node.lenient ? 'try_element_at' : 'element_at', array, asInt(position)),
  mapValue: ([map, key]) => postfix`${map}[${key}]`,
  arrayContains: named('array_contains'),
  arraySort,
  arraySortWith: named('array_sort'),
  arrayInsert: ([array, position, value]) => fn('array_insert', array, asInt(position), value),
  arrayRepeat: ([value, count]) => fn('array_repeat', value, asInt(count)),
  arraysZip,
  mapEntries: named('map_entries'),
  mapFromEntries: named('map_from_entries'),
  mapFromArrays: named('map_from_arrays'),
  textToMap: ([written, ...separators]) =>
    fn('str_to_map', written, ...separators.map((it) => text(quoteRegex(textValue(it) ?? '')))),
  arrayMin: named('array_min'),
  arrayMax: named('array_max'),
  arrayFlatten: named('flatten'),
  arrayExists: named('exists'),
  arrayForAll: named('forall'),
  arrayReduce: ([array, initial, merge], { node }) => {
    // The first value decides the type of all the later ones.
    const keepsType = storedAlike(initial.type, node.type) || node.type.kind === 'unknown';
    return fn('aggregate', array, keepsType ? initial : castTo(node.type, initial), merge);
  },
};

/** `range`, which does not build the sequence as one array, where that is what this is. */
function rangeFor({ collection, columns }: Unnest): Expression | undefined {
  const sequence = sequenceOf(collection);
  const [column, position] = columns;
  if (!sequence || position || !column || !storedAlike(column.type, BIGINT)) return undefined;
  const [first, last, step] = [sequence.first, sequence.last, sequence.step].map(exactValue);
  if (first === undefined || last === undefined || step === undefined) return undefined;
  const bounds = [first, last + (step > 0n ? 1n : -1n), step];
  const written = step !== 1n ? bounds : bounds.slice(first === 0n ? 1 : 0, 2);
  return fn('range', ...written.map(integer));
}

export function unnest({ node }: Site<Unnest>): TableFunction {
  const { collection, columns, firstPosition } = node;
  const range = rangeFor(node);
  const values = columns.map((column, index) =>
    plus(reference(column), index === 0 ? (firstPosition ?? 0) : 0),
  );
  return {
    source: range ?? fn(firstPosition === undefined ? 'explode' : 'posexplode', collection),
    columns,
    listsColumns: true,
    lateral: range === undefined,
    values,
  };
}

/** `stack` widens nothing, so each value says its type. */
export function stack(rows: Values['rows']): Expression {
  const cells = rows.flat().map((cell) => {
    if (cell.kind === 'cast') return copy(cell, { implicit: false });
    const mayNarrow =
      cell.kind === 'literal' && isNumeric(cell.type) && !storedAlike(cell.type, INT);
    return mayNarrow ? castTo(cell.type, cell) : cell;
  });
  return fn('stack', integer(rows.length), ...cells);
}
