// Time zones as Java names them. Times are seconds since 1970, and offsets seconds ahead of UTC.

/** A fixed offset, or the name of a region whose rules every engine finds under that name. */
export type Zone = number | string;

/** Java's short names, and those that some engines take for a fixed offset and Java for a region. */
const ALIASES: ReadonlyMap<string, string> = new Map(
  `ACT=Australia/Darwin AET=Australia/Sydney AGT=America/Argentina/Buenos_Aires ART=Africa/Cairo
  AST=America/Anchorage BET=America/Sao_Paulo BST=Asia/Dhaka CAT=Africa/Harare CNT=America/St_Johns
  CST=America/Chicago CTT=Asia/Shanghai EAT=Africa/Addis_Ababa ECT=Europe/Paris EST=-05:00 HST=-10:00
  IET=America/Indiana/Indianapolis IST=Asia/Kolkata JST=Asia/Tokyo MIT=Pacific/Apia MST=-07:00
  NET=Asia/Yerevan NST=Pacific/Auckland PLT=Asia/Karachi PNT=America/Phoenix PRT=America/Puerto_Rico
  PST=America/Los_Angeles SST=Pacific/Guadalcanal VST=Asia/Ho_Chi_Minh CET=Europe/Brussels
  MET=Europe/Brussels EET=Europe/Athens WET=Europe/Lisbon Etc/UTC=Z Etc/GMT=Z UCT=Z`
    .split(/\s+/)
    .map((pair) => pair.split('=') as [string, string]),
);

const OFFSET = /^(?:Z|UTC?|GMT|(?:UTC?|GMT)?([+-])(\d\d?)(?:(?::(\d\d?)|(\d\d))(?::?(\d\d))?)?)$/;
/** JavaScript would also take a name in lower case. */
const REGION = /^[A-Z][\w+-]*(?:\/[A-Z][\w+-]*)*$/;
export const DAY_SECONDS = 86_400;
const WIDEST_OFFSET = 18 * 3600;

/** Undefined for text that names no zone. */
export function readZone(written: string): Zone | undefined {
  const name = ALIASES.get(written) ?? written;
  return readOffset(name) ?? (REGION.test(name) && regionOffsets(name) ? name : undefined);
}

