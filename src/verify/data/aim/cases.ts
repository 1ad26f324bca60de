// What to ask of the rows at an expression that is the target, so that a change to it would show.
import { at } from '#interpret/value';
import { BOOLEAN } from '#ir/types';
import type { Dice } from '../dice.js';
import type { Draft } from './draft.js';
import { membersCase } from './member-cases.js';
import {
  alike,
  Applied,
  Cell,
  Comparison,
  Conditional,
  Connective,
  Constant,
  FAILS,
  isNotTrue,
  isNull,
  isPresent,
  JustBeside,
  not,
  OverMembers,
  termsUnder,
  Test,
  unlike,
  type Order,
  type Term,
} from './terms.js';

const MOST_AT_ONCE = 6;

/**
 * Adds the goals of this turn's case, and gives each cell that holds the assumed outcome of the test
 * that decides it. All above that test is solved for the assumed outcome, so if the real one is
 * another, the row is one that only a mistake in the test would let through.
 */
export function aimAtExpression(draft: Draft, roots: readonly Term[]): Cell[] {
  const { dice } = draft.setting;
  const live = termsUnder(roots);
  const candidates = draft.targets.filter((term) => live.has(term));
  if (candidates.length === 0) return [];
  // Several rows may get to the target, as in a self-join, and it may take all of them to show it.
  const takesAll = candidates.length <= MOST_AT_ONCE && dice.chance(0.3);
  const one = dice.chance(0.7) ? at(candidates, 0) : dice.pick(candidates);
  return (takesAll ? candidates : [one]).flatMap((it) => aimAt(it, draft, roots, live) ?? []);
}

function aimAt(
  target: Term,
  draft: Draft,
  roots: readonly Term[],
  live: Set<Term>,
): Cell | undefined {
  const { dice } = draft.setting;
  const overlap = overlapCase(target, draft.setting.turn, dice);
  draft.add('aimed', overlap);
  const { focus, turn, first }: Focus =
    overlap.length > 0 ? { focus: target, turn: 0 } : focusOf(target, draft.setting.turn);
  const path = pathUp(focus, live, new Set(roots), dice);
  const pivot = path.find(isTest);
  const goals = path.slice(1).flatMap((parent, index) => passingOn(at(path, index), parent));
  draft.add('aimed', goals);
  if (pivot !== focus) draft.add('aimed', valueCase(focus, turn, dice));
  if (pivot === undefined) draft.add('aimed', edgeCase(path, turn, dice));
  if (pivot === undefined || pivot.assumed) return undefined;

  const original = copyOf(pivot);
  const cases = casesOf(original);
  if (first !== undefined) cases.unshift(() => [first ? original : not(original)]);
  // A change to a value shows where the test that reads it is on its boundary, or next to it.
  const chosen =
    pivot === focus ? turn % cases.length : dice.between(0, Math.min(2, cases.length - 1));
  draft.add('aimed', at(cases, chosen)());
  const assumed = new Cell(
    BOOLEAN,
    () => dice.chance(0.5),
    (value) => value !== null,
  );
  pivot.assume(assumed);
  draft.add('wished', [alike(assumed, new Test('isTrue', original))]);
  return assumed;
}

interface Focus {
  readonly focus: Term;
  /** The turn among the focus's own. */
  readonly turn: number;
  /** The outcome to try before any other case. */
  readonly first?: boolean;
}

/** The parts of an AND, an OR or a CASE take turns, each deciding the whole. */
function focusOf(term: Term, turn: number, first?: boolean): Focus {
  const among = (parts: readonly Term[], outcome: boolean | undefined): Focus =>
    focusOf(at(parts, turn % parts.length), Math.floor(turn / parts.length), outcome);
  if (term instanceof Test && term.name !== 'isNull') {
    return focusOf(term.operand, turn, term.name === 'not' && first !== undefined ? !first : first);
  }
  if (term instanceof Connective && term.args.length > 0) {
    // The two ends of a BETWEEN go straight to their boundaries.
    const [low, high] = term.args;
    const isRange =
      low instanceof Comparison && high instanceof Comparison && low.left === high.left;
    return among(term.args, isRange && !term.decisive ? undefined : term.decisive);
  }
  if (term instanceof Conditional) return among(conditionsIn(term), true);
  return { focus: term, turn, first };
}

/** Now and then two neighbouring arms of a CASE both apply, which is where their order shows. */
function overlapCase(term: Term, turn: number, dice: Dice): Term[] {
  const conditions = conditionsIn(term);
  if (conditions.length < 2 || turn === 0 || !dice.chance(0.3)) return [];
  const start = dice.between(0, conditions.length - 2);
  return conditions.slice(start, start + 2);
}

