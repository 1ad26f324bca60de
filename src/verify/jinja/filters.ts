// Jinja's filters and tests, and those that dbt adds.
import { percentFormat } from './formats.js';
import { RenderError } from './limits.js';
import { memberOf, stepsBetween } from './members.js';
import { operate } from './operators.js';
import { call, compare, Instance, integer, isNumber, isTrue, itemsOf, joined } from './values.js';
import { Missing, NO_NAMES, repr, textOf, toJson, tuple, wrongValue } from './values.js';
import type { Named, Value } from './values.js';

type Filter = (value: Value, args: readonly Value[], named: Named) => Value;

const TESTS: Readonly<Record<string, (value: Value, other: Value) => boolean>> = {
  defined: (it) => !(it instanceof Missing),
  undefined: (it) => it instanceof Missing,
  none: (it) => it === null,
  true: (it) => it === true,
  false: (it) => it === false,
  boolean: (it) => typeof it === 'boolean',
  string: (it) => typeof it === 'string',
  integer: (it) => typeof it === 'bigint',
  float: (it) => typeof it === 'number',
  number: isNumber,
  mapping: (it) =>
    it instanceof Map || (it instanceof Instance && it.attribute('keys') !== undefined),
  iterable: isSequence,
  sequence: isSequence,
  callable: (it) => typeof it === 'function' || (it instanceof Instance && it.call !== undefined),
  odd: (it) => integer(it) % 2 !== 0,
  even: (it) => integer(it) % 2 === 0,
  divisibleby: (it, other) => integer(it) % integer(other) === 0,
  sameas: (it, other) => it === other,
  lower: (it) => isTrue(asMethod('islower')(it, [], NO_NAMES)),
  upper: (it) => isTrue(asMethod('isupper')(it, [], NO_NAMES)),
};

/** The tests that are another name for an operator. */
const COMPARISONS: Readonly<Record<string, string>> = {
  ...{ eq: '==', equalto: '==', ne: '!=', in: 'in' },
  ...{ lt: '<', lessthan: '<', le: '<=', gt: '>', greaterthan: '>', ge: '>=' },
};

