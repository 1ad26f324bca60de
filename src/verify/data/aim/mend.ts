// Changes the cells on which an expression of the query would fail, as a cast does on the wrong text.
import type { Value } from '#interpret/index';
import { at, isList } from '#interpret/value';
import { BOOLEAN } from '#ir/types';
import type { Slot } from '../slot.js';
import { WEIGHT, type Draft } from './draft.js';
import type { Mover } from './moves.js';
import { solve } from './solve.js';
import { Applied, Cell, FAILS, isPresent, OverMembers, Padded, Test, type Term } from './terms.js';

const TRIES = 4;
const MOST_WORK = 2000;
const MOST_ELEMENTS = 12;

/** One way by which rows of one table get to the expression, whatever conditions are on that way. */
export class Mender {
  private constructor(
    readonly table: string,
    private readonly runs: Test,
    private readonly cells: ReadonlyMap<Slot, Cell>,
    /** The cells of other rows, which keep values that do no harm. */
    private readonly others: readonly Cell[],
    /** Which element of an array is read, for each explode on the way. */
    private readonly indexes: readonly Term[],
  ) {}

  /** One for each row that the draft's target reads. */
  static allFor(draft: Draft, mover: Mover): Mender[] {
    const [term] = draft.targets;
    if (term === undefined) return [];
    const read = readIfMatched(term);
    const runs = new Test('runs', term);
    const goals = [
      { term: runs, weight: WEIGHT.needed },
      { term: isPresent(term), weight: WEIGHT.wished },
    ];
    solve(goals, mover, mover.work + MOST_WORK);
    const indexes = read.flatMap((it) =>
      it instanceof Applied && it.name.startsWith('item') ? [at(it.args, 1)] : [],
    );
    return [...draft.tables].flatMap(([table, rows]) =>
      [...rows.values()].flatMap((row) => {
        const cells = new Map([...row].filter(([, cell]) => read.includes(cell)));
        const own = new Set(cells.values());
        const others = read.filter((it) => it instanceof Cell).filter((it) => !own.has(it));
        return cells.size > 0 ? [new Mender(table, runs, cells, others, indexes)] : [];
      }),
    );
  }

  /** The same for two that read the same columns. */
  get signature(): string {
    return JSON.stringify([this.table, ...Array.from(this.cells.keys(), ({ name }) => name)]);
  }

  /** Changes the row in place, as far as it finds a way. */
  mend(row: Value[], slots: readonly Slot[], mover: Mover): void {
    const { runs, cells, indexes } = this;
    let elements = 1;
    for (const [slot, cell] of cells) {
      const value = at(row, slots.indexOf(slot));
      cell.set(value);
      const isExploded = indexes.length > 0 && value !== null;
      if (isExploded) elements = Math.max(elements, isList(value) ? value.length : MOST_ELEMENTS);
    }
    mover.locked.clear();
    for (const cell of this.others) mover.locked.add(cell);
    for (let element = 0; element < Math.min(elements, MOST_ELEMENTS); element++) {
      for (const index of indexes) if (index instanceof Cell) index.set(element);
      for (let tries = 0; tries < TRIES && runs.operand.value === FAILS; tries++) mover.meet(runs);
    }
    for (const [slot, cell] of cells) row[slots.indexOf(slot)] = cell.value as Value;
  }
}

/** Assumes that each join on the way matches and each group has its rows. Gives what is then read. */
function readIfMatched(root: Term): Term[] {
  const read = new Set([root]);
  const assumeTrue = (term: Term): void =>
    term.assume(
      new Cell(
        BOOLEAN,
        () => true,
        () => false,
      ),
    );
  for (const term of read) {
    let { args } = term;
    if (term instanceof Padded) {
      assumeTrue(term.condition);
      args = [term.whenTrue];
    } else if (term instanceof OverMembers) {
      term.members.forEach((member) => assumeTrue(member.isPresent));
      args = term.members.flatMap(({ inputs }) => inputs);
    }
    for (const argument of args) read.add(argument);
  }
  return [...read];
}
