// Learns where a query fails on generated rows, and keeps later rows from failing there.
import type { Value } from '#interpret/index';
import { at, cached } from '#interpret/value';
import type { Query } from '#ir/source-tree';
import { nodesOf } from '#ir/traverse';
import type { Span } from '#text';
import type { Planner, Supply } from './aim/index.js';
import type { Mender } from './aim/mend.js';
import { Mover } from './aim/moves.js';
import type { Hints, Slot } from './slot.js';

/** Rows may get to an expression by many ways, as through a UNION. Each failure looks for more. */
const LOOKS = 6;
const MOST_FAILURES_AT_ONE_PLACE = 8;

export class Repairs {
  private readonly menders = new Map<string, Mender>();
  private readonly failures = new Map<string, number>();

  constructor(
    private readonly query: Query,
    private readonly planner: Planner,
    private readonly slots: ReadonlyMap<string, readonly Slot[]>,
  ) {}

  get isNeeded(): boolean {
    return this.menders.size > 0;
  }

  learn({ start, end }: Span, supply: Supply): void {
    const place = `${start}-${end}`;
    const count = this.failures.get(place) ?? 0;
    if (count >= MOST_FAILURES_AT_ONE_PLACE) return;
    this.failures.set(place, count + 1);
    const suspects = nodesOf(this.query, 'call', 'cast', 'aggregate', 'window').filter(
      ({ span }) => span.start === start && span.end === end,
    );
    suspects.slice(0, LOOKS).forEach((suspect, nth) => {
      for (let look = 0; look < (count === 0 ? 1 : LOOKS); look++) {
        for (const mender of this.planner.mendersFor(suspect, supply)) {
          this.menders.set(`${place} ${nth} ${mender.signature}`, mender);
        }
      }
    });
  }

  /** Changes the rows in place. Text that is replaced is replaced in the columns that it joins, too. */
  apply(tables: ReadonlyMap<string, Value[][]>, { dice, sample }: Supply): void {
    const mover = new Mover(dice, sample);
    const replaced = new Map<Hints, Map<Value, Value>>();
    const follow = (row: Value[], slots: readonly Slot[]): void =>
      slots.forEach(({ hints }, position) => {
        const value = at(row, position);
        row[position] = replaced.get(hints)?.get(value) ?? value;
      });
    for (const mender of this.menders.values()) {
      const slots = this.slots.get(mender.table) ?? [];
      for (const row of tables.get(mender.table) ?? []) {
        follow(row, slots);
        const before = [...row];
        mender.mend(row, slots, mover);
        slots.forEach(({ hints }, position) => {
          const [old, now] = [at(before, position), at(row, position)];
          if (typeof old !== 'string' || old === now) return;
          cached(replaced, hints, () => new Map<Value, Value>()).set(old, now);
        });
      }
    }
    for (const [key, rows] of tables)
      for (const row of rows) follow(row, this.slots.get(key) ?? []);
  }
}
