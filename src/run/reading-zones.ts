// Which zone the times of a given table are read in, where a script sets more than one.
import type { Query, Statement, TableName } from '#ir/source-tree';
import { partsOf } from '#ir/statement-parts';
import type { Zone } from '#ir/time-zone';
import { nodesOf, type Node } from '#ir/traverse';
import type { Catalog } from '#lower/catalog';
import type { LoweredStatement } from '#lower/script';

/** Gives the zone for a table's key. */
export type ReadingZones = (key: string) => Zone;

/**
 * A table's rows are read once, in the zone of the first statement that needs them, directly or
 * through views. A later SET then changes how those instants are shown, and not what they are.
 */
export function readingZones(script: readonly LoweredStatement[], catalog: Catalog): ReadingZones {
  if (script.every(({ zone }) => zone === undefined)) return () => 0;
  const zones = new Map<string, Zone>();
  const views = new Map<string, Query>();
  const read = ({ key }: TableName, zone: Zone): void => {
    if (zones.has(key)) return;
    zones.set(key, zone);
    const view = views.get(key) ?? catalog.findByKey(key)?.view;
    if (view !== undefined) readAll(view, zone);
  };
  const readAll = (reader: Node, zone: Zone): void =>
    nodesOf(reader, 'table').forEach(({ name }) => read(name, zone));
  const follow = (statement: Statement, zone: Zone): void => {
    if (statement.kind === 'sequence') statement.statements.forEach((it) => follow(it, zone));
    else if (statement.kind !== 'createView') partsOf(statement).forEach((it) => readAll(it, zone));
    else {
      views.set(statement.name.key, statement.query);
      zones.delete(statement.name.key);
    }
  };
  for (const { statement, zone = 0 } of script) if (statement) follow(statement, zone);
  const last = script.at(-1)?.zone ?? 0;
  return (key) => zones.get(key) ?? last;
}
