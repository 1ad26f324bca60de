// What Flink's functions of time are composed of.
import type { Expression } from '#ir/source-tree';
import type { TimeUnit } from '#ir/time';
import { isInstant, zonelessType } from '#ir/types';
import { widen } from '#lower/scalar/conversion';
import { fieldCall } from '#lower/scalar/nodes';

export function addUnits(time: Expression, unit: TimeUnit, count: Expression): Expression {
  return fieldCall('addUnits', unit, [time, count], time.type);
}

/**
 * What the session's clocks show at an instant. Any other value stays as it is. A cast leaves the
 * zone open, as a computed column needs: the session that counts is that of the query that reads it.
 */
export function shown(time: Expression): Expression {
  return isInstant(time.type) ? widen(time, zonelessType(time.type)) : time;
}
