// What `x.name` and `x[key]` give: items, attributes, and Python's methods of texts, lists and dicts.
import { braceFormat, padded } from './formats.js';
import { RenderError, reserve, spend } from './limits.js';
import { compare, equal, Instance, integer, isTrue, itemsOf, joined, Missing } from './values.js';
import {
  repr,
  textOf,
  tuple,
  Unfilled,
  wrongValue,
  type Dict,
  type Named,
  type Value,
} from './values.js';

type Methods<T> = Readonly<
  Record<string, (self: T, args: readonly Value[], named: Named) => Value>
>;

const TEXT: Methods<string> = {
  lower: (self) => self.toLowerCase(),
  upper: (self) => self.toUpperCase(),
  capitalize: (self) => capitalized(self),
  title: (self) => self.replace(/[A-Za-z\xc0-\uffff]+/g, capitalized),
  strip: (self, [letters]) => stripped(self, letters, true, true),
  lstrip: (self, [letters]) => stripped(self, letters, true, false),
  rstrip: (self, [letters]) => stripped(self, letters, false, true),
  startswith: (self, [start]) => oneOrMore(start).some((it) => self.startsWith(it)),
  endswith: (self, [end]) => oneOrMore(end).some((it) => self.endsWith(it)),
  removeprefix: (self, [it]) => self.slice(self.startsWith(textOf(it)) ? textOf(it).length : 0),
  removesuffix: (self, [it]) =>
    self.slice(0, self.length - (self.endsWith(textOf(it)) ? textOf(it).length : 0)),
  find: (self, [part, from = 0n]) => BigInt(self.indexOf(textOf(part), integer(from))),
  rfind: (self, [part]) => BigInt(self.lastIndexOf(textOf(part))),
  index: (self, [part]) => found(self.indexOf(textOf(part)), part),
  count: (self, [part]) => BigInt(self.split(textOf(part)).length - 1),
  isdigit: (self) => /^\d+$/.test(self),
  isnumeric: (self) => /^\d+$/.test(self),
  isalpha: (self) => /^\p{L}+$/u.test(self),
  isalnum: (self) => /^[\p{L}\p{N}]+$/u.test(self),
  islower: (self) => self === self.toLowerCase() && self !== self.toUpperCase(),
  isupper: (self) => self === self.toUpperCase() && self !== self.toLowerCase(),
  zfill: (self, [width]) => padded(self, integer(width), '0', true),
  rjust: (self, [width, fill = ' ']) => padded(self, integer(width), textOf(fill), true),
  ljust: (self, [width, fill = ' ']) => padded(self, integer(width), textOf(fill), false),
  join: (self, [items]) => joined(itemsOf(items).map(textOf), self),
  format: braceFormat,
  splitlines: (self) => (self === '' ? [] : self.replace(/\r?\n$/, '').split(/\r?\n/)),
  split: (self, [by, most], named) =>
    split(self, by ?? named.get('sep'), most ?? named.get('maxsplit')),
  rsplit: (self, [by, most], named) =>
    split(mirrored(self), by && mirrored(textOf(by)), most ?? named.get('maxsplit'))
      .map(mirrored)
      .reverse(),
  partition(self, [by]) {
    const [before = '', after] = split(self, by, 1n);
    return tuple([before, after === undefined ? '' : textOf(by), after ?? '']);
  },
  replace(self, [old, fresh, most]) {
    const parts = old === '' ? ['', ...self, ''] : split(self, textOf(old), most);
    return joined(parts, textOf(fresh));
  },
};

const LIST: Methods<Value[]> = {
  append: (self, [item = null]) => done(self.push(item)),
  extend: (self, [items]) => done(itemsOf(items).forEach((item) => self.push(item))),
  insert: (self, [at, item = null]) => done(self.splice(integer(at), 0, item)),
  remove: (self, [item]) => done(self.splice(Number(positionOf(self, item)), 1)),
  clear: (self) => done(self.splice(0)),
  reverse: (self) => done(self.reverse()),
  sort: (self, _, named) =>
    done(self.sort((a, b) => compare(a, b) * (isTrue(named.get('reverse')) ? -1 : 1))),
  pop(self, [at = -1n]) {
    if (self.at(integer(at)) === undefined) throw new RenderError('pop() finds no such item');
    return self.splice(integer(at), 1)[0] ?? null;
  },
  index: (self, [item]) => positionOf(self, item),
  count: (self, [item]) => BigInt(self.filter((it) => equal(it, item)).length),
  copy: (self) => itemsOf(self),
};

const DICT: Methods<Dict> = {
  keys: (self) => itemsOf(self),
  values: (self) => itemsOf([...self.values()]),
  items: (self) => itemsOf([...self].map(tuple)),
  copy: (self) => dictOf([self]),
  get: (self, [key = null, fallback = null]) =>
    self.has(key) ? (self.get(key) ?? null) : fallback,
  update: (self, args, named) => done(dictOf(args, named).forEach((it, key) => self.set(key, it))),
  setdefault: (self, [key = null, value = null]) =>
    (self.has(key) ? self : self.set(key, value)).get(key) ?? null,
  pop(self, [key = null, fallback]) {
    const value = self.has(key) ? self.get(key) : fallback;
    if (value === undefined) throw wrongValue(key, 'in the dict');
    self.delete(key);
    return value;
  },
};

