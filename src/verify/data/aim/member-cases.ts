// What to ask of the rows of a group or a partition, where a function over them is the target.
import { add } from '#interpret/exact';
import { exact, type Exact, type Value } from '#interpret/index';
import { at } from '#interpret/value';
import { exactValue } from '#ir/inspect';
import type { WindowCall } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import { isMonthInterval } from '#ir/types';
import {
  alike,
  allAlike,
  Applied,
  Comparison,
  equal,
  isNull,
  JustBeside,
  unlike,
  type Member,
  type OverMembers,
  type Term,
} from './terms.js';

/** Inputs that all differ, then one the same in two rows, then one NULL. */
export function membersCase({ members, node }: OverMembers, turn: number): Term[] {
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
