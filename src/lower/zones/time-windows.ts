// Time windows over instants, where they follow the session's clocks or its calendar.
import { copy } from '#ir/build';
import type { TimeWindow } from '#ir/source-tree';
import { isInstant } from '#ir/types';
import { onClock } from '#ir/zone-moves';
import type { Environment } from '../environment.js';
import type { TypingContext } from '../scalar/context.js';
import { afterInterval } from './arithmetic.js';

/** Sessions too: a gap is measured on the clock, so both rounds of a repeated hour are one. */
export function timeWindowInZone(node: TimeWindow, { source, zone }: Environment): TimeWindow {
  if (!source.time.windowsAreLocal || !isInstant(node.time.type)) return node;
  return copy(node, { time: onClock(node.time, zone), zone });
}

/** A session whose gap counts days or months is told where each row's window ends. */
export function sessionInZone(node: TimeWindow, context: TypingContext): TimeWindow {
  const { shape, time } = node;
  if (shape.kind !== 'session' || shape.until !== undefined || !isInstant(time.type)) return node;
  const until = context.rules.time.addsLocalDays && afterInterval(time, shape.gap, 1, context);
  return until ? copy(node, { shape: { ...shape, until } }) : node;
}
