// Steers an aggregate or a window function, by way of the rows of its group.
import type { Value } from '#interpret/index';
import { at } from '#interpret/value';
import type { Mover } from './moves.js';
import { isOnLine, reach } from './ordered.js';
import {
  FAILS,
  type Member,
  type Order,
  type Outcome,
  type OverMembers,
  type Term,
} from './terms.js';

/** With `wanted` undefined, any value will do that is not NULL. */
export function steerMembers(
  term: OverMembers,
  wanted: Value | undefined,
  lean: Order,
  mover: Mover,
): boolean {
  const { node, members } = term;
  const { name } = node;
  if (wanted !== undefined && wanted !== null) {
    if (name === 'count' || name === 'countIf') return steerCount(term, Number(wanted), mover);
    if (/^(rowNumber|rank|denseRank)$/.test(name)) return steerRank(term, Number(wanted), mover);
  }
  const move = (input: Term): boolean =>
    wanted === undefined ? mover.fill(input) : mover.steer(input, wanted, lean);
  if (name === 'lag' || name === 'lead') {
    const offset = Number(at(members, 0).inputs[1]?.value ?? 1);
    if (wanted === null) return placeAfter(term, name === 'lag' ? 0 : members.length - 1, mover);
    if (members.length <= offset) {
      term.resize(offset + 1);
      return false;
    }
    const reads = (): boolean =>
      mover.any(members.slice(1), ({ inputs }) => move(at(inputs, 0)) && isMet(term, wanted));
    if (reads()) return true;
    const isPlaced = placeAfter(term, name === 'lag' ? offset : members.length - 1 - offset, mover);
    return reads() || isPlaced;
  }
  if (node.args.length === 0) return mover.shake(term);
  if (term.present.length === 0 && wanted !== null) mover.steer(at(members, 0).isPresent, true);
  const { present } = term;
  if (wanted === null) return present.every(({ inputs }) => move(at(inputs, 0)));
  const counts = (member: Member): boolean => passesFilter(term, member, mover);
  if (wanted === undefined) {
    if (/Sample$|correlation/.test(name) && members.length < 2) term.resize(2);
    return mover.any(present, (it) => counts(it) && move(at(it.inputs, 0)));
  }
  if (name === 'collect' || name === 'collectWithNulls') {
    const items = wanted as readonly Value[];
    if (items.length !== members.length) term.resize(items.length);
    return present.every((it, index) => mover.steer(at(it.inputs, 0), items[index] ?? null));
  }
  const byOne = (member: Member): boolean =>
    counts(member) && steerInput(term, member, wanted, lean, mover);
  if (mover.any(present.slice(0, 6), byOne)) return true;
  // More rows do not help a sum that none gets into.
  if (name === 'sum' && present.length === 0) return false;
  if (name === 'sum') {
    // Each row may add a fixed amount at most, as in `sum(CASE ... THEN 1 ELSE 0 END)`.
    const isUp = Number(term.value === FAILS ? 0 : term.value) < Number(wanted);
    const one = Number(isUp);
    const idle = present.filter(({ inputs }) => at(inputs, 0).value !== one);
    const ones = term.type.kind === 'integer' ? Math.min(Number(wanted), 64) : 0;
    term.resize(isUp ? Math.max(members.length + 1, ones) : 1);
    return (
      idle.length > 0 &&
      idle.some(({ inputs }) => mover.steer(at(inputs, 0), one) && isMet(term, wanted))
    );
  }
  const [{ type }] = at(members, 0).inputs as [Term];
  if (type.kind !== term.type.kind) return mover.shake(term);
  return present.every((it) => counts(it) && move(at(it.inputs, 0)));
}

function isMet({ value }: Term, wanted: Value | undefined): boolean {
  return wanted === undefined ? value !== null : value === wanted;
}

function passesFilter({ node }: OverMembers, { inputs }: Member, mover: Mover): boolean {
  return node.filter === undefined || mover.steer(at(inputs, node.args.length), true);
}

