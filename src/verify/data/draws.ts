// Values for planned rows, drawn one cell at a time.
import type { Value } from '#interpret/index';
import { at, cached, keyOf, type Key, type List } from '#interpret/value';
import type { SqlType } from '#ir/types';
import type { Dice } from './dice.js';
import { Hints, type Slot } from './slot.js';
import type { Values } from './values.js';

const NO_HINTS = new Hints();
const TRIES_FOR_A_NEW_VALUE = 4;

export class Draws {
  private count = 0;
  private readonly drawn = new Map<Hints, { count: number; seen: Set<Key> }>();

  constructor(
    private readonly values: Values,
    readonly dice: Dice,
  ) {}

  /** Mostly a value that no related column has had, so that rows meet only where they are made to. */
  readonly draw = (slot: Slot): Value => {
    const state = cached(this.drawn, slot.hints, () => ({ count: 0, seen: new Set<Key>() }));
    const tries = TRIES_FOR_A_NEW_VALUE * (slot.isKey ? 5 : 1);
    let value = this.values.nth(slot, state.count++);
    for (let nth = 1; nth < tries && state.seen.has(keyOf(value)); nth++) {
      value = this.values.nth(slot, state.count++);
    }
    if (slot.isKey && state.seen.has(keyOf(value))) value = numbered(value, slot, state.count);
    state.seen.add(keyOf(value));
    return value;
  };

  readonly sample = (type: SqlType): Value =>
    this.values.nth({ type, hints: NO_HINTS, counts: true }, this.count++ % 64);

  /** A whole row, with any values where the plan has none. */
  completed(planned: ReadonlyMap<Slot, Value>, slots: readonly Slot[]): List {
    return slots.map((slot) =>
      planned.has(slot) ? (planned.get(slot) as Value) : this.any(slot, 0.1),
    );
  }

  /** The row with a new key, and mostly with one other cell changed. */
  nearCopy(row: List, slots: readonly Slot[]): List {
    const changed = this.dice.between(-1, slots.length - 1);
    return slots.map((slot, position) =>
      slot.isKey || position === changed ? this.any(slot, 0.4) : at(row, position),
    );
  }

  private any(slot: Slot, nullRate: number): Value {
    const mayBeNull = slot.nullable && !slot.failsOnNull && !slot.isKey;
    return mayBeNull && this.dice.chance(nullRate) ? null : this.draw(slot);
  }
}

/** A large group needs more keys than the usual values hold. */
function numbered(value: Value, { type, disguise }: Slot, serial: number): Value {
  if (disguise !== undefined) return value;
  if (type.kind === 'integer' && type.bits >= 32) return 1000 + serial;
  return type.kind === 'string' ? `k${serial}` : value;
}
