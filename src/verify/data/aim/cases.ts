// What to ask of the rows at an expression that is the target, so that a change to it would show.
import { add } from '#interpret/exact';
import { exact, type Exact, type Value } from '#interpret/index';
import { at } from '#interpret/value';
import { exactValue } from '#ir/inspect';
import type { WindowCall } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import { BOOLEAN, isMonthInterval } from '#ir/types';
import type { Dice } from '../dice.js';
import type { Draft } from './draft.js';
import {
  alike,
  allAlike,
  Applied,
  Cell,
  Comparison,
  Conditional,
  Connective,
  equal,
  isNotTrue,
  isNull,
  isPresent,
  not,
  OverMembers,
  Term,
  termsUnder,
  Test,
  unlike,
  type Member,
  type Order,
} from './terms.js';

/** Never true. Its use is that the search, in trying, moves the two sides as close as they can be. */
export class JustBeside extends Term {
  constructor(
    readonly left: Term,
    readonly order: Order,
    readonly right: Term,
  ) {
    super(BOOLEAN, [left, right]);
  }

  compute(): boolean {
    return false;
  }
}

/**
 * Adds the goals of this turn's case, and gives the cell that holds the assumed outcome of the test
 * that decides it. All above that test is solved for the assumed outcome, so if the real one is
 * another, the row is one that only a mistake in the test would let through.
 */
export function aimAtExpression(draft: Draft, roots: readonly Term[]): Cell | undefined {
  const { dice } = draft.setting;
  const live = termsUnder(roots);
  const candidates = draft.targets.filter((term) => live.has(term));
  if (candidates.length === 0) return undefined;
  const target = dice.chance(0.7) ? at(candidates, 0) : dice.pick(candidates);
  const { focus, turn, first } = focusOf(target, draft.setting.turn);
  const path = pathUp(focus, live, new Set(roots), dice);
  const pivot = path.find(isTest);
  const goals = path.slice(1).flatMap((parent, index) => passingOn(at(path, index), parent));
  draft.add('aimed', goals);
  if (pivot !== focus) draft.add('aimed', valueCase(focus, turn, dice));
  if (pivot === undefined) return undefined;

  const original = copyOf(pivot);
  const cases = casesOf(original);
  if (first !== undefined) cases.unshift(() => [first ? original : not(original)]);
  draft.add('aimed', at(cases, turn % cases.length)());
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

/** Inputs that all differ, then one the same in two rows, then one NULL. */
function membersCase({ members, node }: OverMembers, turn: number): Term[] {
  const present = members.map((member) => member.isPresent);
  const [first, second] = members.map(({ inputs }) => inputs);
  if (first === undefined || second === undefined) return present;
  const partitionStart = node.args.length + (node.filter ? 1 : 0);
  const partitionEnd = partitionStart + (node.kind === 'window' ? node.over.partitionBy.length : 0);
  const free = first.flatMap((term, input) => (term.isFree ? [input] : []));
  const special = free[Math.floor(turn / 3) % Math.max(1, free.length)];
  const goals = free.map((input) => {
    const [own, other] = [at(first, input), at(second, input)];
    const isPartition = input >= partitionStart && input < partitionEnd;
    if (input === special && turn % 3 === 2) return isNull(turn % 2 === 0 ? other : own);
    const isTurned = input === special && turn % 3 === 1;
    return isPartition === isTurned ? unlike(own, other) : alike(own, other);
  });
  return [...present, ...goals, ...(node.kind === 'window' ? peersCase(node, members, turn) : [])];
}

/** Other rows that tie with each other, or one on the edge of a RANGE frame, or just past it. */
function peersCase({ over }: WindowCall, members: readonly Member[], turn: number): Term[] {
  const { orderBy, frame } = over;
  const keys = members.map(({ inputs }) => inputs.slice(inputs.length - orderBy.length));
  const [own, second, third] = keys;
  if (third === undefined || turn % 3 !== 0) return [];
  const offsets = [frame.start, frame.end].flatMap((bound) =>
    frame.unit === 'range' && 'offset' in bound
      ? [{ ...bound, size: exactValue(bound.offset) }]
      : [],
  );
  const edge = offsets[Math.floor(turn / 6) % Math.max(1, offsets.length)];
  const [key, other] = [own?.[0], third[0]];
  if (edge?.size === undefined || key === undefined || other === undefined) {
    return allAlike(second ?? [], third);
  }
  if (key.type.kind === 'float' || isMonthInterval(edge.offset.type)) return [];
  const length =
    key.type.kind === 'date' && edge.offset.type.kind === 'interval'
      ? edge.size / MICROSECONDS.day
      : edge.size;
  const sign = (edge.kind === 'preceding') === at(orderBy, 0).descending ? 1 : -1;
  const shift = ([it]: readonly Value[]): Value =>
    it === null ? null : add(it as Exact, exact(BigInt(sign) * length));
  const bound = new Applied('bound', key.type, [key], shift);
  if (turn % 2 === 0) return [equal(other, bound)];
  return [new Comparison(other, [sign], bound), new JustBeside(other, sign, bound)];
}
