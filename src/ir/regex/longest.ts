// Java takes the first match that it finds at a position, and POSIX engines take the longest. This
// looks for the shapes of pattern on which the two part ways.
import { mayBeEmpty } from './properties.js';
import { charactersOf, EVERY_CHARACTER, intersection } from './ranges.js';
import { childrenOf, isLookaround, nodesOf } from './tree.js';
import type { Range, RegexNode, Repeat } from './tree.js';

/** What in the pattern may make its longest match differ from Java's, if anything does. */
export function longestMatchHazard(root: RegexNode): string | undefined {
  const nodes = nodesOf(root);
  const repeats = nodes.filter((node) => node.kind === 'repeat').filter(isVariable);
  const choices = nodes.filter((node) => node.kind === 'choice');
  if (repeats.some(dividesAmbiguously)) return 'a repeated group whose rounds can overlap';
  if (repeats.some(({ mode }) => mode === 'lazy')) {
    const isAllLazy = choices.length === 0 && repeats.every(({ mode }) => mode === 'lazy');
    return isAllLazy ? undefined : 'lazy quantifiers beside greedy ones or alternatives';
  }
  if (choices.some(({ branches }) => hasRivalBranches(branches.map(steps)))) {
    return 'alternatives of which one can match the start of another';
  }
  if (nodes.some((node) => node.kind === 'sequence' && hasRivalRepeats(steps(node)))) {
    return 'an optional part that the quantifier before it can also match';
  }
  return undefined;
}

/** As in `(a+)+`, where the engines leave different text in the group. */
function dividesAmbiguously({ body, max }: Repeat): boolean {
  const parts = steps(body);
  if (max === 1 || parts.length === 0) return false;
  const hasTerminator = (last: RegexNode): boolean =>
    isOneCharacter(last) &&
    !overlap(allCharacters(last), parts.slice(0, -1).flatMap(allCharacters));
  if (parts.slice(-1).every(hasTerminator)) return false;
  return parts.some((part, index) => {
    const rivals = [body, ...parts.slice(index + 1, index + 2)].flatMap(firstCharacters);
    return isUndecided(part) && overlap(allCharacters(part), rivals);
  });
}

/** Whether the step can match more than one length of text at one position. */
function isUndecided(step: RegexNode): boolean {
  if (step.kind !== 'choice') return isVariable(step);
  const inner = step.branches.flatMap(nodesOf);
  return inner.some(isVariable) || hasRivalBranches(step.branches.map(steps).reverse());
}

function allCharacters(node: RegexNode): Range[] {
  return nodesOf(node).filter(isOneCharacter).flatMap(firstCharacters);
}

function isVariable(node: RegexNode): boolean {
  return node.kind === 'choice' || (node.kind === 'repeat' && node.min !== node.max);
}

/** What the node consumes, in order, without its brackets and assertions. */
function steps(node: RegexNode): RegexNode[] {
  if (node.kind === 'anchor' || isLookaround(node)) return [];
  const isBracket = node.kind === 'sequence' || node.kind === 'capture' || node.kind === 'group';
  return isBracket ? childrenOf(node).flatMap(steps) : [node];
}

function isOneCharacter(node: RegexNode): boolean {
  return node.kind === 'set' || node.kind === 'dot';
}

function hasRivalBranches(branches: readonly RegexNode[][]): boolean {
  return branches.some((earlier, index) =>
    branches.slice(index + 1).some((later) => mayOutrun(later, earlier)),
  );
}

/** Whether the later branch can match more than the earlier one does at the same position. */
function mayOutrun(later: readonly RegexNode[], earlier: readonly RegexNode[]): boolean {
  if (JSON.stringify(later) === JSON.stringify(earlier)) return false;
  for (const [index, step] of later.entries()) {
    const rival = earlier[index];
    if (rival === undefined || mayBeEmpty(step) || mayBeEmpty(rival)) return true;
    if (!overlap(firstCharacters(step), firstCharacters(rival))) return false;
    if (!isOneCharacter(step)) return true;
    if (!isOneCharacter(rival)) return index < later.length - 1;
  }
  return false;
}

/** As in `a*(ab)?`, where Java's `a*` leaves nothing for the group. */
function hasRivalRepeats(items: readonly RegexNode[]): boolean {
  return items.some((item, index) => {
    if (!isVariable(item)) return false;
    const taken = allCharacters(item);
    for (const next of items.slice(index + 1)) {
      const competes = overlap(taken, firstCharacters(next));
      if (!competes && !mayBeEmpty(next)) return false;
      const isRun = next.kind === 'repeat' && isOneCharacter(next.body) && next.max === Infinity;
      if (competes && isVariable(next) && !isRun && !isOptionalCharacter(next)) return true;
    }
    return false;
  });
}

function isOptionalCharacter(node: RegexNode): boolean {
  return node.kind === 'repeat' && node.max === 1 && isOneCharacter(node.body);
}

function overlap(a: readonly Range[], b: readonly Range[]): boolean {
  return intersection(a, b).length > 0;
}

/** Every character that a match of the node can start with, and perhaps more. */
function firstCharacters(node: RegexNode): readonly Range[] {
  if (node.kind === 'dot' || node.kind === 'backreference') return EVERY_CHARACTER;
  if (node.kind === 'set') return charactersOf(node) ?? EVERY_CHARACTER;
  if (node.kind !== 'sequence') return childrenOf(node).flatMap(firstCharacters);
  const required = node.items.findIndex((item) => !mayBeEmpty(item));
  return node.items.slice(0, required < 0 ? undefined : required + 1).flatMap(firstCharacters);
}
