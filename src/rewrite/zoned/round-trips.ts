// Drops the moves through UTC that change no result.
import { copy } from '#ir/build';
import type { Call, Expression, Query } from '#ir/target-tree';
import { isInstant } from '#ir/types';
import type { ZonedType } from '#target';
import { COMPARISONS } from '../spell/number-types.js';
import { movedThroughUtc, movedTo } from './moves.js';
import { transformOutsideKeys, type Opener } from './outside-keys.js';

export function withoutRoundTrips(query: Query, zoned: ZonedType): Query {
  return transformOutsideKeys(query, (node, open) =>
    node.kind === 'call' ? shortened(node, open, zoned) : node,
  );
}

function shortened(node: Call, open: Opener, { functions }: ZonedType): Expression {
  const inside = (part: Expression | undefined): Expression | undefined =>
    movedThroughUtc(open(part));
  const original = inside(movedThroughUtc(node));
  if (original !== undefined) return original;
  const moved = node.args.map(inside).find((it) => it !== undefined);
  if (moved === undefined) return node;
  // A count since 1970, and so an order, is the same for an instant and for its clock in UTC.
  const takesInstants = !isInstant(moved.type) || functions.toEpoch !== undefined;
  const isBlind = COMPARISONS.has(node.name) || node.name === 'isNull';
  if (!isBlind && !(node.name === 'toEpoch' && takesInstants)) return node;
  const args = node.args.flatMap((it) =>
    it.kind === 'literal' ? movedTo(moved.type, it) : (inside(it) ?? []),
  );
  return args.length === node.args.length ? copy(node, { args }) : node;
}
