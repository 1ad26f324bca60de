// What a call of a built-in function says of the types of its arguments and of its result.
import { text } from '#ir/build';
import { parameterAt, type Family } from '#ir/catalogue/entry';
import { FUNCTIONS } from '#ir/catalogue/index';
import type { Column } from '#ir/column';
import { textValue } from '#ir/inspect';
import type { Aggregate, Call, Expression, WindowCall } from '#ir/source-tree';
import { isNumeric } from '#ir/types';
import { BY_FAMILY, NUMBERS, TIMES } from './evidence.js';
import { Guess } from './guess.js';

type Name = keyof typeof FUNCTIONS;

export interface Guesses {
  of(expression: Expression): Guess;
  ofColumn(column: Column): Guess;
}

/** One call. A lambda's guess is that of its body. */
interface Site {
  readonly result: Guess;
  readonly args: readonly Guess[];
  readonly first: Guess;
  readonly second: Guess;
  readonly last: Guess;
  /** Says what the parameters of its lambda are. */
  readonly passes: (...values: Guess[]) => void;
}

export function same(...guesses: readonly Guess[]): void {
  for (const guess of guesses) guesses[0]?.sameAs(guess);
}

const keepsFirst = ({ result, first }: Site): void => same(result, first);
const keepsAll = ({ result, args }: Site): void => same(result, ...args);
const collects = ({ result, first }: Site): void => same(result.element, first);
const testsElements = ({ first, last, passes }: Site): void => {
  passes(first.element);
  last.expect('certain', ['boolean']);
};
const ordersElements = ({ result, first, passes }: Site): void => {
  passes(first.element, first.element);
  same(result, first);
};

/** How types pass through a function, where its signature does not say. */
const PASSAGES: Partial<Record<Name, (site: Site) => void>> = {
  array: ({ result, args }) => same(result.element, ...args),
  collect: collects,
  collectWithNulls: collects,
  arrayRepeat: collects,
  sequence: ({ result, first, second }) => same(result.element, first, second),
  arraySort: keepsFirst,
  arrayDistinct: keepsFirst,
  arrayReverse: keepsFirst,
  arraySlice: keepsFirst,
  arrayInsert: keepsFirst,
  arrayConcat: keepsAll,
  arraysOverlap: ({ args }) => same(...args),
  arrayFlatten: ({ result, first }) => same(result, first.element),
  arrayJoin: ({ first }) => first.element.expect('needed', ['text']),
  arraySortBy: ordersElements,
  arraySortWith: ordersElements,
  arrayExists: testsElements,
  arrayForAll: testsElements,
  arrayFilter: (site) => {
    testsElements(site);
    keepsFirst(site);
  },
  arrayTransform: ({ result, first, last, passes }) => {
    passes(first.element);
    same(result.element, last);
  },
  arrayZipWith: ({ result, first, second, last, passes }) => {
    passes(first.element, second.element);
    same(result.element, last);
  },
  arrayReduce: ({ result, first, second, last, passes }) => {
    passes(second, first.element);
    same(result, second, last);
  },
  arraysZip: ({ result, args }) =>
    result.element.fields.forEach((field, at) => args[at]?.element.sameAs(field)),
  struct: ({ result, args }) => result.fields.forEach((field, at) => args[at]?.sameAs(field)),
  map: ({ result: { entry }, args }) =>
    args.forEach((arg, at) => arg.sameAs(at % 2 === 0 ? entry.key : entry.value)),
  mapValue: ({ result, first, second }) => {
    same(first.entry.key, second);
    same(first.entry.value, result);
  },
  mapKeys: ({ result, first }) => same(result.element, first.entry.key),
  mapValues: ({ result, first }) => same(result.element, first.entry.value),
  mapEntries: ({ result, first }) => {
    same(result.element.field('key'), first.entry.key);
    same(result.element.field('value'), first.entry.value);
  },
  mapFromEntries: ({ result, first: { element } }) => {
    const [key = element.field('key'), value = element.field('value')] = element.fields;
    same(result.entry.key, key);
    same(result.entry.value, value);
  },
  mapFromArrays: ({ result, first, second }) => {
    same(result.entry.key, first.element);
    same(result.entry.value, second.element);
  },
  mapConcat: keepsAll,
  mapFilter: ({ result, first, passes }) => {
    passes(first.entry.key, first.entry.value);
    same(result, first);
  },
  mapTransformKeys: ({ result, first: { entry }, last, passes }) => {
    passes(entry.key, entry.value);
    same(result.entry.key, last);
    same(result.entry.value, entry.value);
  },
  mapTransformValues: ({ result, first: { entry }, last, passes }) => {
    passes(entry.key, entry.value);
    same(result.entry.key, entry.key);
    same(result.entry.value, last);
  },
  mapZipWith: ({ result, first, second, last, passes }) => {
    passes(first.entry.key, first.entry.value, second.entry.value);
    same(result.entry.key, first.entry.key, second.entry.key);
    same(result.entry.value, last);
  },
  sum: keepsFirst,
  sumOrNull: keepsFirst,
  abs: keepsFirst,
  negate: keepsFirst,
  truncateTime: keepsFirst,
  addInterval: keepsFirst,
  subtractInterval: keepsFirst,
  addUnits: keepsFirst,
};

