import type { COLLECTION_FUNCTIONS } from '#ir/catalogue/collections';
import type { Call } from '#ir/source-tree';
import { isTemporal } from '#ir/types';
import { add, multiply, subtract } from '../exact.js';
import { Failure, invalidArgument } from '../failure.js';
import { kept } from '../memory.js';
import { at, compareValues, distinctValues, equalValues } from '../value.js';
import type { Entry, Exact, List, Value } from '../value.js';
import { checkArrayLength } from '../value-size.js';
import { argumentType, nullAware, plain, typed, type Builder, type Builders } from './builder.js';
import { jsonObjectWriter, jsonScalar, jsonText } from './json.js';
import { extreme } from './logic.js';
import { joined } from './text.js';
import { shifter } from './time.js';

const listOf = (...values: List): List => values;

export const COLLECTION_BUILDERS: Builders<typeof COLLECTION_FUNCTIONS> = {
  array: nullAware(listOf),
  struct: nullAware(listOf),
  map: nullAware(mapOf),
  sequence: typed(sequence),
  size: plain((collection: List) => collection.length),
  element: plain(element),
  signedElement: plain(element),
  mapValue: plain(
    (map: Entry[], sought: Value) => map.find(([key]) => equalValues(key, sought))?.[1] ?? null,
  ),
  mapKeys: plain((map: Entry[]) => map.map(([key]) => key)),
  mapValues: plain((map: Entry[]) => map.map(([, value]) => value)),
  arrayContains: plain((array: List, sought: Value) =>
    quantify(array, (item) => (item === null ? null : equalValues(item, sought)), true),
  ),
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
  arrayTransform: higherOrder((array, lambda) => array.map(lambda)),
  arrayFilter: higherOrder((array, lambda) => array.filter(lambda)),
  arrayExists: higherOrder((array, lambda) => quantify(array, lambda, true)),
  arrayForAll: higherOrder((array, lambda) => quantify(array, lambda, false)),
  arrayReduce: higherOrder((array, lambda, initial) => array.reduce(lambda, initial)),
  jsonText: plain(jsonText),
  jsonScalar: plain(jsonScalar),
  jsonObject: (call, args, runtime) => nullAware(jsonObjectWriter(call))(call, args, runtime),
};

function mapOf(...items: List): Entry[] {
  const keys = items.filter((_, index) => index % 2 === 0);
  if (keys.includes(null)) throw invalidArgument('The key of a map cannot be NULL.');
  if (distinctValues(keys).length < keys.length) throw invalidArgument('A map has a key twice.');
  return keys.map((key, index) => [key, at(items, 2 * index + 1)]);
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

function sequence(call: Call): (first: Exact, last: Exact, step: Exact) => List {
  const type = argumentType(call, 0);
  const shift = isTemporal(type) ? shifter(type, argumentType(call, 2)) : add;
  return (first, last, step) => {
    if (first === last) return [first];
    if (step === 0 || step > 0 !== last > first) {
      throw invalidArgument('The step of a sequence must lead from its first value to its last.');
    }
    checkArrayLength(Number(subtract(last, first)) / Number(subtract(shift(first, step), first)));
    const items: Exact[] = [];
    for (let item = first; step > 0 ? item <= last : item >= last;) {
      items.push(item);
      item = shift(first, multiply(step, items.length));
    }
    return items;
  };
}

type Closure = (first: Value, second: Value) => Value;

/** Three-valued OR (`decisive` is true) or AND (false). It stops once an element decides. */
function quantify(array: List, test: Closure, decisive: boolean): boolean | null {
  let answer: boolean | null = !decisive;
  for (let index = 0; index < array.length; index++) {
    const value = test(at(array, index), index);
    if (value === decisive) return decisive;
    if (value === null) answer = null;
  }
  return answer;
}

/** The last argument is the lambda. `initial` is the one before it, where there are three. */
function higherOrder(apply: (array: List, lambda: Closure, initial: Value) => Value): Builder {
  return (call, args, runtime) => {
    const [subject, body, lambda] = [at(args, 0), at(args, args.length - 1), call.args.at(-1)];
    const parameters = lambda?.kind === 'lambda' ? lambda.parameters : [];
    const [first, second] = parameters.map((parameter) => runtime.parameters.get(parameter));
    return (rows, row) => {
      const array = subject(rows, row) as List | null;
      const closure: Closure = (a, b) => {
        if (first) first.value = a;
        if (second) second.value = b;
        return kept(body(rows, row));
      };
      return array && apply(array, closure, args.length > 2 ? at(args, 1)(rows, row) : null);
    };
  };
}
