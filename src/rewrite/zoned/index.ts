// The passes for instants that are stored in the target's zoned type. Whatever passes an instant on,
// compares or sorts it stays as it is, and whatever computes with one names its zone.
import { copy, reference } from '#ir/build';
import { changedColumn } from '#ir/column';
import { namedRelations } from '#ir/inspect';
import type { Expression, Node, Query, Select, Unnest } from '#ir/target-tree';
import { transformKinds } from '#ir/traverse';
import { isInstant } from '#ir/types';
import { always, type RewritePass, type ZonedType } from '#target';
import { replaceColumns } from '../blocks/columns.js';
import { replaceNode } from '../blocks/wrap.js';
import { zonedCall, zonedCast } from './calls.js';
import { expansionOf } from './expansions.js';
import { zonedFrames } from './frames.js';
import { withAlikeArguments, withAlikeArms, withDeclaredItems } from './meetings.js';
import { movedThroughUtc, movedTo, withoutInstants } from './moves.js';
import { withoutRoundTrips } from './round-trips.js';
import { withShortcuts } from './shortcuts.js';

function zonedPass(
  name: string,
  summary: string,
  change: (query: Query, zoned: ZonedType) => Query,
): RewritePass {
  return {
    name,
    phase: 'rewrite',
    summary: `With \`--instants zoned\`, ${summary}`,
    occursIn: { select: always },
    apply: (query, { target: { zoned } }) =>
      typeof zoned === 'object' ? change(query, zoned) : query,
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
    select: (node) => withDeclaredItems(withSeriesOfClocks(node)),
  });
}

/** Moves each row of a series, so that the target can still make the rows without an array. */
function withSeriesOfClocks(select: Select): Select {
  const unnest = namedRelations(select.from).find(
    (it): it is Unnest => it.kind === 'unnest' && movedSequence(it.collection) !== undefined,
  );
  const element = unnest?.columns.at(-1);
  if (unnest === undefined || element === undefined) return select;
  const clock = changedColumn(element, { type: withoutInstants(element.type) });
  const collection = movedSequence(unnest.collection);
  const series = copy(unnest, { collection, columns: unnest.columns.with(-1, clock) });
  const instants = new Map([[element, movedTo(element.type, reference(clock))]]);
  return withSeriesOfClocks(replaceColumns(replaceNode(select, unnest, series), instants));
}

function movedSequence(array: Expression): Expression | undefined {
  const [source, each] = array.kind === 'call' && array.name === 'arrayTransform' ? array.args : [];
  if (source?.kind !== 'call' || source.name !== 'sequence' || each?.kind !== 'lambda')
    return undefined;
  const moved = movedThroughUtc(each.body);
  const isElement = moved?.kind === 'column' && moved.column === each.parameters[0];
  return isElement && isInstant(each.body.type) ? source : undefined;
}

/** This comes first, so that other passes can do without the structs and lambdas that it makes. */
export const FIRST_ZONED_PASSES = [
  zonedPass(
    'zoned-instants',
    "whatever reads an instant's calendar or text, or makes an instant, names the zone that it does so in.",
    withNeededMoves,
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
