// The moves to UTC and back that meet only once a window's bounds are written out.
import { copy } from '#ir/build';
import type { Call } from '#ir/target-tree';
import type { Zone } from '#ir/time-zone';
import { movedValue } from '#ir/zone-moves';
import type { Surroundings } from './surroundings.js';

/** Both rounds of a repeated time show the same, so the way there needs no guard between them. */
export function inEitherRound(
  node: Call,
  zone: Zone | undefined,
  { keys }: Surroundings,
): Call | undefined {
  if (zone === undefined) return undefined;
  const instant = movedValue(node, zone, 'fromUtc');
  if (instant?.kind !== 'call' || keys?.bySource.get(instant)) return undefined;
  if (movedValue(instant, zone, 'toUtc') === undefined) return undefined;
  return copy(node, { args: node.args.with(0, copy(instant, { name: 'eitherToUtc' })) });
}
