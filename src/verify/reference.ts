// The results that the source query may give. There are several where it leaves an order open.
import { isVolatileCall } from '#interpret/dependencies';
import { Database, type Table, type TieBreaker, type TiedNode } from '#interpret/index';
import { literal } from '#ir/build';
import type { Call, Query } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import { nodesOf, transformKinds } from '#ir/traverse';
import { DiagnosticError, type Diagnostic } from '#text';
import { Dice } from './data/dice.js';
import { countRows, type Dataset } from './rows.js';

export interface Answer {
  readonly table: Table;
  /** Where ORDER BY fixes the order of the result: the lengths of its runs of peers. */
  readonly runs?: readonly number[];
  /** The number of ways in which the ties that it met could have been broken. */
  readonly ways: number;
  readonly tiedNodes: ReadonlySet<TiedNode>;
}

/** The source query fails on this data. */
export class SourceFailure extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

type Chooser = (count: number, tied: TiedNode) => number;

/** Small tables must not be blown up into results that take long to compare. */
const MAX_ROWS_OF_SMALL_TABLES = 20_000;
const SMALL_TABLES = 1000;

export class Reference {
  /** The first call that gives another value each time, such as `rand()`. */
  readonly volatile: Call | undefined;

  constructor(
    readonly query: Query,
    private readonly now: bigint,
    /** False where the rows go into a table, which keeps no order. */
    private readonly keepsOrder: boolean,
    /** The session's. The query needs none, but the data worth trying depends on it. */
    readonly zone: Zone = 0,
  ) {
    this.volatile = nodesOf(query, 'call').find(isVolatileCall);
  }

  withQuery(query: Query): Reference {
    return new Reference(query, this.now, this.keepsOrder, this.zone);
  }

  /** By default, ties keep the order of the input. Throws a `SourceFailure`. */
  answer(data: Dataset, choose: Chooser = () => 0, seed = 0): Answer {
    const { query, now } = this;
    const tiedNodes = new Set<TiedNode>();
    let runs: readonly number[] | undefined;
    let ways = 1;
    const ties: TieBreaker = {
      choose(count, tied) {
        ways *= count;
        tiedNodes.add(tied);
        return choose(count, tied);
      },
      sorted: (sorted, lengths) => {
        if (sorted === query && this.keepsOrder) runs = lengths;
      },
    };
    const maxRows = countRows(data) < SMALL_TABLES ? MAX_ROWS_OF_SMALL_TABLES : undefined;
    const database = new Database({ now, seed, maxRows, ties });
    for (const [key, table] of data) database.addTable(key, table);
    try {
      const table = database.execute({ kind: 'query', query, span: query.span }) as Table;
      return { table, runs, ways, tiedNodes };
    } catch (error) {
      throw error instanceof DiagnosticError ? new SourceFailure(error.diagnostic) : error;
    }
  }

  /** Every way of breaking the ties, one after another. */
  *everyAnswer(data: Dataset): Generator<Answer> {
    // An odometer, whose later wheels depend on where the earlier ones stand.
    const wheels: { choice: number; count: number }[] = [];
    do {
      let depth = 0;
      yield this.answer(data, (count) => (wheels[depth++] ??= { choice: 0, count }).choice);
      let last = wheels.at(-1);
      while (last !== undefined && ++last.choice === last.count) {
        wheels.pop();
        last = wheels.at(-1);
      }
    } while (wheels.length > 0);
  }

  /** Some ways of breaking the ties, or those of one node, and of drawing random numbers. */
  *someAnswers(data: Dataset, count: number, only?: TiedNode): Generator<Answer> {
    const isOpen = (tied: TiedNode): boolean => only === undefined || tied === only;
    yield this.answer(data, (ways, tied) => (isOpen(tied) ? ways - 1 : 0));
    for (let seed = 1; seed < count; seed++) {
      const dice = new Dice(seed);
      const choose: Chooser = (ways, tied) => (isOpen(tied) ? dice.between(0, ways - 1) : 0);
      yield this.answer(data, choose, only ? 0 : seed);
    }
    if (this.volatile === undefined || only !== undefined) return;
    // A few draws would not show that `rand() < 0.001` can be true.
    for (const extreme of [0, 1 - 2 ** -40]) {
      const query = transformKinds(this.query, {
        call: (call) => (call.name === 'random' ? literal(extreme, call.type) : call),
      });
      yield this.withQuery(query).answer(data);
    }
  }
}
