// GLOB is the one kind of pattern that SQLite matches with regard to case.
import { text } from '#ir/build';
import { textValue } from '#ir/inspect';
import { codeOf, otherCases, rangesOf } from '#ir/regex/ranges';
import type { CharacterSet, RegexNode } from '#ir/regex/tree';
import type { Call, Expression } from '#ir/target-tree';
import { fn, type Site } from '#target';

export function globLiteral(plain: string): string {
  return plain.replace(/[[*?]/g, '[$&]');
}

/** The GLOB pattern that matches what a LIKE pattern does. */
export function globOfLike(pattern: Expression, escape: string, site: Site<Call>): Expression {
  const known = textValue(pattern);
  if (known !== undefined) {
    let [glob, isEscaped] = ['', false];
    for (const character of known) {
      const escapes: boolean = character === escape && !isEscaped;
      const wildcard = isEscaped ? undefined : { '%': '*', _: '?' }[character];
      if (!escapes) glob += wildcard ?? globLiteral(character);
      isEscaped = escapes;
    }
    return text(glob);
  }
  if (/[[\]*?%_^]/.test(escape)) site.refuse(`a computed LIKE pattern that escapes with ${escape}`);
  const steps = [
    ...['[', '*', '?'].map((it) => [it, globLiteral(it)]),
    ...(escape === '' ? [] : [[escape + escape, `[${escape}]`]]),
    ['%', '*'],
    ['_', '?'],
    ...(escape === ''
      ? []
      : [
          [`${escape}*`, '%'],
          [`${escape}?`, '_'],
        ]),
  ];
  return steps.reduce((result, pair) => fn('replace', result, ...pair.map(text)), pattern);
}

/** The most patterns that one regular expression may become. */
const MOST_GLOBS = 16;
const START = '\0^';
const END = '\0$';

/** GLOB patterns of which one matches exactly where the regular expression does, if any exist. */
export function globsOfRegex(root: RegexNode): string[] | undefined {
  const globs = choices(root, true, true)?.map((choice) => {
    const opened = choice.startsWith(START) ? choice.slice(START.length) : `*${choice}`;
    return opened.endsWith(END) ? opened.slice(0, -END.length) : `${opened}*`;
  });
  return globs?.some((it) => it.includes('\0')) ? undefined : globs && [...new Set(globs)];
}

/** At an open end of the pattern, the least number of repeats is enough for a match. */
function choices(node: RegexNode, atStart: boolean, atEnd: boolean): string[] | undefined {
  switch (node.kind) {
    case 'sequence': {
      const last = node.items.length - 1;
      return product(
        node.items.map((it, index) => choices(it, atStart && index === 0, atEnd && index === last)),
      );
    }
    case 'choice':
      return union(node.branches.map((branch) => choices(branch, atStart, atEnd)));
    case 'capture':
      return choices(node.body, atStart, atEnd);
    case 'group':
      return node.opener === '(?:' ? choices(node.body, atStart, atEnd) : undefined;
    case 'set':
      return globOfSet(node);
    case 'dot':
      return ['?'];
    case 'anchor':
      if (node.at === 'start') return [START];
      return node.at === 'end' || node.at === 'finalLineEnd' ? [END] : undefined;
    case 'repeat': {
      const { body, min, mode } = node;
      if (mode === 'possessive' || min > 100) return undefined;
      const once = choices(body, false, false);
      const repeated = (count: number): string[] | undefined =>
        product(Array.from({ length: count }, () => once));
      const max = atStart || atEnd ? min : node.max;
      if (body.kind === 'dot' && max === Infinity) return [`${'?'.repeat(min)}*`];
      if (max - min >= MOST_GLOBS) return undefined;
      return union(Array.from({ length: max - min + 1 }, (_, extra) => repeated(min + extra)));
    }
    default:
      return undefined;
  }
}

function union(lists: readonly (string[] | undefined)[]): string[] | undefined {
  const all = lists.flatMap((list) => list ?? []);
  return lists.includes(undefined) || all.length > MOST_GLOBS ? undefined : all;
}

function product(lists: readonly (string[] | undefined)[]): string[] | undefined {
  return lists.reduce<string[] | undefined>(
    (heads, tails) => heads && union(heads.map((head) => tails?.map((tail) => head + tail))),
    [''],
  );
}

function globOfSet(set: CharacterSet): string[] | undefined {
  const own = rangesOf(set.members);
  if (own === undefined) return undefined;
  const ranges = [...own, ...otherCases(set)].map(([first, last]) => [Math.max(first, 1), last]);
  const members = ranges.map(([first = 0, last = 0]) =>
    String.fromCodePoint(...(first === last ? [first] : [first, codeOf('-'), last])),
  );
  const [only = ''] = members;
  if (!set.negated && members.length === 1 && [...only].length === 1) return [globLiteral(only)];
  // GLOB has no escapes: these three are plain only in certain places.
  const rest = members.filter((it) => ![']', '^', '-'].includes(it));
  if (rest.length === 0 || rest.some((it) => /^[\]^-]|[\]^-]$/.test(it))) return undefined;
  const held = (character: string): string => (members.includes(character) ? character : '');
  return [`[${set.negated ? '^' : ''}${held(']')}${rest.join('')}${held('^')}${held('-')}]`];
}

/** The characters of a regular expression that is one short list of them. */
export function charactersOf(node: RegexNode): string[] | undefined {
  if (node.kind === 'sequence') {
    return node.items.length === 1 && node.items[0] ? charactersOf(node.items[0]) : undefined;
  }
  if (node.kind === 'choice') return union(node.branches.map(charactersOf));
  const own = node.kind === 'set' && !node.negated ? rangesOf(node.members) : undefined;
  if (node.kind !== 'set' || own === undefined) return undefined;
  return union(
    [...own, ...otherCases(node)].map(([first, last]) =>
      last - first < MOST_GLOBS
        ? Array.from({ length: last - first + 1 }, (_, n) => String.fromCodePoint(first + n))
        : undefined,
    ),
  );
}