function conditionsIn(term: Term): Term[] {
  if (!(term instanceof Conditional)) return [];
  const isCoalesce = term.condition.args[0] === term.otherwise;
  return [term.condition, ...conditionsIn(isCoalesce ? term.whenTrue : term.otherwise)];
}

/** One way by which the term gets to a condition or a column of the result, itself first. */
function pathUp(from: Term, live: Set<Term>, roots: Set<Term>, dice: Dice): Term[] {
  const path = [from];
  for (let term = from; !roots.has(term); path.push(term)) {
    term = dice.pick(term.parents.filter((parent) => live.has(parent)));
  }
  return path;
}

/** What must hold for a change in the child to be one in its parent. */
function passingOn(child: Term, parent: Term): Term[] {
  const others = parent.args.filter((argument) => argument !== child);
  if (parent instanceof Connective) return parent.decisive ? others.map(isNotTrue) : others;
  if (parent instanceof Conditional) {
    const { condition, whenTrue, otherwise } = parent;
    if (child === condition) return [not(alike(whenTrue, otherwise))];
    return [child === whenTrue ? condition : isNotTrue(condition)];
  }
  if (parent instanceof OverMembers) {
    const member = parent.members.find(({ inputs }) => inputs.includes(child));
    const filter = parent.node.filter && member?.inputs[parent.node.args.length];
    return [member?.isPresent ?? [], filter && filter !== child ? filter : []].flat();
  }
  return others.filter(({ isFree }) => isFree).map(isPresent);
}

/** A condition that is not made of other conditions. */
function isTest(term: Term): term is Test | Comparison | Applied {
  if (term instanceof Test) return term.name === 'isNull';
  return term instanceof Comparison || (term instanceof Applied && term.type.kind === 'boolean');
}

/** The same test, whatever is assumed of this one. */
function copyOf(test: Test | Comparison | Applied): Term {
  if (test instanceof Test) return isNull(test.operand);
  if (test instanceof Applied) {
    return new Applied(test.name, test.type, test.args, test.apply, test.node);
  }
  return new Comparison(test.left, test.orders, test.right, test.isNullSafe);
}

type Case = () => Term[];

function casesOf(test: Term): Case[] {
  const free = test.args.filter(({ isFree }) => isFree);
  const truths: Case[] = [() => [test], () => [not(test)]];
  const nulls = free.slice(0, 2).map((operand) => () => [isNull(operand)]);
  if (!(test instanceof Comparison)) {
    return test instanceof Test ? truths : [...truths, ...truths, ...nulls];
  }
  const { left, right } = test;
  const inOrder = (order: Order): Term => new Comparison(left, [order], right);
  const beside = (order: Order) => () => [inOrder(order), new JustBeside(left, order, right)];
  const on = (): Term[] => [inOrder(0)];
  const bothNull = free.length > 1 ? [() => free.map(isNull)] : [];
  const far = [() => [inOrder(-1)], () => [inOrder(1)]];
  return [on, beside(-1), beside(1), ...bothNull, ...nulls, on, ...far];
}

const COARSENING = /^(truncateTime|datePart|toEpoch|bound|floor|ceil|round|roundEven|quotient)$/;

/** Where a time is cut to its day or a number is rounded, a small change shows only at the edge. */
function edgeCase(path: readonly Term[], turn: number, dice: Dice): Term[] {
  const coarse = path.find(
    (term) =>
      term instanceof Applied &&
      (COARSENING.test(term.name) || (term.name === 'cast' && term.type.kind === 'date')),
  );
  const value = coarse?.value ?? null;
  if (coarse === undefined || value === null || value === FAILS) return [];
  // A zone has another offset in another season.
  const days = coarse.type.kind === 'date' && dice.chance(0.6) ? dice.between(90, 270) : 0;
  const start = new Constant(days > 0 ? Number(value) + days : value, coarse.type);
  return [new JustBeside(coarse, turn % 2 === 0 ? 1 : -1, start)];
}

/** For a target that is no test. */
function valueCase(term: Term, turn: number, dice: Dice): Term[] {
  if (term instanceof OverMembers) return membersCase(term, turn);
  const free = term.args.filter(({ isFree }) => isFree);
  if (turn % 4 === 3) return [isNull(free.length > 0 ? dice.pick(free) : term)];
  if (term.type.kind === 'boolean') return [turn % 2 === 0 ? not(term) : term];
  const [operand] = free;
  const keepsType = term instanceof Applied && term.name !== 'same' && operand !== undefined;
  // A function that changes nothing here might as well be missing.
  const changes = keepsType && operand.type.kind === term.type.kind && turn % 4 !== 2;
  return [changes ? unlike(term, operand) : isPresent(term)];
}
