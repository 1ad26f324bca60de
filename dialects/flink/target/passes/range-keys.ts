import { windowPass } from '#common/passes/forms';
import {
  ascending,
  call,
  caseWhen,
  copy,
  integer,
  literal,
  test,
  WHOLE_PARTITION,
  windowCall,
  windowSpec,
} from '#ir/build';
import { readsFrame } from '#ir/catalogue/index';
import { parseDecimal, powerOfTen } from '#ir/decimal';
import { mayBeNull } from '#ir/inspect';
import type { Expression, Frame, FrameBound, WindowCall } from '#ir/target-tree';
import { BIGINT, decimalType, type SqlType } from '#ir/types';
import type { Helpers } from '#rewrite/blocks/helpers';
import { coversPartition, hasOffset } from '#rewrite/windows/frames';
import { castTo, type RewriteContext } from '#target';

export const rangeKeys = windowPass({
  name: 'range-keys',
  summary:
    'In a RANGE frame, Flink takes one sort key, cuts floats to whole numbers and can stop at a ' +
    'NULL key. The frame is given a single key that it reads rightly.',
  occursIn: { window: hasDoubtfulKey },
  change: (window, helpers, context) =>
    withNullKeysApart(withExactRangeKey(withOneRangeKey(window, helpers), context)),
});

function hasDoubtfulKey({ name, over: { frame, orderBy } }: WindowCall): boolean {
  return frame.unit === 'range' && readsFrame(name) && (orderBy.length > 1 || hasOffset(frame));
}

const HERE: FrameBound = { kind: 'currentRow' };

function withFrame(window: WindowCall, frame: Frame): WindowCall {
  return copy(window, { over: { ...window.over, frame } });
}

/** Flink lets a written RANGE frame have just one sort key. */
function withOneRangeKey(window: WindowCall, helpers: Helpers): WindowCall {
  const { over } = window;
  const { frame, orderBy, partitionBy } = over;
  if (orderBy.length < 2) return window;
  if (coversPartition(over)) return withFrame(window, WHOLE_PARTITION);
  if (frame.start.kind === 'unboundedPreceding')
    return withFrame(window, { ...frame, span: undefined });
  const ranked = windowCall('denseRank', [], windowSpec(partitionBy, orderBy), BIGINT);
  const key = ascending(helpers.add('peer_group', ranked, 'peer_groups'));
  return copy(window, { over: { ...over, orderBy: [key], name: undefined } });
}

/** Flink cuts both the offset and the distance between two floats to whole numbers. */
function withExactRangeKey(window: WindowCall, context: RewriteContext): WindowCall {
  const { over } = window;
  const { frame } = over;
  const [key] = over.orderBy;
  if (!hasOffset(frame) || !key) return window;
  const { kind } = key.expression.type;
  if (kind === 'unknown') {
    context.site(window, window.span).assumeType(key.expression, 'an integer');
  }
  if (kind !== 'float') return window;
  const exact = (bound: FrameBound): FrameBound => {
    if (!('offset' in bound) || bound.offset.kind !== 'literal') return bound;
    const { value } = bound.offset;
    const parsed = typeof value === 'number' ? parseDecimal(String(value)) : undefined;
    if (parsed === undefined) return bound;
    return { ...bound, offset: literal(parsed.digits, decimalType(38, parsed.scale)) };
  };
  const orderBy = [{ ...key, expression: castTo(decimalType(38, 16), key.expression) }];
  const bounds = { start: exact(frame.start), end: exact(frame.end) };
  return copy(window, {
    over: { ...over, orderBy, frame: { ...frame, ...bounds }, name: undefined },
  });
}

function isZero(bound: FrameBound): boolean {
  return 'offset' in bound && bound.offset.kind === 'literal' && Number(bound.offset.value) === 0;
}

/** A value beyond any real key of the type, by more than any offset. */
function farValue(type: SqlType, sign: 1 | -1): Expression {
  if (type.kind !== 'decimal') return integer(BigInt(sign) * 4n * powerOfTen(18));
  const digits = Math.min(type.precision - type.scale + 10, 37 - type.scale);
  return literal(BigInt(sign) * powerOfTen(digits), decimalType(digits + 1, 0));
}

/**
 * Under a RANGE offset, a NULL key has its peers as its bound. Flink gets that right only where both
 * bounds are near and the frame holds the current row; otherwise its scan stops at the first NULL.
 */
function withNullKeysApart(window: WindowCall): Expression {
  const { over } = window;
  const { frame } = over;
  const [key] = over.orderBy;
  if (!hasOffset(frame) || key === undefined || !mayBeNull(key.expression)) return window;
  const { start, end } = frame;
  const isOpen = start.kind === 'unboundedPreceding' || end.kind === 'unboundedFollowing';
  const holdsRow =
    (start.kind !== 'following' || isZero(start)) && (end.kind !== 'preceding' || isZero(end));
  if (!isOpen && holdsRow) return window;
  const { type } = key.expression;
  const far = farValue(type, key.nullsFirst === key.descending ? 1 : -1);
  const wide = type.kind === 'integer' ? BIGINT : type;
  const expression = call('coalesce', [key.expression, far], wide);
  const orderBy = [{ ...key, expression, nullsWritten: false }];
  const keyed = copy(window, { over: { ...over, orderBy, name: undefined } });
  if (holdsRow) return keyed;
  const near = (bound: FrameBound): FrameBound => ('offset' in bound ? HERE : bound);
  const peers = withFrame(keyed, { ...frame, start: near(start), end: near(end) });
  return copy(caseWhen(test('isNull', key.expression), peers, keyed), { span: window.span });
}
