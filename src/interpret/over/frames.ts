// Finds the frame of each position.
import type { Expression, SqlType, WindowSpec } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import { scaleOf } from '#ir/types';
import { addInZone, addMonths, timestampAt } from '../clock.js';
import { add, changeScale, multiply, narrowing, toDouble } from '../exact.js';
import { constantOf, vectorOf } from '../expression.js';
import { toList, type Rows } from '../rows.js';
import { at, compareValues, intAt, type Exact, type Value } from '../value.js';
import type { Ordering, Stretches } from './ordering.js';

type Side = keyof Stretches;

/** A frame whose end is not after its start is empty. */
export function framesOf(spec: WindowSpec, ordering: Ordering, rows: Rows): Stretches {
  const byRows = spec.frame.unit === 'rows';
  const edges = (side: Side): Int32Array => {
    const bound = spec.frame[side];
    switch (bound.kind) {
      case 'unboundedPreceding':
        return ordering.partitions.start;
      case 'unboundedFollowing':
        return ordering.partitions.end;
      case 'currentRow':
        return byRows ? rowEdges(0, side, ordering) : ordering.peers()[side];
      default: {
        const sign = bound.kind === 'preceding' ? -1 : 1;
        if (!byRows) return rangeEdges(bound.offset, sign, side, spec, ordering, rows);
        return rowEdges(sign * Number(constantOf(bound.offset, rows)), side, ordering);
      }
    }
  };
  return { start: edges('start'), end: edges('end') };
}

function rowEdges(offset: number, side: Side, { partitions }: Ordering): Int32Array {
  const distance = side === 'end' ? offset + 1 : offset;
  return partitions.start.map((start, position) =>
    Math.max(start, Math.min(position + distance, intAt(partitions.end, position))),
  );
}

function rangeEdges(
  offset: Expression,
  sign: 1 | -1,
  side: Side,
  { orderBy, frame }: WindowSpec,
  { sorted, partitions }: Ordering,
  rows: Rows,
): Int32Array {
  const { expression, descending, nullsFirst } = at(orderBy, 0);
  const direction = descending ? -1 : 1;
  const { measure, shift } = scale(expression.type, offset, sign * direction, rows, frame.zone);
  const vector = vectorOf(expression, rows);
  const keys = toList((position) => {
    const key = vector(intAt(sorted, position));
    return key === null ? null : measure(key as Exact);
  }, sorted.length);

  /** Whether a key lies before this side's edge of a frame that reaches to the target. */
  const isBefore = (key: Value, target: Value): boolean => {
    if ((key === null) !== (target === null)) return (key === null) === nullsFirst;
    const order = direction * compareValues(key, target);
    return side === 'start' ? order < 0 : order <= 0;
  };
  let edge = 0;
  return partitions.start.map((start, position) => {
    const [key, end] = [at(keys, position), intAt(partitions.end, position)];
    const target = key === null ? null : shift(key as Exact);
    edge = Math.max(edge, start);
    while (edge < end && isBefore(at(keys, edge), target)) edge++;
    // A later time can reach an earlier one: at a month's last day, or where the clocks change.
    while (edge > start && !isBefore(at(keys, edge - 1), target)) edge--;
    return edge;
  });
}

interface Scale {
  /** Puts a key in the units of the offset. */
  readonly measure: (key: Exact) => Exact;
  /** Moves a measured key by the offset. */
  readonly shift: (key: Exact) => Exact;
}

function scale(keyType: SqlType, offset: Expression, sign: number, rows: Rows, zone?: Zone): Scale {
  const length = constantOf(offset, rows) as Exact;
  const [keyScale, offsetScale] = [scaleOf(keyType), scaleOf(offset.type)];
  if (keyType.kind === 'float' || offset.type.kind === 'float') {
    const distance = sign * toDouble(length, offsetScale);
    const narrow = narrowing(keyType);
    return {
      measure: (key) => toDouble(key, keyScale),
      shift: (key) => narrow(Number(key) + distance),
    };
  }
  if (offset.type.kind === 'interval') {
    const move = offset.type.unit === 'month' ? addMonths : add;
    const distance = multiply(sign, length);
    return {
      measure: (key) => (keyType.kind === 'date' ? timestampAt(Number(key)) : key),
      shift: (key) =>
        zone === undefined ? move(key, distance) : addInZone(key, distance, offset.type, zone),
    };
  }
  const common = Math.max(keyScale, offsetScale);
  const distance = multiply(sign, changeScale(length, offsetScale, common));
  return {
    measure: (key) => changeScale(key, keyScale, common),
    shift: (key) => add(key, distance),
  };
}
