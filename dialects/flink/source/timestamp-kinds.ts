// Which kind of timestamp Flink's planner chooses where an instant meets a zoneless time. Between
// values that are compared, the choice shows only in an hour that the clocks skip or repeat.
import type { TimestampType } from '#ir/types';
import type { Meeting } from '#lower/scalar/context';

export function leadingKind(
  meeting: Meeting,
  first: TimestampType,
  second: TimestampType,
): TimestampType {
  if (meeting === 'membership') return first;
  if (first.precision === second.precision) {
    return meeting === 'order' && first.isInstant ? second : first;
  }
  if (meeting === 'equality') return second;
  return first.precision > second.precision ? first : second;
}
