// The functions, mostly of arrays and maps, that follow from others, for a target that has no mapping for them.
import { bind, isBindable } from '#ir/bindings';
import { boolean, call, caseWhen, copy, integer, isNotNull, makeTarget } from '#ir/build';
import { nullLiteral, reference, test, text } from '#ir/build';
import type { ScalarName } from '#ir/catalogue/index';
import { newColumn } from '#ir/column';
import { exactValue, isVolatile, textValue } from '#ir/inspect';
import { applied, eachElement, elementType, entryType, fieldValues } from '#ir/nested';
import { filtered, partTypes, transformed } from '#ir/nested';
import { quoteRegex } from '#ir/regex/quote';
import type { Call, Expression, Lambda } from '#ir/target-tree';
import { contains } from '#ir/traverse';
import { arrayType, INT, STRING, UNKNOWN, type SqlType } from '#ir/types';
import type { Arguments, ScalarMappings } from '#target';
import { NO_SPAN } from '#text';
import { usesOfArguments } from './argument-uses.js';
import { addedInZone } from './zone-definitions.js';

type Definitions = {
  readonly [Name in ScalarName]?: (args: Arguments<Name>, type: SqlType) => Expression;
};

/** Undefined where the target maps the function itself, or it has no definition. */
export function byDefinition(
  node: Call,
  functions: ScalarMappings,
  isLong: (arg: Expression) => boolean,
): Expression | undefined {
  const name = node.name as ScalarName;
  if (DEFINITIONS[name] === undefined || functions[name] !== undefined) return undefined;
  const defined = definitionOf(node);
  const { repeated } = usesOfArguments(defined, node.args);
  const early = node.args.find(
    (arg) => needsComputingFirst(arg) || (repeated.has(arg) && isBindable(arg) && isLong(arg)),
  );
  if (early !== undefined) {
    const args = (value: Expression): Expression[] =>
      node.args.map((arg) => (arg === early ? value : arg));
    return bind(early, (value) => copy(node, { args: args(value) }));
  }
  return defined;
}

export function definitionOf(node: Call): Expression {
  const defined = DEFINITIONS[node.name as ScalarName]?.(node.args as never, node.type);
  return copy(defined ?? node, { span: node.span });
}

const KEPT_OUT_OF_LAMBDAS = new Set(['subquery', 'aggregate', 'window']);

/** A definition may repeat an argument, or put it in a lambda. */
function needsComputingFirst(arg: Expression): boolean {
  if (arg.kind === 'lambda') return false;
  return isVolatile(arg) || contains(arg, ({ kind }) => KEPT_OUT_OF_LAMBDAS.has(kind));
}

function sizeOf(array: Expression): Expression {
  return call('size', [array], INT);
}

function arithmetic(name: ScalarName, ...args: Expression[]): Expression {
  return call(name, args, INT);
}

/** NULL outside the array. */
function lookUp(array: Expression, position: Expression): Expression {
  return copy(call('element', [array, position], elementType(array)), { lenient: true });
}

/** 1 to `last`, which is at least 1. */
function positions(last: Expression): Expression {
  return call('sequence', [integer(1), last, integer(1)], arrayType(INT));
}

function positionsOrNone(count: Expression): Expression {
  if ((exactValue(count) ?? 0n) > 0n) return positions(count);
  return call('countTo', [count], arrayType(INT));
}

function insertion([array, position, value]: Arguments<'arrayInsert'>, type: SqlType): Expression {
  const known = exactValue(position);
  const single = call('array', [value], type);
  if (known === 1n) return call('arrayConcat', [single, array], type);
  if (known === -1n) return call('arrayConcat', [array, single], type);
  const size = sizeOf(array);
  const reach =
    known === undefined ? arithmetic('abs', position) : integer(known < 0 ? -known : known);
  const length = arithmetic('strictGreatest', arithmetic('add', size, integer(1)), reach);
  const fromEnd = arithmetic('subtract', arithmetic('add', length, integer(1)), reach);
  const place = (known ?? 0n) > 0n ? position : fromEnd;
  const at =
    known === undefined
      ? caseWhen(test('greater', position, integer(0)), position, fromEnd)
      : place;
  const element = (each: Expression): Expression => {
    // What follows the new element keeps its distance from the end.
    const moved = arithmetic('subtract', arithmetic('add', each, size), length);
    const later =
      (known ?? 0n) > 0n
        ? arithmetic('subtract', each, integer(1))
        : arithmetic('strictGreatest', moved, integer(0));
    const arms = [
      { when: test('less', each, at), then: lookUp(array, each) },
      { when: test('greater', each, at), then: lookUp(array, later) },
    ];
    return makeTarget.case({ arms, otherwise: value, type: elementType(single), span: NO_SPAN });
  };
  return transformed(positions(length), element, 'each_place');
}

function overlap([first, second]: Arguments<'arraysOverlap'>): Expression {
  const isShared = eachElement(first, (each) => test('arrayContains', second, each));
  const shares = test('arrayExists', first, isShared);
  const arms = [
    { when: test('greater', sizeOf(second), integer(0)), then: shares },
    { when: test('and', isNotNull(first), isNotNull(second)), then: boolean(false) },
  ];
  return makeTarget.case({ arms, type: shares.type, span: NO_SPAN });
}

function entriesOf(map: Expression): Expression {
  const [key = UNKNOWN, value = UNKNOWN] = partTypes(map.type);
  return call('mapEntries', [map], arrayType(entryType(key, value)));
}

function sideOf(map: Expression, name: 'mapKeys' | 'mapValues'): Expression {
  return call(name, [map], arrayType(partTypes(map.type)[name === 'mapKeys' ? 0 : 1] ?? UNKNOWN));
}

