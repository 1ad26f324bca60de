// FLOOR and CEIL of a time. An instant is rounded on the session's clocks.
import { call, caseWhen, integer, test } from '#ir/build';
import type { Expression } from '#ir/source-tree';
import { isCalendarUnit, type TimeUnit } from '#ir/time';
import { clockChanges, latestSetback, startOfYear } from '#ir/time-zone';
import { isInstant, TIME_INTERVAL } from '#ir/types';
import type { CallSite } from '#lower/scalar/call-site';
import { widen } from '#lower/scalar/conversion';
import { isClockField, unitArgument } from '#lower/scalar/functions/time';
import { fieldCall } from '#lower/scalar/nodes';
import { addUnits, shown } from './time-parts.js';

type Rounding = (time: Expression, unit: TimeUnit, site: CallSite) => Expression;

function truncated(time: Expression, unit: TimeUnit): Expression {
  return fieldCall('truncateTime', unit, [time], time.type);
}

/** Flink's weeks start on Sunday here. */
const floor: Rounding = (time, unit, { context }) => {
  if (unit === 'week') {
    return addUnits(truncated(addUnits(time, 'day', integer(1)), unit), 'day', integer(-1));
  }
  if (unit === 'hour' && isInstant(time.type) && latestSetback(context.zone) % 3600 !== 0) {
    // Where clocks change by half an hour, the hour's start keeps the offset of the time.
    const past = call('timeBetween', [shown(time), truncated(shown(time), unit)], TIME_INTERVAL);
    return call('subtractInterval', [time, past], time.type);
  }
  return truncated(time, unit);
};

/** For a week and above, Flink looks at the date alone, so noon on the 1st is already whole. */
const ceil: Rounding = (time, unit, site) => {
  const start = floor(time, unit, site);
  const compared = isCalendarUnit(unit) || unit === 'week' ? truncated(time, 'day') : time;
  return caseWhen(test('equal', compared, start), start, addUnits(start, unit, integer(1)));
};

/** Flink gives the result the offset of the time, and so misses a midnight that had another. */
function warnOfClockChanges(site: CallSite, unit: TimeUnit): void {
  const { zone, diagnostics } = site.context;
  if (clockChanges(zone, startOfYear(2010), startOfYear(2030)).length === 0) return;
  const message = `Assumed that ${site.name} is meant to give a midnight in ${zone}. Flink misses it in a ${unit} in which the clocks change.`;
  const help = 'Round CAST(... AS TIMESTAMP(3)), which Flink does rightly.';
  diagnostics.warning('assumed-midnight', site.node.span, message, help);
}

export function roundTime(direction: 'floor' | 'ceil', site: CallSite): Expression {
  const [time, unit] = [site.time(0), unitArgument(site, 1)];
  const round = direction === 'floor' ? floor : ceil;
  if (isClockField(unit)) return time.type.kind === 'date' ? time : round(time, unit, site);
  if (!isInstant(time.type)) return round(time, unit, site);
  warnOfClockChanges(site, unit);
  return widen(round(shown(time), unit, site), time.type);
}