/** `x.name` prefers a method, and `x[key]` an item. */
export function memberOf(whole: Value, key: Value, prefersItem: boolean): Value {
  if (whole instanceof Unfilled) return new Unfilled(`${whole.name}.${textOf(key)}`);
  if (whole instanceof Missing) throw whole.error;
  const item = itemOf(whole, key);
  const method = typeof key === 'string' ? methodOf(whole, key) : undefined;
  const member = [...(prefersItem ? [item, method] : [method, item])].find(
    (it) => it !== undefined,
  );
  if (member instanceof Missing && member.reason) throw member.reason;
  return member === undefined ? new Missing(`the member ${repr(key)}`) : member;
}

function itemOf(whole: Value, key: Value): Value | undefined {
  if (whole instanceof Map) return whole.get(key);
  if (whole instanceof Instance) return whole.attribute(textOf(key));
  if (typeof key !== 'bigint') return undefined;
  if (typeof whole === 'string') return itemsOf(whole).at(Number(key));
  return Array.isArray(whole) ? whole.at(Number(key)) : undefined;
}

function methodOf(whole: Value, name: string): Value | undefined {
  function bound<T>(methods: Methods<T>, self: T, size: number): Value | undefined {
    const method = Object.hasOwn(methods, name) ? methods[name] : undefined;
    return (
      method &&
      ((args, named) => {
        if (name !== 'append') reserve(size);
        return method(self, args, named);
      })
    );
  }
  if (typeof whole === 'string') return bound(TEXT, whole, whole.length);
  if (Array.isArray(whole)) return bound(LIST, whole, whole.length);
  return whole instanceof Map ? bound(DICT, whole, 0) : undefined;
}

export function sliceOf(whole: Value, ...[start, stop, step]: (Value | undefined)[]): Value {
  const items = itemsOf(whole);
  const by = integer(step ?? 1n);
  const [least, most] = by > 0 ? [0, items.length] : [-1, items.length - 1];
  const bound = (given: Value | undefined, usual: number): number => {
    if (given === undefined || given === null) return usual;
    const at = integer(given);
    return Math.min(most, Math.max(least, at < 0 ? at + items.length : at));
  };
  const positions = stepsBetween(
    bound(start, by > 0 ? least : most),
    bound(stop, by > 0 ? most : least),
    by,
  );
  const taken = positions.map((at) => items[at] ?? null);
  return typeof whole === 'string' ? taken.map(textOf).join('') : taken;
}

export function stepsBetween(start: number, stop: number, step: number): number[] {
  if (step === 0) throw new RenderError('a step is zero');
  const length = Math.max(0, Math.ceil((stop - start) / step));
  spend(length);
  return Array.from({ length }, (_, index) => start + index * step);
}

/** Python's `dict()`. */
export function dictOf([first]: readonly Value[], named: Named = new Map()): Dict {
  const pairs = first instanceof Map ? [...first] : itemsOf(first ?? []).map(itemsOf);
  spend(pairs.length);
  return new Map([...pairs, ...named].map(([key = null, value = null]) => [key, value]));
}

/** A method that changes something gives None. */
function done(...results: unknown[]): null {
  spend(results.length);
  return null;
}

function found(position: number, part: Value | undefined): bigint {
  if (position < 0) throw wrongValue(part, 'there to be found');
  return BigInt(position);
}

function positionOf(items: readonly Value[], item: Value | undefined): bigint {
  return found(
    items.findIndex((it) => equal(it, item)),
    item,
  );
}

function oneOrMore(value: Value | undefined): string[] {
  return (Array.isArray(value) ? itemsOf(value) : [value]).map(textOf);
}

function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1).toLowerCase();
}

function mirrored(text: string): string {
  return itemsOf(text).reverse().map(textOf).join('');
}

function stripped(text: string, letters: Value | undefined, left: boolean, right: boolean): string {
  const set = typeof letters === 'string' ? new Set(itemsOf(letters)) : undefined;
  const goes = (at: number): boolean => set?.has(text.charAt(at)) ?? text.charAt(at).trim() === '';
  let [start, end] = [0, text.length];
  while (left && start < end && goes(start)) start++;
  while (right && end > start && goes(end - 1)) end--;
  return text.slice(start, end);
}

function split(text: string, by: Value | undefined, most: Value | undefined): string[] {
  const limit = integer(most ?? -1n);
  const separator = typeof by === 'string' ? by : undefined;
  if (separator === '') throw new RenderError('a separator is empty');
  const parts = separator === undefined ? (text.match(/\S+\s*/g) ?? []) : text.split(separator);
  spend(parts.length);
  const rest = limit < 0 ? [] : parts.splice(limit);
  const first = separator === undefined ? parts.map((it) => it.trimEnd()) : [...parts];
  return rest.length === 0 ? first : [...first, rest.join(separator ?? '')];
}
