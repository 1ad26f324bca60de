// The tables that only a translation has, and the statements that fill them.
import { append } from '#ir/lists';
import type { Act } from './align.js';

/** What one statement of the translation does to which tables. */
export interface Access {
  readonly index: number;
  /** Absent from a query. */
  readonly act?: Act;
  /** Each is the key of a table of the source, or else a name that starts with `OWN`. */
  readonly writes: readonly string[];
  readonly reads: readonly string[];
}

/** Marks a table that only the translation has. No key starts with it. */
export const OWN = ' ';

export function isOwn(table: string): boolean {
  return table.startsWith(OWN);
}

/** Gives a function that adds to some statements all that their own tables need, back to where each was created. */
export function stagingIn<T extends Access>(script: readonly T[]): (start: readonly T[]) => T[] {
  const writers = new Map<string, T[]>();
  for (const statement of script.filter(({ act }) => act !== undefined)) {
    for (const table of statement.writes) append(writers, table, statement);
  }
  return (start) => {
    const needed = new Set(start);
    // A set is also iterated over what is added on the way.
    for (const { index, reads, writes, act } of needed) {
      for (const table of [...reads, ...(creates(act) ? [] : writes)].filter(isOwn)) {
        const earlier = (writers.get(table) ?? []).filter((it) => it.index < index);
        const created = earlier.findLastIndex(
          (it) => creates(it.act) || (it.act === 'rename' && it.writes[1] === table),
        );
        for (const it of created < 0 ? [] : earlier.slice(created)) {
          if (it.writes.every(isOwn)) needed.add(it);
        }
      }
    }
    return [...needed].sort((a, b) => a.index - b.index);
  };
}

function creates(act: Act | undefined): boolean {
  return act === 'create' || act === 'replace' || act === 'declare';
}