const ARITHMETIC: ReadonlySet<string> = new Set(['add', 'subtract', 'multiply', 'remainder']);

export function noteCall(node: Call | Aggregate | WindowCall, guesses: Guesses): void {
  if (node.name === 'verbatim') return;
  const entry = FUNCTIONS[node.name];
  const result = guesses.of(node);
  const args = node.args.map((arg) => guesses.of(arg));
  const [first = new Guess(), second = new Guess()] = args;
  if (node.kind === 'call' && node.mayCountDays) {
    for (const arg of args) arg.expect('needed', [...NUMBERS, ...TIMES]).expect('usual', NUMBERS);
    return;
  }

  const alike = entry.gives === 'alike' ? [result] : [];
  for (const [index, arg] of args.entries()) {
    const families = parameterAt(entry, index)?.families ?? [];
    if (families[0] === 'alike' || families[0] === 'comparable') alike.push(arg);
    if (families[0] === 'element') same(first.element, arg);
    expectOneOf(families, arg);
  }
  same(...alike);
  if (entry.gives === 'element') same(first.element, result);
  else if (node.type.kind === 'unknown') expectOneOf(entry.gives.split(' | ') as Family[], result);

  const isPlain = ({ type }: Expression): boolean => type.kind === 'unknown' || isNumeric(type);
  if (ARITHMETIC.has(node.name) && node.args.every(isPlain)) same(result, ...args);
  const sought = /^(like|startsWith|endsWith|contains|regexMatches)/.test(node.name);
  const pattern = sought && node.args[1] ? textValue(node.args[1]) : undefined;
  if (pattern !== undefined) first.meets(text(pattern.replace(/[%^$\\()]|\.\*|\|.*/g, '')));

  const passes = (...values: Guess[]): void => {
    const lambda = node.args.find((arg) => arg.kind === 'lambda');
    lambda?.parameters.forEach((it, at) => values[at]?.sameAs(guesses.ofColumn(it)));
  };
  PASSAGES[node.name]?.({ result, args, first, second, last: args.at(-1) ?? first, passes });
}

/** Of two families, the usual one comes first. */
function expectOneOf(families: readonly Family[], guess: Guess): void {
  const [usual = 'any'] = families;
  const fits = families.flatMap((family) => BY_FAMILY[family] ?? []);
  if (fits.length > 0) guess.expect('needed', fits);
  if (usual === 'float') guess.expect('faint', ['double']);
  if (usual === 'date' || usual === 'timestamp') guess.expect('faint', [usual]);
  if (usual === 'array') guess.expectCollection();
  if (usual === 'map') guess.entry.key.expect('faint', ['text']);
}
