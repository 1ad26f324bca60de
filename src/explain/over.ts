import { readsFrame } from '#ir/catalogue/index';
import type { FrameBound, WindowCall } from '#ir/source-tree';
import type { ExplainedKey, ExplainedOver } from '#library/types/explain';
import { coversPartition } from '#rewrite/windows/frames';
import { listed, type Range } from '#text';
import { amount, phrase, written, type Wording } from './words.js';
import { onFrame, type ZonedSession } from './zones.js';

export function explainOver(
  call: WindowCall,
  source: Wording,
  session?: ZonedSession,
): Omit<ExplainedOver, keyof Range> {
  const { frame } = call.over;
  const partitionBy = call.over.partitionBy.map((key) => phrase(key, source));
  const orderBy = call.over.orderBy.map((key): ExplainedKey => ({
    expression: phrase(key.expression, source),
    direction: key.descending ? 'descending' : 'ascending',
    nulls: key.nullsFirst ? 'first' : 'last',
  }));
  const hasFrame = readsFrame(call.name);
  const ignoreNulls = call.ignoreNulls === true;
  const bounds = { start: asSql(frame.start, source), end: asSql(frame.end, source) };
  return {
    kind: 'over',
    text: written(call.span, source),
    partitionBy,
    orderBy,
    frame: hasFrame
      ? { unit: frame.unit, ...bounds, isDefault: frame.span === undefined }
      : undefined,
    ignoreNulls,
    summary: [
      partitionBy.length === 0
        ? 'All rows are one partition.'
        : `Rows with the same ${listed(partitionBy)} are one partition.`,
      orderSentence(orderBy),
      hasFrame
        ? frameSentence(call, source)
        : 'This function looks at the whole partition, and has no frame.',
      ...(hasFrame && session ? onFrame(call.over, session) : []),
      ...(ignoreNulls ? ['Rows where the value is NULL are passed over.'] : []),
    ],
  };
}

function orderSentence(keys: readonly ExplainedKey[]): string {
  if (keys.length === 0) return 'Its rows are in no order.';
  const parts = keys.map((key) => `${key.expression} ${key.direction} with NULLs ${key.nulls}`);
  return `Its rows are ordered by ${parts.join(', then by ')}.`;
}

function asSql(bound: FrameBound, source: Wording): string {
  const words = bound.kind.replace(/[A-Z]/, ' $&').toUpperCase();
  return 'offset' in bound ? `${amount(bound.offset, source)} ${words}` : words;
}

function frameSentence({ over }: WindowCall, source: Wording): string {
  const { frame, orderBy } = over;
  const subject = frame.span === undefined ? 'The frame, by default,' : 'The frame';
  if (coversPartition(over)) return `${subject} is the whole partition.`;
  const [key] = orderBy;
  const edge = (bound: FrameBound, side: 'first' | 'last'): string => {
    if (!('offset' in bound)) {
      if (bound.kind !== 'currentRow') return `the ${side} row of the partition`;
      return frame.unit === 'rows'
        ? 'the current row'
        : `the ${side} row that ties with the current one`;
    }
    const size = amount(bound.offset, source);
    if (frame.unit === 'rows' || key === undefined) {
      const direction = bound.kind === 'preceding' ? 'before' : 'after';
      return `${size} ${size === '1' ? 'row' : 'rows'} ${direction} the current one`;
    }
    const isLower = (bound.kind === 'preceding') !== key.descending;
    return `the current ${phrase(key.expression, source)} ${isLower ? 'minus' : 'plus'} ${size}`;
  };
  return `${subject} runs from ${edge(frame.start, 'first')} to ${edge(frame.end, 'last')}, both included.`;
}
