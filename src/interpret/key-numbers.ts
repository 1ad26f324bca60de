import { kept, reserve } from './memory.js';
import type { Vector } from './rows.js';
import { at, intAt, keyOf, type Key } from './value.js';

const BITS = new Float64Array(1);
const HALVES = new Int32Array(BITS.buffer);

const NO_SLOTS = new Float64Array(0);
/** V8 makes a typed array of up to 64 bytes several times as fast as a larger one. */
const FEWEST_SLOTS = 8;

function hashOf(key: number): number {
  // Adding zero gives -0 the bits of 0.
  BITS[0] = key + 0;
  const hash = Math.imul(intAt(HALVES, 0) ^ Math.imul(intAt(HALVES, 1), 0x9e3779b1), 0x85ebca6b);
  return Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
}

/**
 * Numbers keys from 0, in the order in which they are first seen. A Map is several times slower on
 * timestamps and other large numbers, so numbers have a hash table of their own.
 */
export class KeyNumbers {
  count = 0;
  private readonly others = new Map<Key, number>();
  /** Each slot is a key, then its number plus one. The second is zero in an empty slot. */
  private slots = NO_SLOTS;

  /** For a key not seen before, this is a new number if `adds`, and otherwise -1. */
  numberOf(key: Key, adds: boolean): number {
    if (typeof key !== 'number' || Number.isNaN(key)) {
      let number = this.others.get(key);
      if (number === undefined && adds) this.others.set(kept(key), (number = this.count++));
      return number ?? -1;
    }
    if (4 * this.count >= this.slots.length) this.grow();
    const slot = this.slotFor(key);
    if (this.slots[slot + 1] === 0 && adds) {
      this.slots[slot] = key;
      this.slots[slot + 1] = ++this.count;
    }
    return (this.slots[slot + 1] as number) - 1;
  }

  private slotFor(key: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    // The high bits of the hash are the best mixed.
    let slot = (hashOf(key) >>> Math.clz32(mask)) & mask;
    while (slots[slot + 1] !== 0 && slots[slot] !== key) slot = (slot + 2) & mask;
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    reserve(2 * old.byteLength);
    this.slots = new Float64Array(Math.max(FEWEST_SLOTS, 2 * old.length));
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      const to = this.slotFor(old[from] as number);
      this.slots[to] = old[from] as number;
      this.slots[to + 1] = old[from + 1] as number;
    }
  }
}

/** Above any count of keys, yet small enough that two such numbers fit in one double. */
const PAIR_BASE = 2 ** 26;

/** The same for keys of several columns. It numbers each column's value, then each longer prefix. */
export class TupleNumbers {
  private readonly columns: readonly { values: KeyNumbers; prefixes: KeyNumbers }[];

  constructor(width: number) {
    this.columns = Array.from({ length: width }, () => {
      return { values: new KeyNumbers(), prefixes: new KeyNumbers() };
    });
  }

  /** With no columns, every row has the one empty key. */
  get count(): number {
    const last = this.columns.at(-1);
    return last === undefined ? 1 : Math.max(last.values.count, last.prefixes.count);
  }

  numberOf(vectors: readonly Vector[], row: number, adds: boolean): number {
    let number = 0;
    for (let index = 0; index < vectors.length && number >= 0; index++) {
      const { values, prefixes } = at(this.columns, index);
      const own = values.numberOf(keyOf(at(vectors, index)(row)), adds);
      number = index === 0 || own < 0 ? own : prefixes.numberOf(number * PAIR_BASE + own, adds);
    }
    return number;
  }
}
