// Times in a session's zone: around its midnights and clock changes, on its clock and on that of UTC.
import { floorRemainder, instantShowing, lastInstantShowing, shownAt } from '#ir/calendar';
import { MICROSECONDS } from '#ir/time';
import { clockChanges, startOfYear, type ClockChange, type Zone } from '#ir/time-zone';
import type { Dice } from './dice.js';
import { timeWalk } from './points.js';
import type { Hints } from './slot.js';

const { day: DAY, hour: HOUR, minute: MINUTE, second: SECOND } = MICROSECONDS;
const YEAR_SECONDS = 366 * 86_400;
/** Few tables reach back to an earlier change. */
const [EARLIEST, LATEST] = [startOfYear(2000), startOfYear(2025)];
const MOST_LITERALS = 8;

/** One time, for a column of instants and for one of zoneless times. The clock may never show it. */
interface Moment {
  readonly instant: bigint;
  readonly shown: bigint;
}

/** The last two, so that a region which has given up summer time is still tried in it. */
export function latestChanges(zone: Zone): ClockChange[] {
  return clockChanges(zone, EARLIEST, LATEST).slice(-2);
}

/**
 * A hint does not say which clock it is on: a literal may be an instant or a local time, and a window
 * may follow either. So each walk keeps to one of the two, and columns of the other kind are converted.
 */
export function momentWalk(hints: Hints, tick: bigint, zone: Zone, dice: Dice): () => Moment {
  const isLocal = dice.chance(0.65);
  const walk = timeWalk(hints, tick, dice, landmarks(hints, zone, isLocal, dice));
  return () => {
    const time = walk();
    if (!isLocal) return { instant: time, shown: shownAt(time, zone) };
    return { instant: dice.pick(instantsShowing(time, zone)), shown: time };
  };
}

/** Two for a time that the clocks repeat. */
function instantsShowing(shown: bigint, zone: Zone): bigint[] {
  return [...new Set([instantShowing(shown, zone), lastInstantShowing(shown, zone)])];
}

/** Gives a time near the one that it is given, or near a clock change, on the walk's clock. */
function landmarks(
  hints: Hints,
  zone: Zone,
  isLocal: boolean,
  dice: Dice,
): (time: bigint) => bigint {
  // The query's conditions may let no row through but those near its literals.
  const nearLiterals = [...hints.times].slice(0, MOST_LITERALS).flatMap((time) => {
    const seconds = Number(time / SECOND);
    if (seconds < EARLIEST || seconds > 2 * LATEST) return [];
    return clockChanges(zone, seconds - YEAR_SECONDS / 2, seconds + YEAR_SECONDS / 2);
  });
  const changes = nearLiterals.length > 0 ? nearLiterals : latestChanges(zone);
  const midnightBefore = (shown: bigint): bigint => {
    const midnight = shown - floorRemainder(shown, DAY);
    return isLocal ? midnight : instantShowing(midnight, zone);
  };
  return (time) => {
    if (changes.length === 0 || dice.chance(0.25)) return midnightBefore(time);
    const change = dice.pick(changes);
    const [at, before, after] = [change.at, change.before, change.after].map(
      (seconds) => BigInt(seconds) * SECOND,
    ) as [bigint, bigint, bigint];
    if (dice.chance(0.25)) return midnightBefore(at + before + dice.pick([0n, DAY]));
    const shift = after - before;
    const [start, end] = isLocal ? [at + before, at + after] : [at - shift, at + shift];
    const quarters = BigInt(dice.between(0, 4));
    return start + ((end - start) * quarters) / 4n + dice.pick([0n, 0n, 0n, -HOUR, 90n * MINUTE]);
  };
}
