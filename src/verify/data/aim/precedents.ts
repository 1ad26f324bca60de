// Plans that worked. Where nested groups make a query hard to get through, changing one of these
// for a new target takes far less than finding the way again.
import type { Value } from '#interpret/index';
import type { Dice } from '../dice.js';
import type { Slot } from '../slot.js';
import type { Draft, Precedent } from './draft.js';
import type { Cell } from './terms.js';

const MOST_KEPT = 4;

export class Precedents {
  /** The smallest, in which every row matters. */
  private kept: { precedent: Precedent; size: number }[] = [];

  note({ tables, choices, termCount }: Draft): void {
    const rows = new Map(
      Array.from(tables, ([table, cells]) => [
        table,
        new Map(Array.from(cells, ([identity, row]) => [identity, valuesOf(row)])),
      ]),
    );
    this.kept = [{ precedent: { rows, groups: choices.ofGroups }, size: termCount }, ...this.kept]
      .sort((a, b) => a.size - b.size)
      .slice(0, MOST_KEPT);
  }

  pick(dice: Dice): Precedent | undefined {
    const { kept } = this;
    return kept.length > 0 ? dice.pick(kept).precedent : undefined;
  }
}

export function valuesOf(row: ReadonlyMap<Slot, Cell>): Map<Slot, Value> {
  return new Map(Array.from(row, ([slot, cell]) => [slot, cell.value as Value]));
}
