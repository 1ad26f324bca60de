// The functions that are said with others first, while it still shows which values are instants.
import { copy } from '#ir/build';
import { sizeOf } from '#ir/facts';
import { isoText, sortedJsonText } from '#ir/json/write';
import { holdsInstants } from '#ir/nested';
import type { Call, Expression } from '#ir/target-tree';
import { isInstant, STRING } from '#ir/types';
import { withEachInstant } from '#ir/zone-text';
import { byDefinition } from '../spell/definitions.js';

/** A time with more nodes than this is computed once. */
const LONGEST_REPEATED = 5;

/** These mark an instant with a Z, which a time that has been moved to UTC would lack. */
const WRITERS: ReadonlyMap<string, (instant: Expression) => Expression> = new Map([
  ['toJson', isoText],
  ['toCsv', isoText],
  ['jsonString', sortedJsonText],
  ['jsonObject', sortedJsonText],
  ['jsonArray', sortedJsonText],
]);

/** Undefined for any other call. */
export function expansionOf(node: Call): Expression | undefined {
  if (node.name === 'addInZone' && isInstant(node.type)) {
    return byDefinition(node, {}, (arg) => sizeOf(arg) > LONGEST_REPEATED);
  }
  const write = WRITERS.get(node.name);
  if (write === undefined || !node.args.some(({ type }) => holdsInstants(type))) return undefined;
  return copy(node, { args: node.args.map((it) => withEachInstant(it, () => STRING, write)) });
}
