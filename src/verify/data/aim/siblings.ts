// Rows beside another: the rest of its group or its partition, or a second match in a join.
import { cached } from '#interpret/value';
import type { Dice } from '../dice.js';
import { choiceKey, VARIES, type Place } from './draft.js';

/** Stands for new rows in every table. */
const EVERY_TABLE = -1;

/**
 * Which table can have a second row while the others keep theirs depends on keys and groupings. It
 * is learned by trying, and remembered for all the plans of a query.
 */
export class Experience {
  private readonly weights = new Map<string, Map<number, number>>();

  choose(path: string, tableCount: number, dice: Dice): number {
    const weights = cached(this.weights, path, () => new Map<number, number>());
    const options = Array.from({ length: tableCount + 1 }, (_, index) => index + EVERY_TABLE);
    const weightOf = (option: number): number =>
      cached(weights, option, () => (option <= 0 ? 1 : 1 / (tableCount - 1)));
    const total = options.reduce((sum, option) => sum + weightOf(option), 0);
    let left = (total * dice.between(0, 9999)) / 10_000;
    return options.find((option) => (left -= weightOf(option)) < 0) ?? EVERY_TABLE;
  }

  note(path: string, option: number, hasWorked: boolean): void {
    const weights = this.weights.get(path);
    const weight = weights?.get(option) ?? 1;
    weights?.set(option, hasWorked ? Math.min(2, weight * 4) : Math.max(0.01, weight / 6));
  }
}

/**
 * Where to make the nth row beside one that read these tables. It has a new row in one of them and
 * shares the others, so that joins do not multiply it, or else it has new rows in all.
 */
export function besides(
  owner: Place,
  sources: ReadonlySet<string>,
  nth: number,
  start = owner,
): { place: Place; key: string } {
  const { draft, path } = owner;
  const { dice, experience } = draft.setting;
  const key = choiceKey(owner, VARIES);
  const option = draft.choices.get(key, () => experience.choose(path, sources.size, dice));
  cached(draft.variations, key, () => ({ path, option, conditions: [] }));
  const variation = { source: [...sources][option], tag: `[${path}#${nth}]` };
  const variations = [...start.variations, variation];
  return { place: { ...start, variations, sources: new Set() }, key };
}
