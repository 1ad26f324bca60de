// Adding days or months in a zone, said with the moves to and from UTC.
import { call, caseWhen, copy, test } from '#ir/build';
import type { Expression } from '#ir/target-tree';
import { plusInterval } from '#ir/time-shifts';
import { BIGINT, isMonthInterval, TIMESTAMP, type SqlType } from '#ir/types';
import { hasTwoOffsets } from '#ir/zone-days';
import { zoneValue } from '#ir/zone-moves';
import type { Arguments } from '#target';

/** The result keeps the time's offset if the clocks allow that, as they do on most days. */
export function addedInZone(
  [time, interval, zone]: Arguments<'addInZone'>,
  type: SqlType,
): Expression {
  const onClock = (instant: Expression): Expression => call('fromUtc', [instant, zone], TIMESTAMP);
  const shown = plusInterval(onClock(time), interval);
  const isMonths = isMonthInterval(interval.type);
  const named = zoneValue(zone) ?? 0;
  if (typeof named === 'number') {
    return isMonths ? call('toUtc', [shown, zone], type) : plusInterval(time, interval);
  }
  const sameOffset = isMonths
    ? withOffsetOf(time, onClock(time), shown)
    : plusInterval(time, interval);
  // Of two offsets, the time's own would have fitted an hour that is repeated.
  const name = hasTwoOffsets(named) ? 'eitherToUtc' : 'toUtc';
  const keepsOffset = test('equal', onClock(sameOffset), shown);
  return caseWhen(keepsOffset, sameOffset, call(name, [shown, zone], type));
}

/** Moves an instant by as many days as its clock has moved. */
function withOffsetOf(instant: Expression, from: Expression, to: Expression): Expression {
  const days = copy(call('unitsBetween', [from, to], BIGINT), { field: 'day' });
  return copy(call('addUnits', [instant, days], instant.type), { field: 'day' });
}
