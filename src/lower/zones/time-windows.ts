// Time windows over instants.
import { copy } from '#ir/build';
import type { TimeWindow } from '#ir/source-tree';
import type { Environment } from '../environment.js';
import { onClock } from './moves.js';

export function timeWindowInZone(node: TimeWindow, env: Environment): TimeWindow {
  if (!env.source.time.windowsAreLocal) return node;
  return copy(node, { time: onClock(node.time, env.zone) });
}
