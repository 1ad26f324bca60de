import { seededRandom } from '#interpret/random';
import { at } from '#interpret/value';

/** Seeded choices. */
export class Dice {
  private readonly next: () => number;

  constructor(seed: number) {
    // Seeds that are close together would otherwise give the same numbers, a few steps apart.
    this.next = seededRandom(seededRandom(seed)() * 2 ** 32);
  }

  /** A whole number from `low` to `high`, both included. */
  between(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** One of the items, of which there must be some. */
  pick<T>(items: readonly T[]): T {
    return at(items, this.between(0, items.length - 1));
  }

  shuffled<T>(items: readonly T[]): T[] {
    const keyed = items.map((item) => ({ item, key: this.next() }));
    return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
  }
}
