// For a function of text or of collections and a wanted result: arguments that are likely to give it.
import { converter } from '#interpret/cast';
import { displayText, toJson, type Value } from '#interpret/index';
import { at, equalValues, isList, type Entry, type List } from '#interpret/value';
import { call, copy, literal } from '#ir/build';
import { parseTimestamp } from '#ir/calendar';
import { DATE, STRING, TIMESTAMP, type SqlType } from '#ir/types';
import { isOutsideYears } from '../../years.js';
import type { Dice } from '../dice.js';
import { constantValue } from '../evaluate.js';
import { likeSamples, regexSamples, regexWithGroup } from '../text-hints.js';
import { shortBounds } from './sequences.js';
import { FAILS, type Applied } from './terms.js';
import { orFails } from './operations.js';

export interface Wish {
  readonly term: Applied;
  /** The arguments as they are, with NULL for any that fails. */
  readonly values: List;
  /** Not NULL. */
  readonly wanted: Value;
  readonly dice: Dice;
  /** Gives any value of a type. */
  readonly sample: (type: SqlType) => Value;
}

/** New values for the first arguments. One that is undefined stays as it is. */
type Inverse = (wish: Wish) => readonly (Value | undefined)[];

const textAt = ({ values }: Wish, index: number): string =>
  typeof values[index] === 'string' ? values[index] : '';
const listAt = ({ values }: Wish, index: number): List => (values[index] as List | null) ?? [];
const numberAt = ({ values }: Wish, index: number): number => Number(values[index] ?? 1);
const wantedText = ({ wanted }: Wish): string => (typeof wanted === 'string' ? wanted : '');

/** Text that is cut up is often hexadecimal or decimal, for which zeros are valid. */
const FILLER = '0';
const LONGEST = 4000;

function spliced(text: string, start: number, length: number | undefined, part: string): string {
  if (Math.abs(start) > LONGEST) return text;
  if (start < 0) return withEnd(text, -start, part.padEnd(length ? -start : 0, FILLER));
  const before = text.padEnd(start - 1, FILLER).slice(0, Math.max(0, start - 1));
  const isCutShort = length === undefined || part.length < length;
  return before + part + (isCutShort ? '' : text.slice(before.length + length));
}

function withEnd(text: string, length: number, end: string): string {
  return end.length < length ? end : text.slice(0, Math.max(0, text.length - length)) + end;
}

function withItem(list: List, index: number, item: Value, fill: () => Value): Value[] {
  const items = [...list];
  while (items.length < Math.min(index, 200)) items.push(fill());
  if (index >= 0 && index <= items.length) items[index] = item;
  return items;
}

function elementType({ term }: Wish): SqlType {
  const { type } = at(term.args, 0);
  return type.kind === 'array' ? type.element : STRING;
}

const element =
  (first: number): Inverse =>
  (wish) => {
    const [list, position] = [listAt(wish, 0), numberAt(wish, 1)];
    const found = list.findIndex((item) => equalValues(item, wish.wanted));
    if (found >= 0 && at(wish.term.args, 1).isFree) return [undefined, found + first];
    const index = position < 0 ? Math.max(0, list.length + position) : position - first;
    return [withItem(list, index, wish.wanted, () => wish.sample(elementType(wish)))];
  };

const entryPart =
  (part: 0 | 1): Inverse =>
  (wish) => {
    const entries = listAt(wish, 0) as readonly Entry[];
    const found = entries.findIndex((entry) => equalValues(entry[part], wish.wanted));
    if (found >= 0) return [undefined, found];
    const { type } = at(wish.term.args, 0);
    if (type.kind !== 'map') return [];
    const entry = [wish.sample(type.key), wish.sample(type.value)];
    entry[part] = wish.wanted;
    const others = entries.filter(([key]) => !equalValues(key, at(entry, 0)));
    return [[entry, ...others], 0];
  };

/** Where the test must be false, the text is one that nearly passes it. */
const matching =
  (samples: (wish: Wish) => readonly string[]): Inverse =>
  (wish) => {
    const text = wish.dice.pick(samples(wish));
    if (wish.wanted === true) return [text];
    return [wish.dice.pick([`x${text}`, `${text}x`, text.slice(1), text.toUpperCase(), 'b'])];
  };

const like = matching((wish) => {
  const [pattern, text] = [textAt(wish, 1), textAt(wish, 0)];
  // What is there already may meet other conditions, so it is kept where a wildcard allows.
  const kept = pattern.endsWith('%')
    ? text.slice(pattern.startsWith('%') ? 0 : pattern.length - 1)
    : '';
  const samples = likeSamples(pattern, textAt(wish, 2));
  return [...samples, at(samples, 0) + kept, text + at(samples, 0)];
});

