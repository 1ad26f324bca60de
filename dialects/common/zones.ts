// Moves times between UTC and a zone.
import { caseWhen, test, text } from '#ir/build';
import { textValue } from '#ir/inspect';
import type { Call, Expression } from '#ir/target-tree';
import { MICROSECONDS } from '#ir/time';
import { later } from '#ir/time-shifts';
import { latestSetback, readZone, zoneName, type ClockChange, type Round } from '#ir/time-zone';
import { TIMESTAMP } from '#ir/types';
import { fn, typed, type Mapping, type ScalarMappings, type Site } from '#target';
import { recentChanges, setbacksOver } from './repeated-hours.js';
import {
  shortFromUtc,
  takesWholeSeconds,
  type Conversion,
  type ShortMoves,
} from './short-moves.js';

/** How a target converts by a region's name. Its `toUtc` must put a skipped time after the gap. */
export interface Regions extends ShortMoves {
  readonly fromUtc: Conversion;
  readonly toUtc: Conversion;
  /** The round that `toUtc` is sure to take a time for. */
  readonly takes?: Round;
  /** The same, where that depends on the change. */
  readonly roundTaken?: (setback: ClockChange) => Round | undefined;
}

/** The repeated hours that a time may lie in, and the round that the target takes in all of them. */
interface Ambiguity {
  /** Each number of seconds that the clocks go back by. None if the time cannot repeat. */
  readonly setbacks: readonly number[];
  readonly takes?: Round;
}

function secondsLater(time: Expression, seconds: number): Expression {
  return later(time, BigInt(seconds) * MICROSECONDS.second, TIMESTAMP);
}

/** Engines read `+02:00` with opposite signs, and abbreviations in their own ways. */
function assumeRegion(site: Site<Call>): void {
  const help = "Name the zone by its region, as in 'Europe/Paris'.";
  site.warn('assumed-zone', 'Assumed that the zone is always named by its region.', help);
}

/** In a session with a zone, moves are so common that it pays to ask if this time can repeat. */
function ambiguityOf(region: Expression, regions: Regions, site: Site<Call>): Ambiguity {
  const name = textValue(region);
  const zone = name === undefined ? undefined : (readZone(name) ?? name);
  const [time] = site.node.args;
  if (site.sourceZone === undefined || typeof zone !== 'string' || time === undefined) {
    const setback = zone === undefined ? 3600 : latestSetback(zone);
    return { setbacks: setback === 0 ? [] : [setback], takes: regions.takes };
  }
  const changes = setbacksOver(time, zone, site.lineage);
  const [takes, ...others] = new Set(
    changes.map((it) => regions.takes ?? regions.roundTaken?.(it)),
  );
  return {
    setbacks: [...new Set(changes.map(({ before, after }) => before - after))],
    takes: others.length === 0 ? takes : undefined,
  };
}

/** The time in UTC at which the region's clocks show a time in the wanted round. */
export function roundInUtc(
  wanted: Round,
  [time, region]: readonly [Expression, Expression],
  regions: Regions,
  site: Site<Call>,
): Expression {
  const toUtc = (local: Expression): Expression => typed(TIMESTAMP, regions.toUtc(local, region));
  const { setbacks, takes } = ambiguityOf(region, regions, site);
  const [setback] = setbacks;
  if (setback === undefined || takes === wanted) return toUtc(time);
  if (takes === 'last' && setbacks.length === 1) {
    // Just before a repeated hour, the zone has the offset of its first round.
    return fn('least', toUtc(time), secondsLater(toUtc(secondsLater(time, -setback)), setback));
  }
  return setbacks.reduce((otherwise, length) => {
    const other = secondsLater(toUtc(time), wanted === 'first' ? -length : length);
    const showsSame = test('equal', typed(TIMESTAMP, regions.fromUtc(other, region)), time);
    return caseWhen(showsSame, other, otherwise);
  }, toUtc(time));
}

function refuseRegion(zone: string | undefined, site: Site<Call>): never {
  if (zone === undefined || zone !== site.sourceZone) {
    const help =
      "Give the zone as a fixed offset such as '+02:00', or convert the times on loading.";
    return site.refuse('a time zone with rules of its own', help);
  }
  const offset = zoneName(recentChanges(zone).at(-1)?.after ?? 0);
  // Flink's SET takes an offset only after GMT.
  const inScript = offset.replace(/^(?=[+-])/, 'GMT');
  return site.refuse(
    `the clock changes of ${zone}, the session's time zone, on which this depends`,
    `If one offset holds for all your times, give it as --time-zone=${offset}, or as ${inScript} in the script's SET. Or store local times, and translate with no zone.`,
  );
}

/** The moves to and from UTC. Without `regions`, only a fixed offset can be said. */
export function zoneMappings(regions?: Regions): ScalarMappings {
  /** With a round, the move is to UTC. */
  const mapping =
    (round?: Round | 'either'): Mapping<'fromUtc'> =>
    ([time, given], site) => {
      const name = textValue(given);
      const zone = name === undefined ? undefined : readZone(name);
      if (typeof zone === 'number') return secondsLater(time, round ? -zone : zone);
      if (regions === undefined) return refuseRegion(zone, site);
      if (name === undefined) assumeRegion(site);
      else if (zone === undefined) {
        site.refuse(`the time zone ${name}`, "Name the zone by its region, as in 'Europe/Paris'.");
      }
      const args = [time, zone === undefined ? given : text(zone)] as const;
      const isWhole = regions.ofWholeSeconds !== undefined && takesWholeSeconds(site);
      const here = isWhole ? { ...regions, ...regions.ofWholeSeconds } : regions;
      if (round === 'either') return here.toUtc(...args);
      if (round !== undefined) return roundInUtc(round, args, here, site);
      return shortFromUtc(args, here, site) ?? here.fromUtc(...args);
    };
  return {
    fromUtc: mapping(),
    toUtc: mapping('first'),
    lastToUtc: mapping('last'),
    eitherToUtc: mapping('either'),
  };
}
