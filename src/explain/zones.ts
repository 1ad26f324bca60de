// How windows, their gaps and frames stand to the clocks of a session whose zone is not UTC.
import { shownAt, timestampText } from '#ir/calendar';
import { exactValue } from '#ir/inspect';
import type { Expression, FrameBound, TimeWindow, WindowSpec } from '#ir/source-tree';
import { MICROSECONDS } from '#ir/time';
import { zoneName, type Zone } from '#ir/time-zone';
import { isInstant } from '#ir/types';
import { keepsTimeOfDay, localStarts, presentOffsets } from '#ir/window-starts';
import type { SourceDialect } from '#lower/source';

const { day: DAY, hour: HOUR } = MICROSECONDS;

export interface ZonedSession {
  readonly zone: Zone;
  readonly dialect: SourceDialect;
}

/** How fixed windows stand to the session's clocks. */
export interface WindowClock {
  /** The zone that their bounds are counted in. Absent for a time that has none. */
  readonly countedIn?: string;
  /** What follows the time that they are counted from. */
  readonly origin: string;
  readonly sentences: readonly string[];
  /** A bound as a person in the zone would read it. */
  readonly shown: (bound: bigint) => string;
}

export function clockOf(
  { time }: TimeWindow,
  { start, period }: { readonly start: bigint; readonly period: bigint },
  { zone, dialect }: ZonedSession,
): WindowClock {
  const name = zoneName(zone);
  const startsAt = (offsets: readonly bigint[]): string => localStarts(start, period, offsets);
  const subject = period < DAY ? 'The first of a day starts' : 'Each starts';
  const starts = (where: string): string[] =>
    keepsTimeOfDay(period) ? [`${subject} at ${where}.`] : [];
  if (!isInstant(time.type)) {
    const own = `The time has no zone, so ${name} does not move the windows.`;
    const sentences = [own, ...starts(`${startsAt([0n])} as the time is stored`)];
    return { origin: '', sentences, shown: timestampText };
  }
  if (dialect.time.windowsAreLocal) {
    const sentences = [
      ...starts(`${startsAt([0n])} in ${name}`),
      'Their start and end are local times, with no zone.',
      ...(period < DAY ? onShortWindows(zone) : onDayLengths(zone)),
    ];
    return {
      countedIn: name,
      origin: ` on the clocks of ${name}`,
      sentences,
      shown: timestampText,
    };
  }
  const local = `${startsAt(presentOffsets(zone))} in ${name}`;
  return {
    countedIn: 'UTC',
    origin: ' UTC',
    sentences: [
      `They follow UTC, and not the clocks of ${name}.`,
      ...starts(period < DAY ? local : `${startsAt([0n])} UTC, which is ${local}`),
    ],
    shown: (bound) => timestampText(shownAt(bound, zone)),
  };
}

/** How far the zone's clocks are set forward and back. 0 where they stay. */
function shiftOf(zone: Zone): bigint {
  const offsets = presentOffsets(zone);
  return (offsets.at(-1) ?? 0n) - (offsets[0] ?? 0n);
}

export function onDayLengths(zone: Zone): string[] {
  const shift = shiftOf(zone);
  const [short, long] = [DAY - shift, DAY + shift].map((it) => Number(it) / Number(HOUR));
  return shift === 0n ? [] : [`A day on which the clocks change has ${short} or ${long} hours.`];
}

function onShortWindows(zone: Zone): string[] {
  const sentence = 'When the clocks go back, both rounds of the repeated time share their windows.';
  return shiftOf(zone) === 0n ? [] : [sentence];
}

/** What a gap of a session means where the clocks change. */
export function onGap(time: Expression, gap: Expression, session: ZonedSession): string[] {
  const { zone, dialect } = session;
  if (!isInstant(time.type)) return [];
  if (!dialect.time.windowsAreLocal) return spansDays(gap) ? onAddedDays(session) : [];
  return [`The gap is measured on the clocks of ${zoneName(zone)}.`, ...onShortWindows(zone)];
}

/** What the days of a RANGE frame are. */
export function onFrame({ frame, orderBy }: WindowSpec, session: ZonedSession): string[] {
  const key = orderBy[0]?.expression.type;
  const isLong = (bound: FrameBound): boolean => 'offset' in bound && spansDays(bound.offset);
  if (key?.kind !== 'timestamp' || ![frame.start, frame.end].some(isLong)) return [];
  return key.isInstant ? onAddedDays(session) : ['The time has no zone, so each day is 24 hours.'];
}

function spansDays(length: Expression): boolean {
  const { type } = length;
  return type.kind === 'interval' && (type.unit === 'month' || (exactValue(length) ?? 0n) >= DAY);
}

function onAddedDays({ zone, dialect }: ZonedSession): string[] {
  const name = zoneName(zone);
  if (!dialect.scalars.time.addsLocalDays) {
    return [`Each day is 24 hours, whatever the clocks of ${name} do.`];
  }
  return [`A day runs to the same time on the clocks of ${name}.`, ...onDayLengths(zone)];
}
