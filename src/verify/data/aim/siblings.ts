// Rows beside another: the rest of its group or its partition, or a second match in a join.
import { at } from '#interpret/value';
import { choiceKey, type Place } from './draft.js';

/**
 * Where to make the nth row beside one that read these tables. New rows in every table would
 * multiply in its joins and spoil counts, so it mostly has a new row in one table only.
 */
export function besides(
  owner: Place,
  sources: ReadonlySet<string>,
  nth: number,
  start = owner,
): { place: Place; key: string } {
  const { draft } = owner;
  const { dice } = draft.setting;
  const key = choiceKey(owner, 'varies');
  const paths = [...sources];
  const choice = draft.choices.get(key, () => {
    if (dice.chance(0.5)) return 0;
    return dice.between(0, paths.length);
  });
  draft.variationChoices.push(key);
  const source = choice < paths.length ? at(paths, choice) : undefined;
  const variation = { source, tag: `[${owner.path}#${nth}]` };
  const variations = [...start.variations, variation];
  return { place: { ...start, variations, sources: new Set() }, key };
}
