// A target with no zone data can still count in a region whose clocks have long stood still.
import { copy, text } from '#ir/build';
import { dateText } from '#ir/calendar';
import type { Call } from '#ir/target-tree';
import { clockChanges, DAY_SECONDS, offsetAt, startOfYear, zoneName } from '#ir/time-zone';
import { FIRST_YEAR_OF_REPEATS } from '#ir/zone-days';
import { zoneOfCall } from '#ir/zone-moves';
import type { RewriteContext } from '#target';
import { recentChanges } from '../repeated-hours.js';
import { nodePass } from './forms.js';

const CODE = 'assumed-offset';

function regionOf(node: Call): string | undefined {
  const zone = zoneOfCall(node);
  return typeof zone === 'string' ? zone : undefined;
}

/** The first day that the region spent wholly at its present offset, unless it never had another. */
function steadySince(region: string): string | undefined {
  const last = clockChanges(region, startOfYear(1840), startOfYear(FIRST_YEAR_OF_REPEATS)).at(-1);
  if (last === undefined) return undefined;
  const shown = last.at + Math.max(last.before, last.after);
  return dateText(Math.ceil(shown / DAY_SECONDS));
}

function warnOnce(node: Call, region: string, offset: string, context: RewriteContext): void {
  const since = steadySince(region);
  if (since === undefined) return;
  const message = `Assumed that no time here is before ${since}, since when ${region} has been at ${offset}.`;
  if (context.diagnostics.all.some((it) => it.message === message)) return;
  const remedy =
    region === context.options.zone
      ? `GMT${offset}, in the script's SET or else in --time-zone`
      : `'${offset}'`;
  const help = `${context.target.title} has no rules for zones. If that holds, give the zone as ${remedy}.`;
  context.warn(node.span, CODE, message, help);
}

export const steadyZones = nodePass({
  name: 'steady-zones',
  summary: `Writes a region whose clocks have not changed since ${FIRST_YEAR_OF_REPEATS} as its offset, in a session that is not in UTC.`,
  occursIn: { call: (node) => regionOf(node) !== undefined },
  change(node, context) {
    const region = context.options.zone === undefined ? undefined : regionOf(node);
    if (region === undefined || recentChanges(region).length > 0) return node;
    const offset = zoneName(offsetAt(region, startOfYear(FIRST_YEAR_OF_REPEATS)));
    warnOnce(node, region, offset, context);
    return copy(node, { args: [...node.args.slice(0, -1), text(offset)] });
  },
});
