// Keeps the rows of a draft from sharing a key.
import { at } from '#interpret/value';
import type { Slot } from '../slot.js';
import { type Draft } from './draft.js';
import { all, allAlike, blaming, not, some, type Term } from './terms.js';

/** By table: each set of columns in which no two rows are the same. */
export type Keys = ReadonlyMap<string, readonly (readonly Slot[])[]>;

/** A row is compared with this many before it. The cells of further ones are drawn to differ. */
const MOST_COMPARED = 6;

/**
 * Two rows with one key must be alike in all else, and then count as one. That will not do for a row
 * that was made to be one more.
 */
export function keepKeys(draft: Draft, keys: Keys): void {
  const choices = [...draft.variations.keys()];
  for (const [table, byIdentity] of draft.tables) {
    const rows = [...byIdentity.values()];
    const read = [...new Set(rows.flatMap((row) => [...row.keys()]))];
    const sameIn = (slots: readonly Slot[], ...pair: [number, number]): Term => {
      const [first = [], second = []] = pair.map((row) =>
        slots.map((slot) => draft.cell(at(rows, row), slot)),
      );
      return all(allAlike(first, second));
    };
    for (const key of keys.get(table) ?? []) {
      for (let row = 1; row < rows.length; row++) {
        for (let other = Math.max(0, row - MOST_COMPARED); other < row; other++) {
          const differ = not(sameIn(key, row, other));
          const [one, two] = [row, other].map((it) => draft.origins.get(at(rows, it)));
          const areTwo = one?.path === two?.path && (one?.isAllThatVaries || two?.isAllThatVaries);
          const goal = areTwo ? differ : some([differ, sameIn(read, row, other)]);
          draft.add('needed', [blaming(goal, ...choices)]);
        }
      }
    }
  }
}