function entry(key: Expression, value: Expression): Expression {
  return call('struct', [key, value], entryType(key.type, value.type));
}

function paired(keys: Expression, values: Expression): Expression {
  const type = arrayType(entryType(elementType(keys), elementType(values)));
  return call('arraysZip', [keys, values], type);
}

/** A map with an entry for each element. */
function mapOver(
  array: Expression,
  type: SqlType,
  makeEntry: (element: Expression) => Expression,
  name = 'each_entry',
): Expression {
  return call('mapFromEntries', [transformed(array, makeEntry, name)], type);
}

function changedEntries(side: 0 | 1): Definitions['mapTransformKeys'] {
  return ([map, change], type) =>
    mapOver(entriesOf(map), type, (each) => {
      const parts = fieldValues(each);
      const [key = each, value = each] = parts.with(side, applied(change as Lambda, parts));
      return entry(key, value);
    });
}

function splitEntries(
  [written, between, after]: Arguments<'textToMap'>,
  type: SqlType,
): Expression {
  const pattern = text(quoteRegex(textValue(between) ?? ''));
  const pairs = call('regexSplit', [written, pattern], arrayType(STRING));
  return mapOver(pairs, type, (pair) => {
    const found = arithmetic('position', pair, after);
    const start = arithmetic('add', found, integer([...(textValue(after) ?? '')].length));
    const value = caseWhen(
      test('greater', found, integer(0)),
      call('substring', [pair, start], STRING),
    );
    return entry(call('splitPart', [pair, after, integer(1)], STRING), value);
  });
}

/** Combines the arrays position by position. */
function zipped(
  arrays: readonly Expression[],
  combine: (elements: Expression[]) => Expression,
): Expression {
  const [first = nullLiteral(), ...more] = arrays.map(sizeOf);
  const longest = more.length === 0 ? first : arithmetic('strictGreatest', first, ...more);
  const at = (place: Expression): Expression => combine(arrays.map((it) => lookUp(it, place)));
  return transformed(positionsOrNone(longest), at, 'each_place');
}

const DEFINITIONS: Definitions = {
  // With a mark after each byte, no match can start in the middle of one.
  containsBytes: (values) => {
    const apart = (value: Expression): Expression =>
      call(
        'regexReplace',
        [call('toHex', [value], STRING), text('[0-9A-F]{2}'), text('$0,')],
        STRING,
      );
    return test('contains', ...values.map(apart));
  },
  // A sequence cannot be empty, so it is cut short.
  countTo: ([count]) => {
    const atLeastOne = positions(arithmetic('strictGreatest', count, integer(1)));
    return filtered(atLeastOne, (place) => test('lessOrEqual', place, count), 'each_place');
  },
  arraysOverlap: overlap,
  arrayInsert: insertion,
  arrayRepeat: ([value, count]) => transformed(positionsOrNone(count), () => value, 'each_place'),
  arraysZip: (arrays, type) => {
    const struct = (fields: Expression[]): Expression =>
      call('struct', fields, partTypes(type)[0] ?? UNKNOWN);
    if (arrays.length !== 2) return zipped(arrays, struct);
    const parameters = arrays.map((it, index) =>
      newColumn(`each_item_${index + 1}`, elementType(it)),
    );
    const body = struct(parameters.map((it) => reference(it)));
    const merge = makeTarget.lambda({ parameters, body, type: body.type, span: NO_SPAN });
    return call('arrayZipWith', [...arrays, merge], type);
  },
  arrayZipWith: ([first, second, merge]) =>
    zipped([first, second], (elements) => applied(merge as Lambda, elements)),
  // An element's key is the number of those that come before it.
  arraySortWith: ([array, compare], type) => {
    const { parameters } = compare as Lambda;
    const rank = (each: Expression): Expression => {
      const isBefore = (other: Expression): Expression =>
        test('less', applied(compare as Lambda, [other, each]), integer(0));
      return sizeOf(filtered(array, isBefore, parameters[0]?.name));
    };
    return call('arraySortBy', [array, eachElement(array, rank, parameters[1]?.name)], type);
  },
  mapEntries: ([map]) => paired(sideOf(map, 'mapKeys'), sideOf(map, 'mapValues')),
  mapFromArrays: ([keys, values], type) => call('mapFromEntries', [paired(keys, values)], type),
  mapConcat: (maps, type) => {
    const entries = maps.map(entriesOf);
    return call(
      'mapFromEntries',
      [call('arrayConcat', entries, entries[0]?.type ?? UNKNOWN)],
      type,
    );
  },
  mapFilter: ([map, keeps], type) => {
    const isKept = (each: Expression): Expression => applied(keeps as Lambda, fieldValues(each));
    return call('mapFromEntries', [filtered(entriesOf(map), isKept, 'each_entry')], type);
  },
  mapTransformKeys: changedEntries(0),
  mapTransformValues: changedEntries(1),
  mapZipWith: ([first, second, merge], type) => {
    const keys = [first, second].map((map) => sideOf(map, 'mapKeys'));
    const keysType = arrayType(partTypes(type)[0] ?? UNKNOWN);
    const all = call('arrayDistinct', [call('arrayConcat', keys, keysType)], keysType);
    const merged = (key: Expression): Expression => {
      const valueIn = (map: Expression): Expression =>
        call('mapValue', [map, key], partTypes(map.type)[1] ?? UNKNOWN);
      return entry(key, applied(merge as Lambda, [key, valueIn(first), valueIn(second)]));
    };
    return mapOver(all, type, merged, 'each_key');
  },
  textToMap: splitEntries,
  addInZone: addedInZone,
  eitherToUtc: (args, type) => call('toUtc', args, type),
};
