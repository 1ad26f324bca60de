import {
  call,
  caseWhen,
  copy,
  integer,
  literal,
  nullLiteral,
  test,
  windowSpec,
  withFields,
} from '#ir/build';
import { readsFrame } from '#ir/catalogue/index';
import { mayBeNull } from '#ir/inspect';
import type { Expression, Frame, FrameBound, WindowCall, WindowSpec } from '#ir/target-tree';
import { describeType } from '#ir/types';
import { eachNode, rewriteOf } from '../rewrite.js';

export const EARLIER_ROWS: Frame = {
  unit: 'rows',
  start: { kind: 'unboundedPreceding' },
  end: { kind: 'preceding', offset: integer(1) },
};

export function coversPartition({ orderBy, frame }: WindowSpec): boolean {
  if (orderBy.length === 0 && frame.unit === 'range') return true;
  return frame.start.kind === 'unboundedPreceding' && frame.end.kind === 'unboundedFollowing';
}

/** Marks a frame that need not be printed: the function ignores it, or it is the default. */
export function withFrameIfNeeded(name: WindowCall['name'], over: WindowSpec): WindowSpec {
  const { frame, orderBy } = over;
  if (frame.omitted !== undefined) return over;
  const isDefault =
    orderBy.length === 0
      ? coversPartition(over)
      : frame.unit === 'range' &&
        frame.start.kind === 'unboundedPreceding' &&
        frame.end.kind === 'currentRow' &&
        frame.span === undefined;
  const [start, end] = [withoutZero(frame.start), withoutZero(frame.end)];
  const omitted = isDefault || !readsFrame(name);
  return withFields(over, { frame: withFields(frame, { start, end, omitted }) });
}

/** DuckDB, for one, loses peers at `0 PRECEDING`, which means the current row everywhere. */
function withoutZero(bound: FrameBound): FrameBound {
  return 'offset' in bound && signedOffset(bound) === 0 ? { kind: 'currentRow' } : bound;
}

export function hasOffset({ start, end }: Frame): boolean {
  return 'offset' in start || 'offset' in end;
}

/** How far after the current row a bound lies, or NaN where a placeholder says. */
function signedOffset(bound: FrameBound): number {
  if (bound.kind === 'currentRow') return 0;
  if (!('offset' in bound)) return bound.kind === 'unboundedPreceding' ? -Infinity : Infinity;
  const { offset } = bound;
  if (offset.kind !== 'literal') return NaN;
  const size =
    Number(offset.value) / 10 ** (offset.type.kind === 'decimal' ? offset.type.scale : 0);
  return bound.kind === 'preceding' ? -size : size;
}

function hasEmptyFrame(node: WindowCall): boolean {
  if (!readsFrame(node.name)) return false;
  const { start, end } = node.over.frame;
  const units = [start, end].map((it) => ('offset' in it ? describeType(it.offset.type) : ''));
  const mixesIntervals = units[0] !== units[1] && units.every((it) => it.startsWith('INTERVAL'));
  if (mixesIntervals) return start.kind === 'following' && end.kind === 'preceding';
  return signedOffset(start) > signedOffset(end);
}

/** Most engines reject such a frame, so the call becomes its value over no rows. */
export const emptyFrame = rewriteOf('emptyFrame', {
  summary: "Writes the function's value over no rows.",
  ...eachNode({ window: hasEmptyFrame }, (node) => {
    const { over, span } = node;
    const nothing = copy(valueOverNoRows(node), { span });
    const key = over.frame.unit === 'range' ? over.orderBy[0]?.expression : undefined;
    if (key === undefined || !mayBeNull(key)) return nothing;
    // Any offset from NULL is NULL, so such a row still has its peers.
    const peers = copy(node, { over: windowSpec([...over.partitionBy, key]) });
    return copy(caseWhen(test('isNull', key), peers, nothing), { span });
  }),
});

function valueOverNoRows({ name, type }: WindowCall): Expression {
  if (name === 'collect') return call('array', [], type);
  return name === 'count' || name === 'countIf' ? literal(0n, type) : nullLiteral(type);
}
