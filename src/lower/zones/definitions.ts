// Views and functions, which one statement defines and others read, perhaps in another zone.
import type { Query, Statement } from '#ir/source-tree';
import { zoneName, type Zone } from '#ir/time-zone';
import { anyNode, nodesOf } from '#ir/traverse';
import { isInstant } from '#ir/types';
import { takesZone } from '#ir/zone-moves';
import { NO_SPAN, type Span } from '#text';
import type { Declaration } from '../catalog.js';
import { quietly, type Environment } from '../environment.js';
import { withExplicitZone } from './index.js';
import { withOthersZoneless } from './undeclared/index.js';

/** What later statements get of a definition. Its own statement reports any doubts. */
export function inOwnZone<S extends Statement>(definition: S, env: Environment): S {
  if (env.zone === 0) return definition;
  const quiet = quietly(env);
  return withExplicitZone(withOthersZoneless(definition, quiet), quiet) as S;
}

export function queryInOwnZone(query: Query, env: Environment): Query {
  return inOwnZone({ kind: 'query', query, span: NO_SPAN }, env).query;
}

/** Warns of what the reader's zone leaves in doubt about a table or a view. */
export function checkReadInZone(table: Declaration, span: Span, env: Environment): void {
  checkZoneOfView(table, span, env);
  if (env.zone === 0 || !table.timesDiffer) return;
  const message = `The definitions of ${table.path.join('.')} differ in which timestamps are instants. Assumed that the first holds.`;
  env.diagnostics.warning('session-time-zone', span, message, 'Give the right one with --schema.');
}

/** A view of the target's keeps its meaning, where one of Flink's follows the zone of its reader. */
function checkZoneOfView(view: Declaration, span: Span, env: Environment): void {
  if (!env.source.time.viewsFollowZone || view.reads === undefined) return;
  const inner = view.reads.flatMap((path) => env.catalog.find(path, env.source.names) ?? []);
  const stale = [view, ...inner].find(
    ({ view: query, zone = 0 }) => query && zone !== env.zone && dependsOnZone(query, zone, env),
  );
  if (stale === undefined) return;
  const message = `The view ${stale.path.join('.')} is translated for ${zoneName(stale.zone ?? 0)}, where it was created, and ${env.rules.engine} computes it here for ${zoneName(env.zone)}.`;
  env.diagnostics.warning(
    'session-time-zone',
    span,
    message,
    'Set the zone before the CREATE VIEW.',
  );
}

/** The query of a table function is written into its caller, and may then take on the caller's zone. */
export function checkZoneOfFunction(query: Query, zone: Zone, span: Span, env: Environment): void {
  if (zone === env.zone || !changesInZone(query, env)) return;
  const message = `This function keeps ${zoneName(zone)}, where it was created, and is translated here for ${zoneName(env.zone)}.`;
  env.diagnostics.warning('session-time-zone', span, message, 'Create and call it in one zone.');
}

function dependsOnZone(query: Query, zone: Zone, env: Environment): boolean {
  const holdsInstant = anyNode(query, (it) => it.kind === 'literal' && isInstant(it.type));
  const moves = zone !== 0 && nodesOf(query, 'call').some(takesZone);
  return holdsInstant || moves || changesInZone(query, env);
}

function changesInZone(query: Query, env: Environment): boolean {
  return queryInOwnZone(query, env) !== query;
}
