// Sets of characters, as lists of ranges.
import type { CharacterSet, Member, Range } from './tree.js';

const LAST_CODE_POINT = 0x10ffff;

export const EVERY_CHARACTER: readonly Range[] = [[0, LAST_CODE_POINT]];

export function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

/** Each text is the first and last character of a range, or a single character. */
function spans(...texts: string[]): Range[] {
  return texts.map((text) => [text.charCodeAt(0), text.charCodeAt(text.length - 1)]);
}

export const SHORTHANDS: ReadonlyMap<string, readonly Range[]> = new Map([
  ['d', spans('09')],
  ['w', spans('AZ', 'az', '09', '_')],
  ['s', spans(' ', '\t\r')],
  ['h', spans(...' \t\xa0\u1680\u180e\u202f\u205f\u3000', '\u2000\u200a')],
  ['v', spans('\n\r', '\x85', '\u2028\u2029')],
]);

/** `\p{Alpha}` and its kin, which in Java hold only ASCII. */
export const ASCII_CLASSES: ReadonlyMap<string, readonly Range[]> = new Map([
  ['Lower', spans('az')],
  ['Upper', spans('AZ')],
  ['ASCII', spans('\0\x7f')],
  ['Alpha', spans('AZ', 'az')],
  ['Digit', spans('09')],
  ['Alnum', spans('AZ', 'az', '09')],
  ['Punct', spans('!/', ':@', '[`', '{~')],
  ['Graph', spans('!~')],
  ['Print', spans(' ~')],
  ['Blank', spans(' ', '\t')],
  ['Cntrl', spans('\0\x1f', '\x7f')],
  ['XDigit', spans('09', 'AF', 'af')],
  ['Space', spans(' ', '\t\r')],
]);

export function complement(ranges: readonly Range[]): Range[] {
  const gaps: Range[] = [];
  let next = 0;
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    if (first > next) gaps.push([next, first - 1]);
    next = Math.max(next, last + 1);
  }
  return next > LAST_CODE_POINT ? gaps : [...gaps, [next, LAST_CODE_POINT]];
}

export function intersection(a: readonly Range[], b: readonly Range[]): Range[] {
  return complement([...complement(a), ...complement(b)]);
}

export function asMembers(ranges: readonly Range[]): Member[] {
  return ranges.map((range) => ({ kind: 'range', range }));
}

/** What the members hold, or undefined where that takes Unicode's tables. */
export function rangesOf(members: readonly Member[]): Range[] | undefined {
  const ranges: Range[] = [];
  for (const member of members) {
    if (member.kind === 'property') return undefined;
    ranges.push(...(member.kind === 'range' ? [member.range] : member.ranges));
  }
  return ranges;
}

/** No letter beyond this one has a case. */
const LAST_CASED = 0x1e943;

/** The characters that a set matches only because it ignores case. */
export function otherCases({ members, folding }: CharacterSet): Range[] {
  if (folding === 'none') return [];
  const written = members.flatMap((member) => (member.kind === 'range' ? [member.range] : []));
  const others: Range[] = [];
  for (const [first, last] of written) {
    for (let code = first; code <= Math.min(last, folding === 'ascii' ? 127 : LAST_CASED); code++) {
      const letter = String.fromCodePoint(code);
      for (const other of [letter.toLowerCase(), letter.toUpperCase()]) {
        if (other !== letter && other.length === letter.length) {
          others.push([codeOf(other), codeOf(other)]);
        }
      }
    }
  }
  return intersection(others, complement(written));
}

/** Every character that the set matches, or undefined where that takes Unicode's tables. */
export function charactersOf(set: CharacterSet): Range[] | undefined {
  const written = rangesOf(set.members);
  const ranges = written && [...written, ...otherCases(set)];
  return ranges && set.negated ? complement(ranges) : ranges;
}

/** The one character that a member stands for, if it is just one. */
export function singleCharacter(member: Member | undefined): string | undefined {
  if (member?.kind !== 'range' || member.range[0] !== member.range[1]) return undefined;
  return String.fromCodePoint(member.range[0]);
}
