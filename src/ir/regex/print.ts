import type { RegexFeature, RegexFlavour, RegexSyntax } from './flavours.js';
import { longestMatchHazard } from './longest.js';
import { printSet } from './print-set.js';
import { unsupported } from './scanner.js';
import { childrenOf, isLookaround, nodesOf, orProblem } from './tree.js';
import type { Anchor, CharacterSet, Regex, RegexNode, RegexProblem, Repeat } from './tree.js';

/**
 * What is read of a match: only whether there is one, the text of the first match's groups, or the
 * whole extent, as when replacing, splitting or taking group 0.
 */
export type RegexUse = 'test' | 'groups' | 'extent';

export interface PrintedRegex {
  readonly pattern: string;
  /** The number in `pattern` of each of the source's groups, from group 0. */
  readonly groups: readonly number[];
  /** The two mean the same only if this is true, as in "the text does not end in a line break". */
  readonly assumes?: string;
}

export function printRegex(
  regex: Regex,
  { syntax }: RegexFlavour,
  use: RegexUse,
): PrintedRegex | RegexProblem {
  if (syntax !== undefined) return orProblem(() => new Printer(regex.root, syntax, use).print());
  const groups = Array.from({ length: regex.groupCount + 1 }, (_, number) => number);
  return { pattern: regex.source, groups };
}

class Printer {
  private readonly groups = [0];
  private groupCount = 0;
  private lookaroundDepth = 0;
  private assumes: string | undefined;
  private readonly folded: boolean;

  constructor(
    private readonly root: RegexNode,
    private readonly syntax: RegexSyntax,
    private readonly use: RegexUse,
  ) {
    this.folded = this.has('caseFlag') && foldsThroughout(root);
  }

  print(): PrintedRegex {
    const pattern = (this.folded ? '(?i)' : '') + this.node(this.root);
    if (this.syntax.prefersLongest && this.use !== 'test') {
      const hazard = longestMatchHazard(this.root);
      if (hazard !== undefined) {
        throw unsupported(`${hazard}, and this engine takes the longest match, not the first`);
      }
    }
    return { pattern, groups: this.groups, ...(this.assumes ? { assumes: this.assumes } : {}) };
  }

  private has(feature: RegexFeature): boolean {
    return this.syntax.features.includes(feature);
  }

  private node(node: RegexNode): string {
    switch (node.kind) {
      case 'sequence':
        return this.sequence(node.items);
      case 'choice':
        return node.branches.map((branch) => this.node(branch)).join('|');
      case 'set':
        return printSet(node, this.syntax, this.folded);
      case 'dot':
        return node.matchesLineBreaks ? this.syntax.anyCharacter : this.syntax.dot;
      case 'anchor':
        return this.syntax.anchors[node.at] ?? this.missingAnchor(node, node.at);
      case 'capture':
        if (this.lookaroundDepth > 0 && this.syntax.prefersLongest) {
          throw unsupported('a capturing group within a lookaround');
        }
        this.groups[node.number] = ++this.groupCount;
        return `(${this.node(node.body)})`;
      case 'group':
        if (node.opener === '(?:') return this.bracket(node.body);
        if (node.opener === '(?>') return this.atomic(node.body, 'an atomic group');
        return this.lookaround(node.opener, node.body);
      case 'backreference':
        if (!this.has('backreferences') || (this.lookaroundDepth && this.syntax.prefersLongest)) {
          throw unsupported('a backreference');
        }
        return `\\${this.groups[node.number]}`;
      case 'repeat':
        return this.repeat(node);
    }
  }

  private sequence(items: readonly RegexNode[]): string {
    const parts = items.map((item) => this.node(item));
    // A digit straight after a backreference would become part of its number.
    const joinsDigit = (index: number): boolean =>
      items[index]?.kind === 'backreference' && /^\d/.test(parts[index + 1] ?? '');
    return parts.map((part, index) => (joinsDigit(index) ? `(?:${part})` : part)).join('');
  }

  private missingAnchor(node: RegexNode, at: Anchor): string {
    if (at !== 'finalLineEnd') throw unsupported('a ^ or $ under (?m)');
    // Taking the final line break into the match changes only its extent.
    const unobserved = this.use !== 'extent' && endsMatch(this.root, node, this.use === 'test');
    if (unobserved) return '\\r?\\n?$';
    this.assumes = 'the text does not end in a line break';
    return '$';
  }

  private bracket(body: RegexNode): string {
    if (this.has('nonCapturingGroups')) return `(?:${this.node(body)})`;
    this.groupCount++;
    return `(${this.node(body)})`;
  }

  private lookaround(opener: string, body: RegexNode): string {
    if (!this.has('lookaround')) {
      throw unsupported(opener.includes('<') ? 'a lookbehind' : 'a lookahead');
    }
    this.lookaroundDepth++;
    const printed = `${opener}${this.node(body)})`;
    this.lookaroundDepth--;
    return printed;
  }

  private atomic(body: RegexNode, feature: string): string {
    if (this.has('atomic')) return `(?>${this.node(body)})`;
    if (!this.syntax.atomicByLookahead) throw unsupported(feature);
    const number = ++this.groupCount;
    return `(?:(?=(${this.node(body)}))\\${number})`;
  }

  private repeat(repeat: Repeat): string {
    const { body, min, max, mode } = repeat;
    if (mode === 'possessive' && !this.has('atomic')) {
      return this.atomic({ ...repeat, mode: 'greedy' }, 'a possessive quantifier');
    }
    if ((max === Infinity ? min : max) > this.syntax.maxCount) {
      throw unsupported(`a count above ${this.syntax.maxCount}`);
    }
    // Laziness chooses among matches, and has no bearing on whether there is one.
    const dropsLazy = mode === 'lazy' && !this.has('lazy');
    if (dropsLazy && this.use !== 'test') throw unsupported('a lazy quantifier');
    const suffix = mode === 'greedy' || dropsLazy ? '' : mode === 'lazy' ? '?' : '+';
    const isAssertion = body.kind === 'anchor' || isLookaround(body);
    return (isAssertion ? this.bracket(body) : this.node(body)) + quantifier(min, max) + suffix;
  }
}

function quantifier(min: number, max: number): string {
  if (max === Infinity) return min === 0 ? '*' : min === 1 ? '+' : `{${min},}`;
  if (min === 0 && max === 1) return '?';
  return min === max ? `{${min}}` : `{${min},${max}}`;
}

/** Whether nothing can follow the target within the node. */
function endsMatch(node: RegexNode, target: RegexNode, withinCaptures: boolean): boolean {
  if (node === target) return true;
  if (node.kind === 'repeat' || (node.kind === 'capture' && !withinCaptures)) return false;
  const last = node.kind === 'sequence' ? node.items.slice(-1) : childrenOf(node);
  return last.some((child) => endsMatch(child, target, withinCaptures));
}

/** Whether a leading `(?i)`, which elsewhere folds all of Unicode, means what the author wrote. */
function foldsThroughout(root: RegexNode): boolean {
  const nodes = nodesOf(root);
  const sets = nodes.filter((node) => node.kind === 'set');
  const isAscii = ({ members }: CharacterSet): boolean =>
    members.every((member) => member.kind !== 'range' || member.range[1] < 128);
  return (
    sets.length > 0 &&
    nodes.every((node) => node.kind !== 'backreference') &&
    sets.every((set) => set.folding === 'unicode' || (set.folding === 'ascii' && isAscii(set)))
  );
}
