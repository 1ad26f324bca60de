// Reads the parts of a pattern that match one character: literals, escapes and classes.
import {
  ASCII_CLASSES,
  asMembers,
  charactersOf,
  codeOf,
  complement,
  intersection,
  SHORTHANDS,
  singleCharacter,
} from './ranges.js';
import { invalid, unsupported, type Scanner } from './scanner.js';
import type { CharacterSet, Member, Range } from './tree.js';

export function parseSet(scanner: Scanner): CharacterSet {
  if (scanner.take('[')) return parseClass(scanner);
  const members = parseCharacter(scanner);
  return { ...setOf(members, scanner), bracketed: members.length > 1 };
}

function setOf(members: readonly Member[], { flags }: Scanner): CharacterSet {
  const folding = !flags.has('i') ? 'none' : flags.has('u') ? 'unicode' : 'ascii';
  return { kind: 'set', members, negated: false, bracketed: true, folding };
}

function parseClass(scanner: Scanner): CharacterSet {
  const negated = scanner.take('^');
  let members = parseUnion(scanner, true);
  while (scanner.take('&&')) {
    const [left, right] = [setOf(members, scanner), setOf(parseUnion(scanner, false), scanner)];
    members = asMembers(intersection(plainRanges(left), plainRanges(right)));
  }
  scanner.take(']');
  return { ...setOf(members, scanner), negated };
}

function plainRanges(set: CharacterSet): Range[] {
  const ranges = charactersOf(set);
  if (ranges === undefined) throw unsupported('a Unicode property in a combination of classes');
  return ranges;
}

/** A `]` that comes first in a class is a member of it. */
function parseUnion(scanner: Scanner, opensClass: boolean): Member[] {
  const members: Member[] = [];
  for (let isFirst = opensClass; ; isFirst = false) {
    scanner.skipLayout();
    if (scanner.atEnd) throw invalid('a [ is never closed');
    if (scanner.sees('&&') || (scanner.sees(']') && !isFirst)) return members;
    if (scanner.take('[')) {
      const inner = parseClass(scanner);
      members.push(...(inner.negated ? asMembers(plainRanges(inner)) : inner.members));
    } else {
      members.push(...parseRange(scanner));
    }
  }
}

function parseRange(scanner: Scanner): Member[] {
  const members = parseCharacter(scanner);
  const first = members.length === 1 ? singleCharacter(members[0]) : undefined;
  if (first === undefined || scanner.match(/-(?![[\]])/y) === undefined) return members;
  const last = singleCharacter(parseCharacter(scanner)[0]);
  if (last === undefined || codeOf(last) < codeOf(first)) {
    throw invalid(`the range that starts at ${first} has no proper end`);
  }
  return asMembers([[codeOf(first), codeOf(last)]]);
}

function parseCharacter(scanner: Scanner): Member[] {
  if (!scanner.take('\\')) return single(codeOf(scanner.character()));
  const code = parseCode(scanner);
  if (code !== undefined) return single(code);
  const letter = scanner.character();
  if (!/[A-Za-z0-9]/.test(letter)) return single(codeOf(letter), true);
  if (letter === 'p' || letter === 'P') return parseProperty(scanner, letter === 'P');
  const ranges = SHORTHANDS.get(letter.toLowerCase());
  if (ranges !== undefined) {
    const isOpposite = letter !== letter.toLowerCase();
    return [{ kind: 'shorthand', letter, ranges: isOpposite ? complement(ranges) : ranges }];
  }
  throw 'GNX'.includes(letter) ? unsupported(`\\${letter}`) : invalid(`\\${letter} means nothing`);
}

function single(code: number, escaped = false): Member[] {
  return [{ kind: 'range', range: [code, code], escaped }];
}

const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };

/** Reads, after its backslash, an escape that gives a character by its code. */
function parseCode(scanner: Scanner): number | undefined {
  const control = scanner.match(/[tnfrae]/y);
  if (control) return CONTROLS[control[0]];
  const pair = scanner.match(/u([dD][89abAB]\p{AHex}{2})\\u([dD][c-fC-F]\p{AHex}{2})/uy);
  if (pair) return codeOf(String.fromCharCode(...pair.slice(1).map((unit) => parseInt(unit, 16))));
  const hex = scanner.match(/x\p{AHex}{2}|u\p{AHex}{4}|x\{0*(?:10|\p{AHex})?\p{AHex}{1,4}\}/uy);
  if (hex) return parseInt(hex[0].replace(/[xu{}]/g, ''), 16);
  const octal = scanner.match(/0(?:[0-3][0-7]{2}|[0-7]{1,2})/y);
  if (octal) return parseInt(octal[0], 8);
  return scanner.take('c') ? codeOf(scanner.character()) ^ 64 : undefined;
}

const CATEGORY_PATTERN =
  /^(?:Is|gc=|general_category=)?(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|S[mcko]?|Z[slp]?|C[cfos]?)$/;

const CATEGORY_ALIASES: ReadonlyMap<string, string> = new Map([
  ['IsLetter', 'L'],
  ['IsDigit', 'Nd'],
  ['IsPunctuation', 'P'],
  ['IsControl', 'Cc'],
]);

function parseProperty(scanner: Scanner, negated: boolean): Member[] {
  const written = scanner.match(/\{([^}]*)\}/y)?.[1] ?? scanner.character();
  const ranges = ASCII_CLASSES.get(written);
  if (ranges !== undefined) return asMembers(negated ? complement(ranges) : ranges);
  const category = CATEGORY_ALIASES.get(written) ?? CATEGORY_PATTERN.exec(written)?.[1];
  if (category !== undefined) {
    if (scanner.flags.has('i') && /^L[ult]$/.test(category)) {
      throw unsupported(`\\p{${written}} under (?i)`);
    }
    return [{ kind: 'property', of: 'category', name: category, negated }];
  }
  const script = /^(?:Is|sc=|script=)(\w+)$/.exec(written)?.[1];
  if (script === undefined || !isScript(script)) throw unsupported(`the class \\p{${written}}`);
  return [{ kind: 'property', of: 'script', name: script, negated }];
}

function isScript(name: string): boolean {
  try {
    return new RegExp(`\\p{Script=${name}}`, 'u').unicode;
  } catch {
    return false;
  }
}
