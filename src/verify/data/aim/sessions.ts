// A second row at the end of a session, which shows how long its gap is.
import { at } from '#interpret/value';
import type { TimeWindow } from '#ir/source-tree';
import { within } from './draft.js';
import { termOf, type Scope } from './expressions.js';
import { relationRow } from './relations.js';
import { besides } from './siblings.js';
import { allAlike, Comparison, JustBeside, type Order, type Term } from './terms.js';

const TURNS: readonly Order[] = [0, 1, -1];

/** `end` is where the session of the row in `own` ends, and `sources` are the tables behind that row. */
export function addRowAtEnd(
  { input, time, shape }: TimeWindow,
  own: Scope,
  sources: ReadonlySet<string>,
  end: Term,
): void {
  if (shape.kind !== 'session') return;
  const { draft } = own.place;
  const place = besides(within(own.place, 'next'), sources, 1, own.place).place;
  const row = relationRow(input, place);
  const next = { place, column: row.column };
  const keysOf = (scope: Scope): Term[] => shape.partitionBy.map((key) => termOf(key, scope));
  const order = at(TURNS, draft.setting.turn % TURNS.length);
  const start = termOf(time, next);
  draft.add('aimed', [
    ...row.conditions,
    ...(shape.filter ? [termOf(shape.filter, next)] : []),
    ...allAlike(keysOf(next), keysOf(own)),
    new Comparison(start, [order], end),
    ...(order === 0 ? [] : [new JustBeside(start, order, end)]),
  ]);
}
