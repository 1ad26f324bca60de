import type { COLLECTION_FUNCTIONS } from '#ir/catalogue/collections';
import type { Call } from '#ir/source-tree';
import { isTemporal } from '#ir/types';
import { checkRowCount, type Runtime } from '../environment.js';
import { add, multiply, subtract } from '../exact.js';
import { Failure, invalidArgument } from '../failure.js';
import { at, compareValues, distinctValues, equalValues } from '../value.js';
import type { Entry, Exact, List, Value } from '../value.js';
import { checkArrayLength } from '../value-size.js';
import { argumentType, nullAware, plain, typed, type Builders } from './builder.js';
import { withLambda, type Closure } from './lambdas.js';
import { extreme } from './logic.js';
import { checkedMap, MAP_BUILDERS, valueAt } from './maps.js';
import { joined } from './text.js';
import { shifter } from './time.js';

const listOf = (...values: List): List => values;

export const COLLECTION_BUILDERS: Builders<typeof COLLECTION_FUNCTIONS> = {
  array: nullAware(listOf),
  struct: nullAware(listOf),
  map: nullAware(mapOf),
  sequence: typed(sequence),
  countTo: plain((last: Exact) => repeated(null, Number(last)).map((_, index) => index + 1)),
  size: plain((collection: List) => collection.length),
  element: plain(element),
  signedElement: plain(element),
  mapValue: plain(valueAt),
  mapKeys: plain((map: Entry[]) => map.map(([key]) => key)),
  mapValues: plain((map: Entry[]) => map.map(([, value]) => value)),
  ...MAP_BUILDERS,
  arrayContains: plain(holds),
  arrayPosition: plain(
    (array: List, sought: Value) => array.findIndex((item) => equalValues(item, sought)) + 1,
  ),
  arraySort: plain((array: List, descending: boolean, nullsFirst: boolean) => {
    const present = array.filter((item) => item !== null).sort(compareValues);
    if (descending) present.reverse();
    const nulls = array.filter((item) => item === null);
    return nullsFirst ? [...nulls, ...present] : [...present, ...nulls];
  }),
  arrayDistinct: plain(distinctValues),
  arrayMin: plain((array: List) => extreme(array, -1)),
  arrayMax: plain((array: List) => extreme(array, 1)),
  arrayJoin: plain(joined),
  arrayConcat: plain((...arrays: List[]) => flattened(arrays)),
  arrayReverse: plain((array: List) => array.toReversed()),
  arraySlice: plain((array: List, start: Exact, length: Exact) => {
    if (start === 0) throw invalidArgument('Positions count from 1, so a slice cannot start at 0.');
    if (length < 0) throw invalidArgument('The length of a slice cannot be negative.');
    const first = start < 0 ? array.length + Number(start) : Number(start) - 1;
    return first < 0 ? [] : array.slice(first, first + Number(length));
  }),
  arrayFlatten: plain((arrays: List) =>
    arrays.includes(null) ? null : flattened(arrays as List[]),
  ),
  arrayTransform: withLambda((change, array: List) => array.map((item) => change(item))),
  arrayFilter: withLambda((keeps, array: List) => array.filter((item) => keeps(item))),
  arrayExists: withLambda((test, array: List) => quantify(array, test, true)),
  arrayForAll: withLambda((test, array: List) => quantify(array, test, false)),
  arraySortBy: withLambda((keyOf, array: List) =>
    array.toSorted((a, b) => compareValues(keyOf(a), keyOf(b))),
  ),
  arraySortWith: withLambda((compare, array: List) =>
    array.toSorted((a, b) => {
      const order = compare(a, b);
      if (order === null) throw invalidArgument('A comparator cannot give NULL.');
      return Number(order);
    }),
  ),
  arraysOverlap: plain((first: List, second: List) =>
    second.length === 0 ? false : quantify(first, (item) => holds(second, item), true),
  ),
  arrayInsert: nullAware(inserted),
  arrayRepeat: nullAware((value: Value, count: Exact | null) =>
    count === null ? null : repeated(value, Number(count)),
  ),
  arraysZip: plain(zipped),
  arrayZipWith: withLambda((merge, first: List, second: List) =>
    zipped(first, second).map((pair) => merge(at(pair, 0), at(pair, 1))),
  ),
  arrayReduce: withLambda(
    (merge, array: List, initial: Value) =>
      array.reduce((total, item) => merge(total, item), initial),
    1,
  ),
};

function mapOf(...items: List): Entry[] {
  const keys = items.filter((_, index) => index % 2 === 0);
  return checkedMap(keys.map((key, index) => [key, at(items, 2 * index + 1)]));
}

function holds(array: List, sought: Value): boolean | null {
  if (sought === null) return null;
  return quantify(array, (item) => (item === null ? null : equalValues(item, sought)), true);
}

function repeated(value: Value, count: number): List {
  checkArrayLength(count);
  return Array<Value>(Math.max(count, 0)).fill(value);
}

function inserted(array: List | null, position: Exact | null, value: Value): Value {
  if (array === null || position === null) return null;
  if (position === 0) throw invalidArgument('Positions count from 1, or from -1 at the end.');
  const distance = Math.abs(Number(position)) - 1;
  const gap = repeated(null, distance - array.length);
  if (position > 0) return [...array, ...gap].toSpliced(distance, 0, value);
  return [...gap, ...array].toSpliced(Math.max(array.length - distance, 0), 0, value);
}

function zipped(...arrays: List[]): List[] {
  const length = Math.max(...arrays.map((array) => array.length));
  return Array.from({ length }, (_, index) => arrays.map((array) => array[index] ?? null));
}

function flattened(arrays: readonly List[]): List {
  checkArrayLength(arrays.reduce((total, array) => total + array.length, 0));
  return arrays.flatMap((array) => array);
}

function element(array: List, position: Exact): Value {
  const item = position === 0 ? undefined : array.at(Number(position) - (position > 0 ? 1 : 0));
  if (item !== undefined) return item;
  throw new Failure(
    'index-out-of-range',
    `The index is outside an array of length ${array.length}.`,
    'Check the size of the array first, with CASE.',
  );
}

function sequence(call: Call, runtime: Runtime): (first: Exact, last: Exact, step: Exact) => List {
  const type = argumentType(call, 0);
  const shift = isTemporal(type) ? shifter(type, argumentType(call, 2)) : add;
  return (first, last, step) => {
    if (first === last) return [first];
    if (step === 0 || step > 0 !== last > first) {
      throw invalidArgument('The step of a sequence must lead from its first value to its last.');
    }
    const length = Number(subtract(last, first)) / Number(subtract(shift(first, step), first));
    checkArrayLength(length);
    // It is nearly always made to be exploded, so a low limit on rows spares the making of it.
    if (length > runtime.maxRows) checkRowCount(length, 'This', call.span, runtime);
    const items: Exact[] = [];
    for (let item = first; step > 0 ? item <= last : item >= last;) {
      items.push(item);
      item = shift(first, multiply(step, items.length));
    }
    return items;
  };
}

/** Three-valued OR (`decisive` is true) or AND (false). It stops once an element decides. */
function quantify(array: List, test: Closure, decisive: boolean): boolean | null {
  let answer: boolean | null = !decisive;
  for (let index = 0; index < array.length; index++) {
    const value = test(at(array, index));
    if (value === decisive) return decisive;
    if (value === null) answer = null;
  }
  return answer;
}
