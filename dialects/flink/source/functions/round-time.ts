// FLOOR and CEIL of a time. An instant is rounded on the session's clocks.
import { call, caseWhen, integer, test } from '#ir/build';
import type { Expression } from '#ir/source-tree';
import { isCalendarUnit, isClockField, type TimeUnit } from '#ir/time';
import { clockChanges, latestSetback, startOfYear } from '#ir/time-zone';
import { isInstant, TIME_INTERVAL } from '#ir/types';
import type { CallSite } from '#lower/scalar/call-site';
import { widen } from '#lower/scalar/conversion';
import { unitArgument } from '#lower/scalar/functions/time';
import { fieldCall } from '#lower/scalar/nodes';
import { addUnits, shown } from './time-parts.js';

type Rounding = (time: Expression, unit: TimeUnit, site: CallSite) => Expression;

function truncated(time: Expression, unit: TimeUnit): Expression {
  return fieldCall('truncateTime', unit, [time], time.type);
}

/** Flink gives a rounded time the offset of the instant, although the clocks may have changed since. */
function keepingOffset(instant: Expression, rounded: Expression): Expression {
  const past = call('timeBetween', [shown(instant), rounded], TIME_INTERVAL);
  return call('subtractInterval', [instant, past], instant.type);
}

/** Flink's weeks start on Sunday here. */
const floor: Rounding = (time, unit, { context }) => {
  if (unit === 'week') {
    return addUnits(truncated(addUnits(time, 'day', integer(1)), unit), 'day', integer(-1));
  }
  if (unit === 'hour' && isInstant(time.type) && latestSetback(context.zone) % 3600 !== 0) {
    return keepingOffset(time, truncated(shown(time), unit));
  }
  return truncated(time, unit);
};

/** For a week and above, Flink looks at the date alone, so noon on the 1st is already whole. */
const ceil: Rounding = (time, unit, site) => {
  const start = floor(time, unit, site);
  const compared = isCalendarUnit(unit) || unit === 'week' ? truncated(time, 'day') : time;
  return caseWhen(test('equal', compared, start), start, addUnits(start, unit, integer(1)));
};

function noteMissedMidnight(site: CallSite, unit: TimeUnit): void {
  const message = `Flink's ${site.name} misses midnight in a ${unit} in which the clocks change, and so does the translation.`;
  const help = 'For the local midnight, round CAST(... AS TIMESTAMP(3)).';
  site.context.diagnostics.note('missed-midnight', site.node.span, message, help);
}

export function roundTime(direction: 'floor' | 'ceil', site: CallSite): Expression {
  const [time, unit] = [site.time(0), unitArgument(site, 1)];
  const round = direction === 'floor' ? floor : ceil;
  if (isClockField(unit)) return time.type.kind === 'date' ? time : round(time, unit, site);
  if (!isInstant(time.type)) return round(time, unit, site);
  const rounded = round(shown(time), unit, site);
  const changes = clockChanges(site.context.zone, startOfYear(2010), startOfYear(2030));
  if (changes.length === 0) return widen(rounded, time.type);
  noteMissedMidnight(site, unit);
  return keepingOffset(time, rounded);
}
