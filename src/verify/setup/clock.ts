// Chooses the time that the clock shows, where the user named none and the present would not do.
import { isWhole } from '#interpret/exact';
import { floorRemainder, timestampText } from '#ir/calendar';
import { Lineage } from '#ir/lineage';
import type { Call, Expression, Query, Statement } from '#ir/source-tree';
import { partsOf } from '#ir/statement-parts';
import { MICROSECONDS } from '#ir/time';
import { offsetAt } from '#ir/time-zone';
import { nodesOf, queryOf } from '#ir/traverse';
import { isMonthInterval } from '#ir/types';
import type { Assumption } from '#library/types/verify';
import type { LoweredStatement } from '#lower/script';
import { constantValue } from '../data/evaluate.js';
import type { Plan } from '../plan.js';

/** Every dataset pays for all of a calendar's rows, so a longer one is cut to a few steps. */
const LONGEST_CALENDAR = 400n;
const FEW_STEPS = 40n;

/** A `sequence` from a fixed time up to the clock, in microseconds. */
interface Calendar {
  readonly start: bigint;
  readonly step: bigint;
}

export function chooseTime(
  { now, choosesNow }: Plan,
  statements: readonly LoweredStatement[],
): { now: bigint; assumptions: Assumption[] } {
  if (!choosesNow) return { now, assumptions: [] };
  const calendars = statements.flatMap(({ statement }) => calendarsIn(statement, now));
  const long = calendars.filter(({ start, step }) => now - start > LONGEST_CALENDAR * step);
  if (long.length === 0) return { now: tellingTime(now, statements), assumptions: [] };
  // None of them may end before it starts, and the finest one says how far they go.
  const start = calendars.map((it) => it.start).reduce((a, b) => (a > b ? a : b));
  const step = long.map((it) => it.step).reduce((a, b) => (a < b ? a : b));
  const end = start + FEW_STEPS * step;
  if (end >= now) return { now: tellingTime(now, statements), assumptions: [] };
  const early = end - floorRemainder(end, MICROSECONDS.second);
  const value = timestampText(early).replace(' ', 'T');
  return { now: early, assumptions: [{ kind: 'clock', name: 'now', value }] };
}

function calendarsIn(statement: Statement | undefined, now: bigint): Calendar[] {
  const parts = statement ? partsOf(statement) : [];
  const calls = parts.flatMap((part) => nodesOf(part, 'call'));
  const lineage = new Lineage(parts);
  const sequences = calls.filter(({ name }) => name === 'sequence');
  return sequences.flatMap((call) => calendarOf(call, lineage, now) ?? []);
}

function calendarOf({ args }: Call, lineage: Lineage, now: bigint): Calendar | undefined {
  const [first, last, step] = args.map((arg) => lineage.origin(arg));
  if (!first || !last || step?.type.kind !== 'interval') return undefined;
  if (readsClock(first) || !readsClock(last)) return undefined;
  const [start, length] = [first, step].map((it) => constantValue(it, now));
  if (!isWhole(start) || !isWhole(length) || length <= 0) return undefined;
  if (first.type.kind !== 'date' && first.type.kind !== 'timestamp') return undefined;
  return {
    start: BigInt(start) * (first.type.kind === 'date' ? MICROSECONDS.day : 1n),
    step: BigInt(length) * (isMonthInterval(step.type) ? 31n * MICROSECONDS.day : 1n),
  };
}

/** Where a query in a zone reads the clock, a recent time at which its date is not that of UTC. */
function tellingTime(now: bigint, statements: readonly LoweredStatement[]): bigint {
  const zone = statements.find(
    ({ statement, zone }) => zone && statement && readsClock(queryOf(statement)),
  )?.zone;
  if (zone === undefined) return now;
  const midnight = now - floorRemainder(now, MICROSECONDS.day);
  const offset = offsetAt(zone, Number(midnight / MICROSECONDS.second));
  return midnight - BigInt(Math.trunc(offset / 2)) * MICROSECONDS.second;
}

function readsClock(node: Expression | Query | undefined): boolean {
  return !!node && nodesOf(node, 'call').some(({ name }) => name === 'currentTimestamp');
}
