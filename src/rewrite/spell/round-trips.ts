// The moves to UTC and back that meet only once a window's bounds are written out.
import { copy } from '#ir/build';
import { textValue } from '#ir/inspect';
import type { Call } from '#ir/target-tree';
import { zoneName, type Zone } from '#ir/time-zone';
import type { Surroundings } from './surroundings.js';

/** Both rounds of a repeated time show the same, so the way there needs no guard between them. */
export function inEitherRound(
  node: Call,
  zone: Zone | undefined,
  { keys }: Surroundings,
): Call | undefined {
  const [instant, region] = node.args;
  if (node.name !== 'fromUtc' || instant?.kind !== 'call' || instant.name !== 'toUtc')
    return undefined;
  if (zone === undefined || region === undefined || keys?.bySource.get(instant)) return undefined;
  const isRoundTrip = [region, instant.args[1]].every((it) => textValue(it) === zoneName(zone));
  return isRoundTrip
    ? copy(node, { args: [copy(instant, { name: 'eitherToUtc' }), region] })
    : undefined;
}
