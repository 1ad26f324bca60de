import { DAY, dayOf, SECOND, timeOfDay } from '../clock.js';
import { add, subtract } from '../exact.js';
import { invalidArgument } from '../failure.js';
import { cached, type Exact } from '../value.js';

/** How many microseconds a zone's clocks are ahead at an instant. */
export type Offsets = (time: Exact) => number;

const REGIONS = new Map<string, Offsets>();

export function offsetsOf(zone: string): Offsets {
  const fixed = parseOffset(zone);
  return fixed === undefined ? cached(REGIONS, zone, () => regionOffsets(zone)) : () => fixed;
}

/** As in Java, a time that clocks skip or repeat takes the offset from before the change. */
export function toUtc(time: Exact, offsetAt: Offsets): Exact {
  const [before, after] = [offsetAt(subtract(time, DAY)), offsetAt(add(time, DAY))];
  const fits = (offset: number): boolean => offsetAt(subtract(time, offset)) === offset;
  return subtract(time, !fits(before) && fits(after) ? after : before);
}

const OFFSET_PATTERN = /^(?=.)(?:Z|UTC?|GMT)?(?:([+-])(\d\d?)(?::?(\d\d?)(?::?(\d\d))?)?)?$/;

function parseOffset(text: string): number | undefined {
  const match = OFFSET_PATTERN.exec(text);
  if (match === null) return undefined;
  const [, sign, hours = 0, minutes = 0, seconds = 0] = match;
  const length = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * SECOND;
  return sign === '-' ? -length : length;
}

/** JavaScript's dates end this many days either side of 1970. */
const LAST_DAY = 99_999_990;

function regionOffsets(timeZone: string): Offsets {
  const format = offsetFormat(timeZone);
  const lookUp = (milliseconds: number): number => {
    const shown = format.format(milliseconds).replace('−', '-');
    return parseOffset(shown.replace(/^.*GMT/s, 'GMT')) ?? 0;
  };
  // Looking up is slow, and on nearly every day one offset holds from start to end.
  const midnights = new Map<number, number>();
  const atMidnight = (day: number): number =>
    cached(midnights, day, () => lookUp(day * (DAY / 1000)));
  return (time) => {
    const day = Math.max(-LAST_DAY, Math.min(LAST_DAY, dayOf(time)));
    if (atMidnight(day) === atMidnight(day + 1)) return atMidnight(day);
    return lookUp(day * (DAY / 1000) + Math.floor(timeOfDay(time) / 1000));
  };
}

function offsetFormat(timeZone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw invalidArgument(`'${timeZone}' is not a time zone.`);
  }
}
