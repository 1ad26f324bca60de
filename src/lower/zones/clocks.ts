// What a zone's clocks have done, as far as that decides how short the SQL can be.
import { MICROSECONDS, type FixedUnit } from '#ir/time';
import { DAY_SECONDS, offsetAt, startOfYear, type ClockChange, type Zone } from '#ir/time-zone';
import { changesSince1970, FIRST_YEAR_OF_REPEATS } from '#ir/zone-days';

function secondsIn(unit: FixedUnit): number {
  return Number(MICROSECONDS[unit]) / 1_000_000;
}

/**
 * How far past a whole hour or minute the clocks are when UTC's show one. Undefined where that has
 * changed, or where the clocks change in the middle of one.
 */
export function steadyPhase(zone: Zone, unit: 'hour' | 'minute'): number | undefined {
  const length = secondsIn(unit);
  const isWhole = ({ at, before, after }: ClockChange): boolean =>
    (at + before) % length === 0 && (at + after) % length === 0;
  const offset = offsetAt(zone, 0);
  return changesSince1970(zone).every(isWhole) ? ((offset % length) + length) % length : undefined;
}

/** Whether the clocks show the start of some day, hour or minute twice. */
export function repeatsStart(zone: Zone, unit: 'day' | 'hour' | 'minute'): boolean {
  const length = secondsIn(unit);
  return changesSince1970(zone)
    .filter(({ at }) => at >= startOfYear(FIRST_YEAR_OF_REPEATS))
    .some(({ at, before, after }) => Math.ceil((at + after) / length) * length < at + before);
}

/** The times that the clocks skip, each range as seconds on those clocks. */
function gapsOf(zone: Zone): { start: number; end: number }[] {
  return changesSince1970(zone)
    .map(({ at, before, after }) => ({ start: at + before, end: at + after }))
    .filter(({ start, end }) => start < end);
}

export function skipsTimes(zone: Zone): boolean {
  return gapsOf(zone).length > 0;
}

export function skipsMidnights(zone: Zone): boolean {
  return gapsOf(zone).some(({ start, end }) => Math.ceil(start / DAY_SECONDS) * DAY_SECONDS < end);
}

/** As Samoa did, to cross the date line. */
export function skipsDays(zone: Zone): boolean {
  return gapsOf(zone).some(({ start, end }) => end - start >= DAY_SECONDS);
}

/** Whether some skipped time, moved on by its gap, falls on the next day. */
export function skipsIntoNextDay(zone: Zone): boolean {
  return gapsOf(zone).some(
    ({ start, end }) =>
      Math.floor(start / DAY_SECONDS) !== Math.floor((2 * end - start - 1) / DAY_SECONDS),
  );
}

/** Whether the clocks have gone back from one day into the day before. */
export function returnsToYesterday(zone: Zone): boolean {
  return changesSince1970(zone).some(
    ({ at, before, after }) =>
      Math.floor((at + after) / DAY_SECONDS) < Math.floor((at + before - 1) / DAY_SECONDS),
  );
}

export function repeatsTimes(zone: Zone): boolean {
  return changesSince1970(zone).some(({ before, after }) => after < before);
}
