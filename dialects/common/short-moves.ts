// Moves to a region's clocks that need no zoneless time in UTC on the way.
import type { Expression } from '#ir/target-tree';
import { zoneValue } from '#ir/zone-moves';
import type { ScalarMappings } from '#target';

/** Each gives what the region's clocks show. */
export interface ShortMoves {
  /** At a whole number of seconds since 1970. */
  readonly ofEpoch: (seconds: Expression, region: Expression) => Expression;
  /** At a time that was itself just moved to UTC, if it is spelt as the target expects. */
  readonly ofMoved?: (time: Expression, region: Expression) => Expression | undefined;
}

/** Of a time that is not spelt yet. */
function wholeSecondsOf(time: Expression | undefined): Expression | undefined {
  const isEpoch = time?.kind === 'call' && time.name === 'fromEpoch' && time.field === 'second';
  const count = isEpoch ? time.args[0] : undefined;
  return count?.type.kind === 'integer' ? count : undefined;
}

/** They serve for the session's own region, to which nearly every time is moved. */
export function withShortMoves(moves: ScalarMappings, short: ShortMoves): ScalarMappings {
  const { fromUtc } = moves;
  if (fromUtc === undefined) return moves;
  return {
    ...moves,
    fromUtc(args, site) {
      const [time, region] = args;
      const zone = zoneValue(region);
      if (typeof zone !== 'string' || zone !== site.sourceZone) return fromUtc(args, site);
      const [source] = site.node.args;
      const seconds = wholeSecondsOf(source);
      // The engine must find a key again in whatever reads it.
      if (seconds !== undefined && !site.lineage.groupKeys.some(wholeSecondsOf))
        return short.ofEpoch(seconds, region);
      // This move is made only under one that leads back, and never in place of a key.
      const isRoundTrip = source?.kind === 'call' && source.name === 'eitherToUtc';
      return (isRoundTrip && short.ofMoved?.(time, region)) || fromUtc(args, site);
    },
  };
}
