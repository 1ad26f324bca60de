import { daysFromCivil, floorRemainder, timestampText } from '#ir/calendar';
import type { SessionShape, TimeWindow } from '#ir/source-tree';
import { MICROSECONDS, spokenDuration } from '#ir/time';
import { weekdayOf } from '#ir/window-starts';
import type { ExplainedTimeWindow } from '#library/types/explain';
import type { FixedShape } from '#rewrite/time/fixed-windows';
import { listed, type Range } from '#text';
import { amount, phrase, written, type Wording } from './words.js';
import { clockOf, onGap, type WindowClock, type ZonedSession } from './zones.js';

type Facts = Omit<ExplainedTimeWindow, keyof Range | 'kind' | 'text' | 'time'>;

/** A recent Monday at midnight, which shows at a glance where weeks and days are cut. */
const EXAMPLE_TIME = BigInt(daysFromCivil(2024, 1, 1)) * MICROSECONDS.day;
export const EXAMPLE_LABEL = 'For example:';
const BOUNDARIES_SHOWN = 3;
const IN_UTC: WindowClock = { origin: ' UTC', sentences: [], shown: timestampText };

export function explainTimeWindow(
  window: TimeWindow,
  source: Wording,
  session?: ZonedSession,
): Omit<ExplainedTimeWindow, keyof Range> {
  const { shape } = window;
  const time = phrase(window.time, source);
  const facts =
    shape.kind === 'session'
      ? sessionFacts(shape, time, source)
      : fixedFacts(window, shape, time, session);
  const gap = shape.kind === 'session' && session ? onGap(window.time, shape.gap, session) : [];
  const summary = [...facts.summary, ...gap, `A row whose ${time} is NULL is dropped.`];
  return { kind: shape.kind, text: written(window.span, source), time, ...facts, summary };
}

function sessionFacts(shape: SessionShape, time: string, source: Wording): Facts {
  const gap = amount(shape.gap, source);
  const partitionBy = shape.partitionBy.map((key) => phrase(key, source));
  return {
    gap,
    partitionBy,
    boundaries: [],
    windowsPerRow: { least: 1, most: 1 },
    summary: [
      `A session goes on while each ${time} is at most ${gap} after an earlier one.`,
      partitionBy.length === 0
        ? 'All rows share their sessions.'
        : `Each ${listed(partitionBy)} has its own sessions.`,
      `It starts at its first row, and ends ${gap} after its last. Each row falls in exactly one.`,
    ],
  };
}

function fixedFacts(
  window: TimeWindow,
  shape: FixedShape,
  time: string,
  session?: ZonedSession,
): Facts {
  const size = spokenDuration(shape.size);
  const period = shape.kind === 'hop' ? shape.slide : shape.size;
  const origin = EXAMPLE_TIME + floorRemainder(shape.offset - EXAMPLE_TIME, period);
  const clock = session ? clockOf(window, { start: shape.offset, period }, session) : IN_UTC;
  const examples = (textOf: (bound: bigint) => string): Facts['boundaries'] =>
    Array.from({ length: BOUNDARIES_SHOWN }, (_, index) => {
      const [start, end] = nthWindow(shape, BigInt(index));
      return { start: textOf(origin + start), end: textOf(origin + end) };
    });
  const shown = examples(clock.shown).map(({ start, end }) => `${start} to ${end}`);
  const windowsPerRow = countPerRow(shape);
  const { least, most } = windowsPerRow;
  const count =
    least === most ? `exactly ${most}` : `${least} ${most === least + 1 ? 'or' : 'to'} ${most}`;
  // In a zone, the sentence on where they start names the day.
  const isWeekly = period % MICROSECONDS.week === 0n && session === undefined;
  return {
    size,
    slide: shape.kind === 'hop' ? spokenDuration(shape.slide) : undefined,
    step: shape.kind === 'cumulate' ? spokenDuration(shape.step) : undefined,
    offset: shape.offset === 0n ? undefined : spokenDuration(shape.offset),
    partitionBy: [],
    boundaries: examples(timestampText),
    ...(clock.countedIn && { countedIn: clock.countedIn }),
    windowsPerRow,
    summary: [
      shapeSentence(shape, time),
      `Windows are counted from ${timestampText(shape.offset)}${clock.origin}${isWeekly ? `, so each starts on a ${weekdayOf(origin)}` : ''}.`,
      ...clock.sentences,
      'A window holds its start and not its end.',
      `${EXAMPLE_LABEL} ${shown.join('; ')}${clock.countedIn === 'UTC' ? ', in local time' : ''}.`,
      `Each row falls in ${count} ${most === 1 ? 'window' : 'windows'}.`,
    ],
  };
}

function shapeSentence(shape: FixedShape, time: string): string {
  const size = spokenDuration(shape.size);
  if (shape.kind === 'tumble')
    return `Windows of ${size} over ${time} follow each other with no gap or overlap.`;
  if (shape.kind === 'hop')
    return `A window of ${size} over ${time} starts every ${spokenDuration(shape.slide)}.`;
  return `Windows over ${time} share a start, and grow by ${spokenDuration(shape.step)} up to ${size}.`;
}

/** The start and end of a window, from the start of the first. */
function nthWindow(shape: FixedShape, index: bigint): [bigint, bigint] {
  if (shape.kind === 'cumulate') {
    const start = (index / (shape.size / shape.step)) * shape.size;
    return [start, (index + 1n) * shape.step];
  }
  const start = index * (shape.kind === 'hop' ? shape.slide : shape.size);
  return [start, start + shape.size];
}

function countPerRow(shape: FixedShape): { least: number; most: number } {
  if (shape.kind === 'tumble') return { least: 1, most: 1 };
  if (shape.kind === 'cumulate') return { least: 1, most: Number(shape.size / shape.step) };
  const { size, slide } = shape;
  return { least: Number(size / slide), most: Number((size + slide - 1n) / slide) };
}