const FILTERS: Readonly<Record<string, Filter>> = {
  lower: asMethod('lower'),
  upper: asMethod('upper'),
  title: (it) =>
    textOf(it).replace(/[^-\s({[<]+/g, (word) =>
      textOf(asMethod('capitalize')(word, [], NO_NAMES)),
    ),
  capitalize: asMethod('capitalize'),
  trim: asMethod('strip'),
  replace: asMethod('replace'),
  string: textOf,
  safe: (it) => it,
  as_text: textOf,
  as_native: (it) => it,
  as_bool: (it) => (typeof it === 'string' ? it.toLowerCase() === 'true' : isTrue(it)),
  as_number: (it) => (/^-?\d+$/.test(textOf(it)) ? BigInt(textOf(it)) : (floatOf(it) ?? it)),
  tojson: toJson,
  format: (it, args, named) => percentFormat(textOf(it), named.size ? new Map(named) : tuple(args)),
  default: orDefault,
  d: orDefault,
  length: lengthOf,
  count: lengthOf,
  list: itemsOf,
  items: (it) => call(memberOf(it, 'items', false), []),
  first: (it) => memberOf(itemsOf(it), 0n, true),
  last: (it) => memberOf(itemsOf(it), -1n, true),
  reverse: (it) => (typeof it === 'string' ? [...it].reverse().join('') : itemsOf(it).reverse()),
  sort: (it, [reverse], named) => sorted(it, named, reverse ?? named.get('reverse')),
  min: (it, _, named) => memberOf(sorted(it, named, false), 0n, true),
  max: (it, _, named) => memberOf(sorted(it, named, true), 0n, true),
  dictsort: (it, _, named) =>
    sorted(
      call(memberOf(it, 'items', false), []),
      new Map([...named, ['attribute', named.get('by') === 'value' ? 1n : 0n]]),
      named.get('reverse'),
    ),
  sum: (it, [attribute], named) =>
    itemsOf(it)
      .map((item) => attributeOf(item, attribute ?? named.get('attribute')))
      .reduce((sum, item) => operate('+', sum, item), named.get('start') ?? 0n),
  join: (it, [separator, attribute], named) =>
    joined(
      itemsOf(it).map((item) => textOf(attributeOf(item, attribute ?? named.get('attribute')))),
      textOf(separator ?? named.get('d')),
    ),
  unique(it, _, named) {
    const seen = new Set<string>();
    return itemsOf(it).filter((item) => seen.size < seen.add(repr(keyOf(item, named))).size);
  },
  map: (it, [filter, ...args], named) =>
    itemsOf(it).map((item) => {
      if (filter !== undefined) return applyFilter(textOf(filter), item, args, named);
      const member = attributeOf(item, named.get('attribute'));
      return member instanceof Missing ? (named.get('default') ?? member) : member;
    }),
  batch(it, [size]) {
    const items = itemsOf(it);
    return stepsBetween(0, items.length, integer(size)).map((at) =>
      items.slice(at, at + integer(size)),
    );
  },
  select: (it, args) => itemsOf(it).filter((item) => passes(item, args)),
  reject: (it, args) => itemsOf(it).filter((item) => !passes(item, args)),
  selectattr: (it, [name, ...args]) =>
    itemsOf(it).filter((x) => passes(attributeOf(x, name), args)),
  rejectattr: (it, [name, ...args]) =>
    itemsOf(it).filter((x) => !passes(attributeOf(x, name), args)),
  attr: (it, [name = null]) => memberOf(it, name, false),
  abs: (it) => (compare(it, 0n) < 0 ? operate('-', 0n, it) : it),
  float: (it, [fallback], named) => floatOf(it) ?? fallback ?? named.get('default') ?? 0,
  int(it, [fallback], named) {
    if (/^\s*-?\d{1,4000}\s*$/.test(textOf(it))) return BigInt(textOf(it));
    const float = floatOf(it);
    return float === undefined
      ? (fallback ?? named.get('default') ?? 0n)
      : BigInt(Math.trunc(float));
  },
  round(it, [digits, method], named) {
    if (!isNumber(it)) throw wrongValue(it, 'a number');
    const scale = 10 ** integer(digits ?? named.get('precision') ?? 0n);
    const way = method ?? named.get('method');
    const round = way === 'ceil' ? Math.ceil : way === 'floor' ? Math.floor : halfToEven;
    return typeof it === 'bigint' && round === halfToEven ? it : round(Number(it) * scale) / scale;
  },
  indent(it, [width, first], named) {
    const given = width ?? named.get('width') ?? 4n;
    const margin = textOf(typeof given === 'string' ? given : operate('*', ' ', given));
    const lines = textOf(it).split('\n');
    const skipped = isTrue(first ?? named.get('first')) ? 0 : 1;
    return joined(
      lines.map((line, index) => (index < skipped || line === '' ? line : margin + line)),
      '\n',
    );
  },
};

/** A test comes as a filter too, named `is odd` or `is not odd`. */
export function applyFilter(
  name: string,
  value: Value,
  args: readonly Value[],
  named: Named,
): Value {
  const [, not, test] = /^is (not )?(.+)/.exec(name) ?? [];
  if (test !== undefined) return passes(value, [test, ...args]) !== Boolean(not);
  const filter = own(FILTERS, name);
  if (filter === undefined) throw new RenderError(`verify does not know the filter ${name}`);
  return filter(value, args, named);
}

function passes(value: Value, [test, other = null]: readonly Value[]): boolean {
  if (test === undefined) return isTrue(value);
  const name = textOf(test);
  const operator = /^[=!<>]=?$/.test(name) ? name : own(COMPARISONS, name);
  if (operator !== undefined) return isTrue(operate(operator, value, other));
  const check = own(TESTS, name);
  if (check === undefined) throw new RenderError(`verify does not know the test ${name}`);
  return check(value, other);
}

function own<T>(table: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

function asMethod(name: string): Filter {
  return (value, args, named) => call(memberOf(textOf(value), name, false), args, named);
}

function isSequence(value: Value): boolean {
  return typeof value === 'string' || Array.isArray(value) || value instanceof Map;
}

function lengthOf(value: Value): Value {
  return BigInt((Array.isArray(value) ? value : itemsOf(value)).length);
}

function orDefault(value: Value, [fallback = '', ifFalse]: readonly Value[], named: Named): Value {
  const isLacking = isTrue(ifFalse ?? named.get('boolean')) && !isTrue(value);
  return value instanceof Missing || isLacking ? fallback : value;
}

function floatOf(value: Value): number | undefined {
  const isWritten = typeof value === 'string' && /^\s*[-+]?[\d.]+(?:e[-+]?\d+)?\s*$/i.test(value);
  const float = isNumber(value) || isWritten ? Number(value) : NaN;
  return Number.isFinite(float) ? float : undefined;
}

function halfToEven(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

function attributeOf(item: Value, path: Value | undefined): Value {
  if (path === undefined) return item;
  const keys = textOf(path).split('.');
  return keys.reduce<Value>(
    (it, key) => memberOf(it, /^\d+$/.test(key) ? BigInt(key) : key, true),
    item,
  );
}

/** Jinja sorts and tells texts apart whatever their case, unless it is told otherwise. */
function keyOf(item: Value, named: Named): Value {
  const key = attributeOf(item, named.get('attribute'));
  return typeof key === 'string' && !isTrue(named.get('case_sensitive')) ? key.toLowerCase() : key;
}

function sorted(value: Value, named: Named, reverse: Value | undefined): Value[] {
  const sign = isTrue(reverse) ? -1 : 1;
  return itemsOf(value).sort((a, b) => sign * compare(keyOf(a, named), keyOf(b, named)));
}
