// An instant's date, and the start of its day or month, where the target takes them in one step.
import { copy, text } from '#ir/build';
import type { Call, Expression, Query } from '#ir/target-tree';
import { countsDays, isFixedUnit, MICROSECONDS, type TimeField } from '#ir/time';
import { zoneName, type Zone } from '#ir/time-zone';
import { isInstant } from '#ir/types';
import { comesOnceADay } from '#ir/zone-days';
import { zoneValue } from '#ir/zone-moves';
import type { ZonedType } from '#target';
import { transformOutsideKeys, type Opener } from './outside-keys.js';

export function withShortcuts(query: Query, zoned: ZonedType): Query {
  return transformOutsideKeys(query, (node, open) => {
    const short = dateOf(node, open, zoned) ?? startOf(node, open, zoned);
    return short ? copy(short, { type: node.type, span: node.span }) : node;
  });
}

function isCall(node: Expression | undefined, name: Call['name']): node is Call {
  return node?.kind === 'call' && node.name === name;
}

/** The instant that the node moves to the clocks of UTC or of a region, and that zone. */
function shown(node: Expression | undefined): { instant: Expression; zone: Zone } | undefined {
  const [instant, name] = isCall(node, 'fromUtc') ? node.args : [];
  const zone = zoneValue(name);
  const isNamed = zone === 0 || typeof zone === 'string';
  return instant && isInstant(instant.type) && isNamed ? { instant, zone } : undefined;
}

function dateOf(node: Expression, open: Opener, { dateIn }: ZonedType): Expression | undefined {
  if (node.kind !== 'cast' || node.type.kind !== 'date') return undefined;
  const move = shown(open(node.operand));
  return move && dateIn?.(move.instant, text(zoneName(move.zone)));
}

function startOf(node: Expression, open: Opener, { startIn }: ZonedType): Expression | undefined {
  if (!isCall(node, 'toUtc') || !isInstant(node.type)) return undefined;
  const truncated = open(node.args[0]);
  if (!isCall(truncated, 'truncateTime') || truncated.field === undefined) return undefined;
  const move = shown(open(truncated.args[0]));
  if (move === undefined || move.zone !== zoneValue(node.args[1])) return undefined;
  const { instant, zone } = move;
  return startsOnce(truncated.field, zone)
    ? startIn?.(instant, truncated.field, text(zoneName(zone)))
    : undefined;
}

/** Engines differ on a start that the clocks skip or repeat. */
function startsOnce(field: TimeField, zone: Zone): boolean {
  if (countsDays(field)) return comesOnceADay(0, zone);
  return zone === 0 && isFixedUnit(field) && MICROSECONDS[field] >= MICROSECONDS.second;
}
