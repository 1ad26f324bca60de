// How much time can pass when the calendar moves by so many days or months.
import { DAY_SECONDS, offsetAt, type Zone } from '#ir/time-zone';
import { afterMove, changesSince1970, monthsAfter, type CalendarMove } from '#ir/zone-days';

/** The calendar repeats in 400 years. */
const MONTHS_IN_CYCLE = 400 * 12;

/** The days, counted from 1970, at which the length of some number of months can change. */
function monthEdges(months: number): number[] {
  const starts = Array.from({ length: months }, (_, index) => monthsAfter(0, index + 1));
  return starts.flatMap((start) => [start - 3, start - 2, start - 1, start]);
}

/** Every number of days that the move can span, from the least. */
export function possibleDays({ unit, count }: CalendarMove): number[] {
  if (unit === 'day') return [Math.abs(count)];
  const spans = monthEdges(MONTHS_IN_CYCLE).map((day) => Math.abs(monthsAfter(day, count) - day));
  return [...new Set(spans)].sort((a, b) => a - b);
}

/** The seconds that each move takes from one instant, for every instant. The commonest is last. */
export function possibleLengths(moves: readonly CalendarMove[], zone: Zone): number[][] {
  const found = new Map<string, { lengths: number[]; times: number }>();
  for (const instant of turningPoints(moves, zone)) {
    const lengths = moves.map((move) => Math.abs(afterMove(instant, move, zone) - instant));
    const seen = found.get(lengths.join());
    found.set(lengths.join(), { lengths, times: (seen?.times ?? 0) + 1 });
  }
  const all = [...found.values()].sort((a, b) => a.times - b.times).map((it) => it.lengths);
  const total = (lengths: number[]): number => lengths.reduce((sum, it) => sum + it, 0);
  return [...all.slice(0, -1).sort((a, b) => total(a) - total(b)), ...all.slice(-1)];
}

/** The instants from which a move may take another length than from just before. */
function turningPoints(moves: readonly CalendarMove[], zone: Zone): number[] {
  const changes = changesSince1970(zone);
  const edges = changes.flatMap(({ at, before, after }) => [at + before, at + after]);
  const shown = moves.flatMap((move) =>
    possibleDays(move).flatMap((days) =>
      edges.map((edge) => edge - Math.sign(move.count) * days * DAY_SECONDS),
    ),
  );
  // From 1970 to past 2100, which has no leap day.
  const hasMonths = moves.some(({ unit }) => unit === 'month');
  const midnights = hasMonths ? monthEdges(132 * 12).map((day) => day * DAY_SECONDS) : [];
  const bothRounds = (time: number): number[] =>
    [-DAY_SECONDS, DAY_SECONDS].map((near) => time - offsetAt(zone, time + near));
  return [...changes.map(({ at }) => at), ...[...shown, ...midnights].flatMap(bothRounds)];
}
