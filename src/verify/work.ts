// How much searching one statement gets. It is counted in nodes that the interpreter runs, and not
// in seconds, so that a seed gives the same result on any machine.
import type { Table } from '#interpret/index';
import { sizeOf } from '#ir/facts';
import type { Statement } from '#ir/source-tree';
import { partsOf } from '#ir/statement-parts';
import { nodesOf } from '#ir/traverse';

export const USUAL_ROUNDS = 80;

/** What a run costs before it has met any node. */
const OVERHEAD = 30;
/** A window call sorts and frames the rows, which costs as much as this many other nodes. */
const WINDOW = 25;
/** With this many rows, a run costs twice what it does on none. */
const DOUBLING_ROWS = 60;
/** One step of the planner of rows costs as much as this many nodes. */
const PLANNING_STEP = 3;
const BUDGET = { least: 270_000, forEachNode: 300, most: 1_500_000 };
/** A search that keeps succeeding may take this many budgets. */
const MOST_PROLONGED = 3;
/** Past this size, a statement gets fewer rounds unless a number is asked for. */
const LARGE = 400;
const FEWEST_ROUNDS = 16;
/** Unless a number of rounds is asked for, they end once this many values have been computed. */
export const MOST_VALUES = 1_500_000;

/** A run that makes more rows than this costs more than the size of its tables says. */
const MANY_ROWS = 1000;

export class Work {
  /** How many datasets are compared at least, and at most. The user's own number is both. */
  readonly rounds: number;
  readonly mostRounds: number;
  readonly budget: number;
  spent = 0;
  private readonly size: number;
  private valuesLeft: number;
  private limit: number;

  constructor(statement: Statement, rounds: number | undefined) {
    this.size = partsOf(statement).reduce(
      (sum, part) => sum + sizeOf(part) + WINDOW * nodesOf(part, 'window').length,
      OVERHEAD,
    );
    const affordable = Math.round((USUAL_ROUNDS * LARGE) / this.size);
    this.rounds = rounds ?? Math.max(FEWEST_ROUNDS, Math.min(USUAL_ROUNDS, affordable));
    this.mostRounds = rounds ?? 3 * this.rounds;
    this.valuesLeft = rounds === undefined ? MOST_VALUES : Infinity;
    const usual = Math.min(BUDGET.least + BUDGET.forEachNode * this.size, BUDGET.most);
    this.limit = this.budget = (usual * (rounds ?? USUAL_ROUNDS)) / USUAL_ROUNDS;
  }

  get isSpent(): boolean {
    return this.spent >= this.limit;
  }

  /** Whether the datasets so far have been so large that there are to be no more. */
  get isFull(): boolean {
    return this.valuesLeft <= 0;
  }

  /** For the rows that the source produced on the way to a result. */
  countProduced(rows: number): void {
    this.valuesLeft -= rows;
    if (rows > MANY_ROWS) this.spend(rows);
  }

  countCompared({ rowCount, columns }: Table): void {
    this.valuesLeft -= rowCount * columns.length;
  }

  runsLeft(rows: number): number {
    return Math.max(0, (this.limit - this.spent) / this.costOf(rows));
  }

  spend(rows: number, runs = 1): void {
    this.spent += runs * this.costOf(rows);
  }

  spendOnPlanning(steps: number): void {
    this.spent += steps * PLANNING_STEP;
  }

  /** Makes sure that this share of the whole is left, for a step that must not go without. */
  reserve(share: number): void {
    this.limit = Math.max(this.limit, this.spent + share * this.budget);
  }

  /** Gives a search that is still finding things this share more, up to a bound. */
  prolong(share: number): void {
    const wanted = Math.min(this.spent + share * this.budget, this.budget * MOST_PROLONGED);
    this.limit = Math.max(this.limit, wanted);
  }

  private costOf(rows: number): number {
    return this.size * (1 + rows / DOUBLING_ROWS);
  }
}
