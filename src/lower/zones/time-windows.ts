// Time windows over instants, where they follow the session's clocks.
import { copy } from '#ir/build';
import type { TimeWindow } from '#ir/source-tree';
import { isInstant } from '#ir/types';
import { onClock } from '#ir/zone-moves';
import type { Environment } from '../environment.js';

/** Sessions too: a gap is measured on the clock, so both rounds of a repeated hour are one. */
export function timeWindowInZone(node: TimeWindow, { source, zone }: Environment): TimeWindow {
  if (!source.time.windowsAreLocal || !isInstant(node.time.type)) return node;
  return copy(node, { time: onClock(node.time, zone), zone });
}
