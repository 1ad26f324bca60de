import { parseSet } from './parse-set.js';
import { invalid, Scanner, unsupported } from './scanner.js';
import { orProblem } from './tree.js';
import type { Anchor, GroupOpener, Regex, RegexNode, RegexProblem } from './tree.js';

/** Reads a pattern in the syntax of `java.util.regex`. */
export function parseRegex(source: string): Regex | RegexProblem {
  return orProblem(() => new Parser(source).parse());
}

const MAX_DEPTH = 200;

const ESCAPED_ANCHORS: ReadonlyMap<string, Anchor> = new Map([
  ['\\A', 'start'],
  ['\\z', 'end'],
  ['\\Z', 'finalLineEnd'],
  ['\\b', 'wordEdge'],
  ['\\B', 'notWordEdge'],
]);

class Parser {
  private readonly scanner: Scanner;
  private readonly groupNames = new Map<string, number>();
  private groupCount = 0;
  private depth = 0;

  constructor(private readonly source: string) {
    this.scanner = new Scanner(source);
  }

  parse(): Regex {
    const root = this.choice();
    if (!this.scanner.atEnd) throw invalid('a ) closes nothing');
    return { source: this.source, root, groupCount: this.groupCount, groupNames: this.groupNames };
  }

  private choice(): RegexNode {
    const first = this.sequence();
    const branches = [first];
    while (this.scanner.take('|')) branches.push(this.sequence());
    return branches.length === 1 ? first : { kind: 'choice', branches };
  }

  private sequence(): RegexNode {
    const { scanner } = this;
    const items: RegexNode[] = [];
    for (;;) {
      scanner.skipLayout();
      if (scanner.atEnd || scanner.sees('|') || scanner.sees(')')) break;
      const flags = scanner.match(/\(\?([a-zA-Z-]*)\)/y);
      if (flags) this.setFlags(flags[1] ?? '');
      else items.push(this.repeated(this.atom()));
    }
    return { kind: 'sequence', items };
  }

  private repeated(body: RegexNode): RegexNode {
    const { scanner } = this;
    scanner.skipLayout();
    const match = scanner.match(/[*+?]|\{(\d+)(,?)(\d*)\}/y);
    if (match === undefined) return body;
    const [written, least, comma, most] = match;
    const min = least === undefined ? Number(written === '+') : Number(least);
    const max = written === '?' ? 1 : comma === '' ? min : most ? Number(most) : Infinity;
    if (max < min) throw invalid(`the count ${written} runs backwards`);
    const mode = scanner.take('?') ? 'lazy' : scanner.take('+') ? 'possessive' : 'greedy';
    if (scanner.match(/\{\d+,?\d*\}/y)) throw unsupported('a count straight after a quantifier');
    return { kind: 'repeat', body, min, max, mode };
  }

  private atom(): RegexNode {
    const { scanner } = this;
    const multiline = scanner.flags.has('m');
    if (scanner.sees('(')) return this.group();
    if (scanner.take('.')) return { kind: 'dot', matchesLineBreaks: scanner.flags.has('s') };
    if (scanner.take('^')) return { kind: 'anchor', at: multiline ? 'lineStart' : 'start' };
    if (scanner.take('$')) return { kind: 'anchor', at: multiline ? 'lineEnd' : 'finalLineEnd' };
    if (scanner.sees('\\b{g}')) throw unsupported('\\b{g}');
    for (const [written, at] of ESCAPED_ANCHORS) {
      if (scanner.take(written)) return { kind: 'anchor', at };
    }
    if (scanner.take('\\R')) return new Parser('(?:\\r\\n|\\v)').group();
    const dangling = scanner.match(/[*+?{]/y);
    if (dangling) throw invalid(`a ${dangling[0]} has nothing to repeat`);
    return this.backreference() ?? parseSet(scanner);
  }

  private backreference(): RegexNode | undefined {
    const { scanner } = this;
    const match = scanner.match(/\\([1-9])|\\k<(\w+)>/y);
    if (match === undefined) return undefined;
    let number = match[2] === undefined ? Number(match[1]) : this.groupNames.get(match[2]);
    if (number === undefined) throw invalid(`no group is named ${match[2]}`);
    // Further digits belong to the reference for as long as they name a group.
    for (let digit = 0; match[2] === undefined && digit <= 9; digit++) {
      if (number * 10 + digit <= this.groupCount && scanner.take(String(digit))) {
        number = number * 10 + digit;
        digit = -1;
      }
    }
    if (number > this.groupCount) throw unsupported('a reference to a later group');
    if (scanner.flags.has('i')) throw unsupported('a backreference under (?i)');
    return { kind: 'backreference', number };
  }

  private group(): RegexNode {
    const { scanner } = this;
    const outerFlags = scanner.flags;
    const opener = scanner.match(/\(\?(?:[>=!]|<[=!])/y);
    if (opener) {
      return { kind: 'group', opener: opener[0] as GroupOpener, body: this.body(outerFlags) };
    }
    const flags = scanner.match(/\(\?([a-zA-Z-]*):/y);
    if (flags) {
      this.setFlags(flags[1] ?? '');
      return { kind: 'group', opener: '(?:', body: this.body(outerFlags) };
    }
    const name = scanner.match(/\((?:\?<([A-Za-z][A-Za-z0-9]*)>)?/y)?.[1];
    if (scanner.sees('?')) throw invalid('a group starts with an unknown (? form');
    const number = ++this.groupCount;
    if (name !== undefined) {
      if (this.groupNames.has(name)) throw invalid(`two groups are named ${name}`);
      this.groupNames.set(name, number);
    }
    return { kind: 'capture', number, body: this.body(outerFlags) };
  }

  private body(outerFlags: ReadonlySet<string>): RegexNode {
    if (++this.depth > MAX_DEPTH) throw unsupported(`groups nested more than ${MAX_DEPTH} deep`);
    const body = this.choice();
    if (!this.scanner.take(')')) throw invalid('a ( is never closed');
    this.depth--;
    this.scanner.flags = outerFlags;
    return body;
  }

  private setFlags(written: string): void {
    const [on = '', off = ''] = written.split('-');
    for (const flag of on + off) {
      if ('dUc'.includes(flag)) throw unsupported(`the flag (?${flag})`);
      if (!'imsux'.includes(flag)) throw invalid(`(?${flag}) is not a flag`);
    }
    const flags = [...this.scanner.flags, ...on].filter((flag) => !off.includes(flag));
    this.scanner.flags = new Set(flags);
  }
}