function readOffset(written: string): number | undefined {
  const match = OFFSET.exec(written);
  if (match === null) return undefined;
  const [hours, minutes, seconds] = [match[2], match[3] ?? match[4], match[5]];
  const length = Number(hours ?? 0) * 3600 + Number(minutes ?? 0) * 60 + Number(seconds ?? 0);
  if (length > WIDEST_OFFSET || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
  return match[1] === '-' ? 0 - length : length;
}

/** How far the zone's clocks are ahead at an instant. */
export function offsetAt(zone: Zone, instant: number): number {
  return typeof zone === 'number' ? zone : (regionOffsets(zone)?.(instant) ?? 0);
}

/** The same when its clocks show a time. One that they skip or repeat is from before the change. */
export function offsetOfLocal(zone: Zone, shown: number): number {
  const [before, after] = [
    offsetAt(zone, shown - DAY_SECONDS),
    offsetAt(zone, shown + DAY_SECONDS),
  ];
  const fits = (offset: number): boolean => offsetAt(zone, shown - offset) === offset;
  return !fits(before) && fits(after) ? after : before;
}

/** As `offsetOfLocal`, but a time that the clocks repeat is from after the change. */
export function lastOffsetOfLocal(zone: Zone, shown: number): number {
  const after = offsetAt(zone, shown + DAY_SECONDS);
  return offsetAt(zone, shown - after) === after ? after : offsetOfLocal(zone, shown);
}

const MONTH = 30 * DAY_SECONDS;
/** Clocks that still change have done so again by the start of 2030. */
const RECENT = 730 * MONTH;

/** How many seconds the region's clocks last went back by. 0 if they have not since 1970. */
export function latestSetback(region: Zone): number {
  for (let instant = RECENT; instant > 0; instant -= MONTH) {
    const setback = offsetAt(region, instant - MONTH) - offsetAt(region, instant);
    if (setback > 0) return setback;
  }
  return 0;
}

/** Of an hour that the clocks show twice. */
export type Round = 'first' | 'last';

/** A moment at which a region's clocks were set forward or back. */
export interface ClockChange {
  /** The first instant with the new offset. */
  readonly at: number;
  readonly before: number;
  readonly after: number;
}

/** No region has kept an offset for less than six days, so steps of this length miss no change. */
const STEP = 5 * DAY_SECONDS;
const CHANGES = new Map<string, Map<number, ClockChange | undefined>>();

/** The changes from one instant up to another, in order. A century takes some 30 ms, once. */
export function clockChanges(zone: Zone, from: number, to: number): ClockChange[] {
  if (typeof zone === 'number') return [];
  const known = CHANGES.get(zone) ?? new Map<number, ClockChange | undefined>();
  CHANGES.set(zone, known);
  const changes: ClockChange[] = [];
  for (let step = Math.floor((from - 1) / STEP); step * STEP < to; step++) {
    if (!known.has(step)) known.set(step, changeBetween(zone, step * STEP, (step + 1) * STEP));
    const change = known.get(step);
    if (change !== undefined && change.at >= from && change.at < to) changes.push(change);
  }
  return changes;
}

function changeBetween(region: string, start: number, end: number): ClockChange | undefined {
  const [before, after] = [offsetAt(region, start), offsetAt(region, end)];
  if (before === after) return undefined;
  let [early, late] = [start, end];
  while (late - early > 1) {
    const middle = Math.floor((early + late) / 2);
    if (offsetAt(region, middle) === before) early = middle;
    else late = middle;
  }
  return { at: late, before, after };
}

/** The first instant of a year in UTC. */
export function startOfYear(year: number): number {
  return Date.UTC(year, 0) / 1000;
}

type Offsets = (instant: number) => number;

const REGIONS = new Map<string, Offsets>();
/** JavaScript's dates end this many days either side of 1970. */
const LAST_DAY = 99_999_990;

function regionOffsets(region: string): Offsets | undefined {
  const known = REGIONS.get(region);
  const format = known ? undefined : offsetFormat(region);
  if (format === undefined) return known;
  const lookUp = (instant: number): number => {
    const shown = format.format(instant * 1000).replace('−', '-');
    return readOffset(shown.replace(/^.*GMT/s, 'GMT')) ?? 0;
  };
  // Looking up is slow, and on nearly every day one offset holds from start to end.
  const midnights = new Map<number, number>();
  const atMidnight = (day: number): number => {
    if (!midnights.has(day)) midnights.set(day, lookUp(day * DAY_SECONDS));
    return midnights.get(day) ?? 0;
  };
  const offsets: Offsets = (instant) => {
    const day = Math.max(-LAST_DAY, Math.min(LAST_DAY, Math.floor(instant / DAY_SECONDS)));
    if (instant === day * DAY_SECONDS) return atMidnight(day);
    return atMidnight(day) === atMidnight(day + 1) ? atMidnight(day) : lookUp(instant);
  };
  REGIONS.set(region, offsets);
  return offsets;
}

function offsetFormat(timeZone: string): Intl.DateTimeFormat | undefined {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
}

/** A name that `readZone` reads as the zone. */
export function zoneName(zone: Zone): string {
  if (typeof zone === 'string') return zone;
  return zone === 0 ? 'UTC' : offsetText(zone);
}

/** Such as `-05:00`, with seconds only where there are any. */
export function offsetText(offset: number): string {
  const clock = new Date(Math.abs(offset) * 1000).toISOString().slice(11, 19);
  return (offset < 0 ? '-' : '+') + clock.replace(/:00$/, '');
}
