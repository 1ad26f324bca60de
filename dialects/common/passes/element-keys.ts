import { namedRelations } from '#ir/inspect';
import type { Column, Select, Unnest } from '#ir/target-tree';
import { sidesOfUsing, withoutUsing } from '#rewrite/clauses/using';
import type { Pass } from '#target';
import { nodePass } from './forms.js';

/** Whether the target reads an exploded value by more than its name, as by a cast or a field. */
type IsComputed = (column: Column, unnest: Unnest) => boolean;

/** A position always counts as computed, since targets number their rows from 1. */
export function elementKeys(isComputed: IsComputed = () => false): Pass {
  const computedOf = (unnest: Unnest): Column[] =>
    unnest.columns.filter(
      (it, at) => (at === 0 && unnest.firstPosition === 0) || isComputed(it, unnest),
    );
  const joinsByElement = ({ from }: Select): boolean => {
    if (from?.kind !== 'join') return false;
    const keys = sidesOfUsing(from.steps);
    return namedRelations(from).some(
      (it) => it.kind === 'unnest' && computedOf(it).some((column) => keys.includes(column)),
    );
  };
  return nodePass({
    name: 'element-keys',
    summary:
      'Writes a USING join with ON where a key is an exploded value or position that the target gives in another form.',
    occursIn: { select: joinsByElement },
    change: (select) => withoutUsing(select, () => true),
  });
}
