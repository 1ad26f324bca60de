// A placeholder with all its uses, and what its name says.
import { PLACES, type Place } from './places.js';
import type { Use } from './uses.js';

export interface Variable {
  readonly name: string;
  /** Those of its name, in lower case and joined by `_`. */
  readonly words: string;
  readonly place: Place;
  /** The first is at `place`. */
  readonly uses: readonly [Use, ...Use[]];
  /** Whether it starts a range (-1), ends one (1), or neither (0). */
  readonly rank: number;
}

const EARLY = anyWord(
  'start begin from since after min first prev previous prior old lower low yesterday',
);
const LATE = anyWord('end to until till before max stop next upper high tomorrow');

/** Tests whether words that are joined by `_` have one of these among them. */
export function anyWord(words: string): RegExp {
  return new RegExp(`(?:^|_)(?:${words.replaceAll(' ', '|')})\\d*(?:_|$)`);
}

export function wordsOf(name: string): string {
  const spaced = name.replace(/([a-z\d])([A-Z])/g, '$1_$2').toLowerCase();
  const split = spaced.replace(/(start|end|begin|run|load|min|max)(date|time|day|dt|ts)/, '$1_$2');
  return split.match(/[a-z\d]+/g)?.join('_') ?? '';
}

export function variablesOf(uses: readonly Use[]): Variable[] {
  const byName = new Map<string, Use[]>();
  const spellings = new Map<string, string>();
  for (const use of uses) {
    // Notebooks spell one widget in several cases.
    const folded = use.name.toLowerCase();
    const name = (/^\$\w/.test(use.written) ? spellings.get(folded) : undefined) ?? use.name;
    spellings.set(folded, name);
    if (!byName.has(name)) byName.set(name, []);
    byName.get(name)?.push(use);
  }
  return [...byName].map(([name, all]) => {
    all.sort((a, b) => PLACES.indexOf(a.place) - PLACES.indexOf(b.place));
    const [first, ...rest] = all as [Use, ...Use[]];
    const words = wordsOf(name.startsWith('?') ? (first.partner ?? 'value') : name) || 'value';
    return { name, words, place: first.place, uses: [first, ...rest], rank: rankOf(name, all) };
  });
}

function rankOf(name: string, uses: readonly Use[]): number {
  const words = wordsOf(name);
  if (EARLY.test(words) !== LATE.test(words)) return EARLY.test(words) ? -1 : 1;
  const limits = new Set(uses.filter(({ place }) => place === 'value').map(({ limit }) => limit));
  return limits.size > 1 ? 0 : Number(limits.has('upper')) - Number(limits.has('lower'));
}
