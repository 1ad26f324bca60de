// The passes for instants that are stored in the target's zoned type. Whatever passes an instant on,
// compares or sorts it stays as it is, and whatever computes with one names its zone.
import { copy } from '#ir/build';
import type { Node, Query } from '#ir/target-tree';
import { transformKinds } from '#ir/traverse';
import { always, type RewriteContext, type RewritePass, type ZonedType } from '#target';
import { withSeriesOfClocks } from '../time/clock-series.js';
import { clockShift } from '../time/clock-shifts.js';
import { zonedCall, zonedCast } from './calls.js';
import { expansionOf } from './expansions.js';
import { zonedFrames } from './frames.js';
import { withAlikeArguments, withAlikeArms, withDeclaredItems } from './meetings.js';
import { movedThroughUtc, movedTo } from './moves.js';
import { withoutRoundTrips } from './round-trips.js';
import { withShortcuts } from './shortcuts.js';

function zonedPass(
  name: string,
  summary: string,
  change: (query: Query, zoned: ZonedType, context: RewriteContext) => Query,
): RewritePass {
  return {
    name,
    phase: 'rewrite',
    summary: `With \`--instants zoned\`, ${summary}`,
    occursIn: { select: always },
    apply(query, context) {
      const { zoned } = context.target;
      return typeof zoned === 'object' ? change(query, zoned, context) : query;
    },
  };
}

/** A second run changes nothing. */
function withNeededMoves(query: Query, zoned: ZonedType): Query {
  return withoutRoundTrips(withExplicitMoves(query, zoned), zoned);
}

function withExplicitMoves<N extends Node>(root: N, zoned: ZonedType): N {
  return transformKinds(root, {
    call(node) {
      const expansion = expansionOf(node);
      if (expansion !== undefined) return withExplicitMoves(expansion, zoned);
      return zonedCall(withAlikeArguments(node), zoned);
    },
    cast: zonedCast,
    aggregate: withAlikeArguments,
    window: withAlikeArguments,
    case: withAlikeArms,
    timeWindow: (node) => copy(node, { time: movedTo(node.start.type, node.time) }),
    select: (node) => withDeclaredItems(withSeriesOfClocks(node, movedThroughUtc)),
  });
}

/** This comes first, so that other passes can do without the structs and lambdas that it makes. */
export const FIRST_ZONED_PASSES = [
  zonedPass(
    'zoned-instants',
    "whatever reads an instant's calendar or text, or makes an instant, names the zone that it does so in.",
    (query, zoned, context) => withNeededMoves(clockShift.apply(query, context), zoned),
  ),
];

export const LAST_ZONED_PASSES = [
  zonedFrames,
  zonedPass(
    'zoned-rewrites',
    'what other passes compute with an instant, such as the bounds of a window, names its zone too.',
    withNeededMoves,
  ),
  zonedPass(
    'zoned-shortcuts',
    "an instant's date, and the start of its day, week or month, is taken in one step where the target can.",
    withShortcuts,
  ),
];
