// One thing that both sides do, and the parts of a pipeline that can run by themselves.
import type { Query, Statement } from '#ir/source-tree';
import type { Step } from '../engines/engine.js';
import type { Reference } from '../reference.js';
import type { Seed } from './seeds.js';
import type { Unit } from './units.js';

export interface Action {
  /** The statement that answers for it. */
  readonly unit: Unit;
  /** `own` is the unit's work. The others are verify's: a table that it defines, or its seed rows. */
  readonly role: 'own' | 'definition' | 'seed';
  /** For the interpreter, with no view in it. Absent where no stored table changes. */
  readonly statement?: Statement;
  /** For the engine. With a `check`, the last is the query that gives the rows to compare. */
  readonly steps: readonly Step[];
  /** The keys of the tables and views that it needs or changes. */
  readonly touches: ReadonlySet<string>;
  readonly changes: readonly string[];
  readonly seeds: readonly Seed[];
  readonly check?: Check;
}

export interface Check {
  /** The key of the table or view that is compared. A plain query has none. */
  readonly key?: string;
  readonly reference: Reference;
  /** The reference reads the table as the statement has left it. */
  readonly readsAfter?: boolean;

  /** Over the seed tables: each gives rows where some part of the statement has work to do. */
  readonly goals: readonly Query[];
}

/** The action, and before it all that it builds on. */
export function sliceFor(last: Action, actions: readonly Action[]): Action[] {
  const needed = new Set(last.touches);
  const slice = [last];
  for (const action of actions.slice(0, actions.indexOf(last)).reverse()) {
    // The check of a view changes nothing, but tells whether its readers can be compared.
    if (![...action.changes, action.check?.key ?? ''].some((key) => needed.has(key))) continue;
    slice.push(action);
    for (const key of action.touches) needed.add(key);
  }
  return slice.reverse();
}

export function seedsOf(actions: readonly Action[]): Seed[] {
  return [...new Set(actions.flatMap(({ seeds }) => seeds))];
}
