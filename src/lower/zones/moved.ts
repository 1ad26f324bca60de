import { textValue } from '#ir/inspect';
import type { Expression } from '#ir/source-tree';
import { zoneName, type Zone } from '#ir/time-zone';
import { isCallOf } from '../scalar/nodes.js';

type Move = 'fromUtc' | 'toUtc' | 'lastToUtc' | 'eitherToUtc';

/** What the node moves to or from the zone's clocks, if it is one of these moves. */
export function movedValue(node: Expression, zone: Zone, ...names: Move[]): Expression | undefined {
  const isMove = isCallOf(node, ...names) && textValue(node.args[1]) === zoneName(zone);
  return isMove ? node.args[0] : undefined;
}
