// Drops the text between printing a time and reading it again, as in `to_date(from_unixtime(n))`.
// A target tests text before it reads it, and would repeat the move to the zone in each test.
import { cast, copy } from '#ir/build';
import type { Call, Cast, Expression } from '#ir/source-tree';
import type { TimePattern } from '#ir/time';
import { isInstant, isTemporal, storedAlike, type SqlType } from '#ir/types';
import { standardPattern } from '../scalar/date-patterns.js';
import { fieldCall, isCallOf } from '../scalar/nodes.js';

const TO_SECONDS = standardPattern();
/** `yyyy-MM-dd` */
const TO_DAYS = TO_SECONDS.slice(0, 5);

/** What a cast or a pattern reads, where its text is that of a zoneless time. */
export function withoutText(node: Cast | Call): Expression | undefined {
  const { type, span } = node;
  const printed = node.kind === 'cast' ? node.operand : node.args[0];
  if (!printed || !isCallOf(printed, 'formatTime') || !isTemporal(type)) return undefined;
  const { args, pattern = [] } = printed;
  const [time] = args;
  if (time?.type.kind !== 'timestamp' || isInstant(time.type) || isInstant(type)) return undefined;
  if (node.kind === 'call' && !samePattern(node.pattern ?? [], pattern)) return undefined;
  const kept = keptBy(pattern, time, type);
  return kept && copy(kept, { span });
}

/** As much of the time as the pattern prints, as a value of the type. */
function keptBy(pattern: TimePattern, time: Expression, type: SqlType): Expression | undefined {
  const isOfDays = samePattern(pattern, TO_DAYS);
  const isOfSeconds = samePattern(pattern, TO_SECONDS);
  const isComplete =
    time.type.kind === 'timestamp' && samePattern(pattern, standardPattern(time.type.precision));
  if (!isOfDays && !isOfSeconds && !isComplete) return undefined;
  if (type.kind === 'date') return cast(time, type);
  if (isComplete) return storedAlike(time.type, type) ? time : cast(time, type);
  if (isOfSeconds && showsWholeSeconds(time)) return copy(time, { type });
  return fieldCall('truncateTime', isOfDays ? 'day' : 'second', [time], type);
}

function showsWholeSeconds(time: Expression): time is Call {
  const instant = isCallOf(time, 'fromUtc') ? time.args[0] : undefined;
  if (!instant || !isCallOf(instant, 'fromEpoch')) return false;
  return instant.field === 'second' && instant.args[0]?.type.kind === 'integer';
}

function samePattern(one: TimePattern, other: TimePattern): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}