const inCase =
  (other: (letters: string) => string): Inverse =>
  (wish) => [wish.dice.chance(0.3) ? wantedText(wish).replace(/[a-z]+/gi, other) : wish.wanted];

const jsonPath: Inverse = (wish) => {
  const text = wantedText(wish);
  const leaf = /^[[{]/.test(text) || (/^-?[1-9]\d{0,8}$/.test(text) && wish.dice.chance(0.5));
  const put = (holder: unknown, [step, ...rest]: List): unknown => {
    if (step === undefined) return leaf ? (parsed(text) ?? text) : text;
    if (typeof step === 'string') {
      const isObject = typeof holder === 'object' && holder !== null && !Array.isArray(holder);
      const members = (isObject ? holder : {}) as Record<string, unknown>;
      return { ...members, [step]: put(members[step], rest) };
    }
    const items: unknown[] = Array.isArray(holder) ? holder : [];
    const length = Math.max(items.length, Math.min(Number(step), 200) + 1);
    return Array.from({ length }, (_, index) =>
      index === step ? put(items[index], rest) : (items[index] ?? 0),
    );
  };
  return [JSON.stringify(put(parsed(textAt(wish, 0)), wish.values.slice(1)))];
};

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** The fixed parts are found in the wanted text, and the others get what lies between them. */
function concatenation(wish: Wish, first: number, separator: string): (Value | undefined)[] {
  const parts = wish.term.args.slice(first);
  const quoted = (text: string): string => text.replace(/[^\w\s]/g, '\\$&');
  const pieces = parts.map(({ isFree }, index) =>
    isFree ? '(.*?)' : `(${quoted(textAt(wish, first + index))})`,
  );
  if (parts.filter(({ isFree }) => isFree).length > 4) return [];
  const match = new RegExp(`^${pieces.join(quoted(separator))}$`, 's').exec(
    wantedText(wish).slice(0, 200),
  );
  return [...Array<undefined>(first), ...(match?.slice(1) ?? [])];
}

const extraction: Inverse = (wish) => [
  regexWithGroup(textAt(wish, 1), Number(wish.values[2] ?? 1), wantedText(wish)),
];

const joinedParts: Inverse = (wish) => {
  const separator = at(regexSamples(textAt(wish, 1)), 0);
  return [(wish.wanted as List).map((part) => (part as string | null) ?? '').join(separator)];
};

const unpadded: Inverse = (wish) => [wantedText(wish).replace(/^0+(?=.)/, '')];
const spaced: Inverse = (wish) => [wish.dice.chance(0.3) ? ` ${wantedText(wish)} ` : wish.wanted];

export const INVERSES: Readonly<Partial<Record<string, Inverse>>> = {
  cast: ({ term, wanted }) => {
    if (isOutsideYears(wanted, term.type)) return [];
    const value = orFails(() => converter(term.type, at(term.args, 0).type, true)(wanted));
    return value === FAILS || value === null ? [] : [value];
  },
  sequence: ({ term, values, dice }) => shortBounds(term.args, values, dice),
  same: ({ wanted }) => [wanted],
  makeDate: ({ wanted }) => displayText(wanted, DATE).split('-').map(Number),
  lower: inCase((letters) => letters.toUpperCase()),
  upper: inCase((letters) => letters.toLowerCase()),
  trim: spaced,
  padStart: unpadded,
  reverse: (wish) => [[...wantedText(wish)].reverse().join('')],
  concat: (wish) => concatenation(wish, 0, ''),
  concatWithSeparator: (wish) => concatenation(wish, 1, textAt(wish, 0)),
  substring: (wish) => {
    const length = wish.values.length > 2 ? numberAt(wish, 2) : undefined;
    return [spliced(textAt(wish, 0), numberAt(wish, 1), length, wantedText(wish))];
  },
  left: (wish) => [spliced(textAt(wish, 0), 1, numberAt(wish, 1), wantedText(wish))],
  right: (wish) => [withEnd(textAt(wish, 0), numberAt(wish, 1), wantedText(wish))],
  length: (wish) => {
    const isBinary = at(wish.term.args, 0).type.kind === 'binary';
    const length = Math.max(0, Math.min(Number(wish.wanted), LONGEST)) * (isBinary ? 2 : 1);
    return [textAt(wish, 0).padEnd(length, FILLER).slice(0, length)];
  },
  position: (wish) => {
    const start = Math.min(Number(wish.wanted), LONGEST);
    return [start < 1 ? 'q' : `${'q'.repeat(start - 1)}${textAt(wish, 1)}b`];
  },
  splitPart: (wish) => {
    const [separator, nth] = [textAt(wish, 1), numberAt(wish, 2)];
    const parts = textAt(wish, 0).split(separator);
    const index = nth < 0 ? Math.max(0, parts.length + nth) : nth - 1;
    return [(withItem(parts, index, wish.wanted, () => '1') as string[]).join(separator)];
  },
  startsWith: matching((wish) => [textAt(wish, 1) + textAt(wish, 0).slice(textAt(wish, 1).length)]),
  endsWith: matching((wish) => [textAt(wish, 0) + textAt(wish, 1)]),
  contains: matching((wish) => [`${textAt(wish, 0)}${textAt(wish, 1)}b`]),
  like,
  likeIgnoringCase: like,
  regexMatches: matching((wish) => regexSamples(textAt(wish, 1))),
  regexExtract: extraction,
  regexExtractOrNull: extraction,
  regexSplit: joinedParts,
  regexSplitAtMost: joinedParts,
  urlPart: (wish) => {
    const [part, key, text] = [textAt(wish, 1), textAt(wish, 2), wantedText(wish)];
    const around: Partial<Record<string, string>> = {
      HOST: `https://${text}/a`,
      PATH: `https://a.test${text}`,
      QUERY: `https://a.test/a?${key && `${key}=`}${text}`,
      PROTOCOL: `${text}://a.test/a`,
      REF: `https://a.test/a#${text}`,
    };
    return [around[part] ?? 'https://a.test/a'];
  },
  toHex: (wish) =>
    at(wish.term.args, 0).type.kind === 'binary' ? [wantedText(wish).toLowerCase()] : [],
  fromHex: ({ wanted }) => [wanted],
  parseTime: ({ term: { node }, wanted }) => {
    const time = literal(BigInt(wanted as number), TIMESTAMP);
    const pattern = node?.kind === 'call' ? node.pattern : undefined;
    return [constantValue(copy(call('formatTime', [time], STRING), { pattern }), 0n)];
  },
  formatTime: (wish) => {
    const time = parseTimestamp(wantedText(wish));
    return time === undefined || wish.dice.chance(0.5) ? [] : [Number(time)];
  },
  jsonText: jsonPath,
  jsonScalar: jsonPath,
  jsonMember: jsonPath,
  jsonNested: jsonPath,
  fromJson: ({ term, wanted }) => [JSON.stringify(toJson(wanted, term.type))],
  field: (wish) => {
    const { node, args } = wish.term;
    const { type } = at(args, 0);
    if (type.kind !== 'struct' || node?.kind !== 'field') return [];
    const fields = (wish.values[0] as List | null) ?? (wish.sample(type) as List);
    return [
      type.fields.map(({ name }, index) => (name === node.name ? wish.wanted : at(fields, index))),
    ];
  },
  struct: ({ wanted }) => wanted as List,
  array: ({ wanted }) => wanted as List,
  element: element(1),
  signedElement: element(1),
  item: element(0),
  itemKey: entryPart(0),
  itemValue: entryPart(1),
  mapValue: (wish) => {
    const [entries, key] = [listAt(wish, 0) as readonly Entry[], at(wish.values, 1)];
    const found = entries.find(([, value]) => equalValues(value, wish.wanted));
    if (found && at(wish.term.args, 1).isFree) return [undefined, found[0]];
    if (key === null) return [];
    return [[...entries.filter(([other]) => !equalValues(other, key)), [key, wish.wanted]]];
  },
  mapKeys: (wish) => {
    const { type } = at(wish.term.args, 0);
    const keys = (wish.wanted as List).filter(
      (key, index, list) => key !== null && list.indexOf(key) === index,
    );
    return type.kind === 'map' ? [keys.map((key) => [key, wish.sample(type.value)])] : [];
  },
  size: (wish) => {
    const size = Math.max(0, Math.min(Number(wish.wanted), 200));
    const { type } = at(wish.term.args, 0);
    if (type.kind !== 'array') return [size === 0 ? [] : wish.sample(type)];
    return [withItem(listAt(wish, 0), size, null, () => wish.sample(type.element)).slice(0, size)];
  },
  arrayContains: (wish) => {
    const [list, sought] = [listAt(wish, 0), at(wish.values, 1)];
    if (wish.wanted === true && !at(wish.term.args, 0).isFree) {
      return list.length > 0 ? [undefined, wish.dice.pick(list)] : [];
    }
    const others = list.filter((item) => item !== null && !equalValues(item, sought));
    return [wish.wanted === true ? [...others, sought] : others];
  },
  arraysZip: ({ term, wanted }) =>
    term.args.map((_, part) => (wanted as List).map((it) => (isList(it) ? at(it, part) : null))),
};