/** Changes one row's argument, so that with the others' it gives the wanted value. */
function steerInput(
  term: OverMembers,
  member: Member,
  wanted: Value,
  lean: Order,
  mover: Mover,
): boolean {
  const input = at(member.inputs, 0);
  if (!isOnLine(input.type) || !mover.fill(input)) return false;
  const rows = term.present.map(({ inputs }) => inputs.map(({ value }) => value as Value));
  const own = rows[term.present.indexOf(member)];
  if (own === undefined || term.value === FAILS || own[0] === null) return false;
  const start = at(own, 0);
  const compute = (value: Value): Outcome => {
    own[0] = value;
    return term.apply(rows);
  };
  mover.work += 10 + rows.length;
  const found = reach(compute, input.type, start, wanted, lean, mover.dice);
  return found !== undefined && mover.steer(input, found.argument, found.lean);
}

function steerCount(term: OverMembers, wanted: number, mover: Mover): boolean {
  const { node, members } = term;
  const count = (): number => Number(term.value === FAILS ? 0 : term.value);
  const isUp = count() < wanted;
  if (wanted > members.length || !isUp) term.resize(wanted);
  if (wanted > members.length) return false;
  const argumentsOf = ({ inputs }: Member): readonly Term[] => inputs.slice(0, node.args.length);
  const join = (member: Member): boolean =>
    mover.steer(member.isPresent, true) &&
    passesFilter(term, member, mover) &&
    argumentsOf(member).every((it) =>
      node.name === 'countIf' ? mover.steer(it, true) : mover.fill(it),
    );
  const leave = (member: Member): boolean => {
    const [argument] = argumentsOf(member);
    const [first] = argumentsOf(at(members, 0));
    if (node.filter) return mover.steer(at(member.inputs, node.args.length), false);
    if (node.name === 'countIf' && argument) return mover.steer(argument, false);
    if (node.distinct && argument && first && argument !== first) {
      return mover.order(argument, [0], first, false);
    }
    return (argument && mover.steer(argument, null)) || mover.steer(member.isPresent, false);
  };
  const start = mover.trail.length;
  for (const member of members.toReversed()) {
    const before = count();
    if (before === wanted) break;
    const [argument] = argumentsOf(member);
    const helps = (): boolean => (isUp ? count() > before : count() < before);
    mover.any([member], (it) => {
      if (!(isUp ? join(it) : leave(it))) return false;
      if (isUp && node.distinct && argument && !helps()) mover.shake(argument);
      return helps();
    });
  }
  return mover.trail.length > start;
}

function steerRank(term: OverMembers, wanted: number, mover: Mover): boolean {
  if (wanted > term.members.length) term.resize(wanted);
  return wanted >= 1 && wanted <= term.members.length && placeAfter(term, wanted - 1, mover);
}

/** Sorts this many of the other rows before the term's own, and the rest after it. */
function placeAfter(term: OverMembers, count: number, mover: Mover): boolean {
  const { node, members } = term;
  if (node.kind !== 'window') return false;
  const { orderBy } = node.over;
  const [own, ...others] = members.map(({ inputs }) =>
    inputs.slice(inputs.length - orderBy.length),
  );
  const partitionOf = ({ inputs }: Member): readonly Term[] => {
    const end = inputs.length - orderBy.length;
    return inputs.slice(end - node.over.partitionBy.length, end);
  };
  const isPlaced = others.map((keys, index) => {
    const member = at(members, index + 1);
    if (index < count) {
      mover.steer(member.isPresent, true);
      partitionOf(member).forEach((key, nth) => {
        const { value } = at(partitionOf(at(members, 0)), nth);
        if (value !== FAILS) mover.steer(key, value);
      });
    }
    const sorted = keys.findIndex((key, position) => key !== own?.[position] && key.isFree);
    const [key, ownKey] = [keys[sorted], own?.[sorted]];
    if (key === undefined || ownKey === undefined) return false;
    const side = index < count === at(orderBy, sorted).descending ? 1 : -1;
    return mover.keepOrder(key, side, ownKey);
  });
  if (isPlaced.includes(false) && count === 0) term.resize(1);
  return isPlaced.includes(true);
}
