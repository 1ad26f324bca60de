// One comparison: the source and its translation over the same tables.
import type { Table, TiedNode } from '#interpret/index';
import { at } from '#interpret/value';
import { Comparer, type Result, type Row } from '#tables/compare';
import { leniencyOf, type Leniencies } from '#tables/readings';
import type { Diagnostic } from '#text';
import { readCell } from './cells.js';
import { QueryError, type EngineResult } from './engines/engine.js';
import { SourceFailure, type Answer, type Reference } from './reference.js';
import { rowsOf, splitStructs, type Dataset } from './rows.js';
import { requireUsualYears } from './years.js';

export interface Difference {
  readonly kind: 'differs';
  readonly expected: Result;
  readonly actual: readonly Row[];
}

export type Verdict =
  /** The engine gave a result that the source may give. */
  | { readonly kind: 'agrees' }
  /** There are too many such results to try. The columns that they share agree, if there are any. */
  | { readonly kind: 'open'; readonly comparedColumns: number }
  | { readonly kind: 'source-fails'; readonly diagnostic: Diagnostic }
  | { readonly kind: 'engine-fails'; readonly error: QueryError }
  | { readonly kind: 'other-columns' }
  | Difference;

/** How many results of the source are tried before the engine's is said to be none of them. */
interface Effort {
  readonly ways: number;
  readonly samples: number;
}

export const QUICK: Effort = { ways: 150, samples: 8 };
export const THOROUGH: Effort = { ways: 6000, samples: 300 };

/** An engine that returns this many more rows than it should has made its point. */
const SURPLUS_ROWS = 1000;

/** Up to this many nodes with ties are tried one by one. */
const FEW_TIES = 4;

export type Runner = (data: Dataset, maxRows: number) => Promise<EngineResult>;

const STRICT = new Comparer({});

export class Trial {
  readonly comparer: Comparer;

  constructor(
    readonly reference: Reference,
    private readonly run: Runner,
    private readonly leniency: Leniencies,
  ) {
    this.comparer = new Comparer(leniency);
  }

  async judge(data: Dataset, effort: Effort, given?: Answer): Promise<Verdict> {
    try {
      const answer = given ?? this.reference.answer(data);
      const returned = await this.run(data, 2 * answer.table.rowCount + SURPLUS_ROWS).catch(
        (error: unknown) => {
          if (!(error instanceof QueryError)) throw error;
          // In another order, the source might have failed too.
          if (answer.ways > 1) Array.from(this.reference.someAnswers(data, effort.samples));
          this.reference.tryEveryCell(data);
          return error;
        },
      );
      if (returned instanceof QueryError) return { kind: 'engine-fails', error: returned };
      const verdict = this.compare(data, answer, returned, effort);
      if (verdict.kind !== 'differs') return verdict;
      requireUsualYears(answer.table, this.reference.query.span);
      // With ties, another order of the rows is another way of breaking them, and shows nothing.
      const dependsOnRounding =
        answer.ways === 1 &&
        anyDiffers(this.reference.inOtherRowOrders(data), answer, this.comparer);
      return dependsOnRounding ? { kind: 'open', comparedColumns: 0 } : verdict;
    } catch (error) {
      if (!(error instanceof SourceFailure)) throw error;
      return { kind: 'source-fails', diagnostic: error.diagnostic };
    }
  }

  /** Whether the source has any choice on this data, on which it must not fail. */
  isOpen(data: Dataset): boolean {
    return this.reference.volatile !== undefined || this.reference.answer(data).ways > 1;
  }

  /**
   * Up to `most` of the nodes whose ties change the result if they are broken in other ways. Many
   * nodes are tried in halves, since each try runs all of them.
   */
  tiesThatMatter(
    nodes: readonly TiedNode[],
    most: number,
    data: Dataset,
    answer: Answer,
  ): TiedNode[] {
    const matter = (some: readonly TiedNode[]): boolean =>
      anyDiffers(this.reference.someAnswers(data, 3, new Set(some)), answer, this.comparer);
    if (nodes.length <= FEW_TIES) return nodes.filter((node) => matter([node])).slice(0, most);
    if (!matter(nodes)) return [];
    const half = Math.ceil(nodes.length / 2);
    const first = this.tiesThatMatter(nodes.slice(0, half), most, data, answer);
    if (first.length >= most) return first;
    return [...first, ...this.tiesThatMatter(nodes.slice(half), most - first.length, data, answer)];
  }

  private compare(data: Dataset, answer: Answer, returned: EngineResult, effort: Effort): Verdict {
    const { reference, comparer } = this;
    const width = returned.columns.length;
    const expected = resultOf(answer, width);
    if (expected.columns.length !== width) return { kind: 'other-columns' };
    const actual = returned.rows.map((row) =>
      row.map((cell, column) =>
        readCell(cell, at(expected.columns, column).type, leniencyOf(this.leniency, column)),
      ),
    );
    // With random numbers, the same rows may be luck.
    const isRandom = reference.volatile !== undefined;
    const isSame = comparer.same(expected, actual);
    if (isSame && !isRandom) return { kind: 'agrees' };
    const difference: Difference = { kind: 'differs', expected, actual };

    if (!isRandom && answer.ways <= effort.ways) {
      let tried = 0;
      for (const other of answer.ways === 1 ? [] : reference.everyAnswer(data)) {
        if (comparer.same(resultOf(other, width), actual)) return { kind: 'agrees' };
        if (++tried > 2 * effort.ways) break;
      }
      if (tried <= 2 * effort.ways) return difference;
    }

    const samples = Array.from(reference.someAnswers(data, effort.samples), (other) =>
      resultOf(other, width),
    );
    if (samples.every((sample) => comparer.same(expected, sample.rows))) {
      return isSame ? { kind: 'agrees' } : difference;
    }
    if (!isRandom && samples.some((it) => comparer.same(it, actual))) return { kind: 'agrees' };
    const shared = comparer.sharedColumns(expected, samples);
    if (shared === undefined) return { kind: 'open', comparedColumns: 0 };
    if (!comparer.same(expected, actual, shared)) return difference;
    return { kind: 'open', comparedColumns: shared.length };
  }
}

/** Whether any of the others has other rows than the answer, or fails. */
export function anyDiffers(others: Iterable<Answer>, answer: Answer, comparer = STRICT): boolean {
  const expected = resultOf(answer);
  try {
    for (const { table } of others) if (!comparer.same(expected, rowsOf(table))) return true;
    return false;
  } catch (error) {
    if (error instanceof SourceFailure) return true;
    throw error;
  }
}

/** A struct may come back as one column or as its fields: `width` says which. */
export function shaped(table: Table, width?: number): Table {
  if (width === undefined || table.columns.length === width) return table;
  const split = splitStructs(table);
  return split.columns.length === width ? split : table;
}

export function resultOf({ table, runs }: Answer, width?: number): Result {
  const whole = shaped(table, width);
  return { columns: whole.columns, rows: rowsOf(whole), runs };
}
