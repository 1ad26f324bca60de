import { nodePass } from '#common/passes/forms';
import { times } from '#common/trees';
import { copy, integer } from '#ir/build';
import type { FrameBound, WindowCall } from '#ir/target-tree';
import { hasOffset } from '#rewrite/windows/frames';
import type { RewriteContext } from '#target';
import { takesNullOrder } from './rejected-null-order.js';

/** A power of two scales a float without rounding it. */
const EXACT_FACTORS = Array.from({ length: 11 }, (_, power) => 2 ** power);
const DECIMAL_FACTORS = Array.from({ length: 15 }, (_, power) => 10 ** (power + 1));

function withWholeOffsets(window: WindowCall, context: RewriteContext): WindowCall {
  const { frame, orderBy } = window.over;
  const lengthOf = (bound: FrameBound): number | undefined => {
    const value = 'offset' in bound && bound.offset.kind === 'literal' && bound.offset.value;
    return typeof value === 'number' ? value : undefined;
  };
  const lengths = [frame.start, frame.end].flatMap((bound) => lengthOf(bound) ?? []);
  if (lengths.length === 0) return window;
  const site = context.site(window, window.span);
  const makesWhole = (by: number): boolean => lengths.every((it) => Number.isSafeInteger(it * by));
  const factor =
    [...EXACT_FACTORS, ...DECIMAL_FACTORS].find(makesWhole) ?? site.refuse('this RANGE offset');
  if (!EXACT_FACTORS.includes(factor)) {
    site.warn(
      'assumed-float-frame',
      'Assumed that no key lies within rounding error of an edge of the frame: BigQuery takes whole offsets alone, so the key is scaled.',
      'Cast the key to a DECIMAL, which scales exactly.',
    );
  }
  const scaled = (bound: FrameBound): FrameBound =>
    'offset' in bound ? { ...bound, offset: integer((lengthOf(bound) ?? 0) * factor) } : bound;
  const keys = orderBy.map((key) => ({
    ...key,
    expression: times(key.expression, BigInt(factor)),
  }));
  const whole = { ...frame, start: scaled(frame.start), end: scaled(frame.end) };
  return copy(window, { over: { ...window.over, orderBy: keys, frame: whole } });
}

function measuresRange(window: WindowCall): boolean {
  return hasOffset(window.over.frame) && !takesNullOrder(window);
}

export const wholeOffsets = nodePass({
  name: 'whole-offsets',
  summary:
    'A RANGE offset must be a whole number, so a float key is scaled until its offsets are. There is a warning where scaling may round.',
  occursIn: { window: measuresRange },
  change: withWholeOffsets,
});
