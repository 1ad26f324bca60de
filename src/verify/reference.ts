// The results that a statement of the source may give. There are several where it leaves an order open.
import { isVolatileCall } from '#interpret/dependencies';
import { Database, type Table, type TieBreaker, type TiedNode } from '#interpret/index';
import { literal } from '#ir/build';
import type { Call, Query, Statement } from '#ir/source-tree';
import { partsOf, transformStatement } from '#ir/statement-parts';
import type { Zone } from '#ir/time-zone';
import { nodesOf, type Node } from '#ir/traverse';
import { DiagnosticError, type Diagnostic } from '#text';
import { Dice } from './data/dice.js';
import { countRows, rowsOf, tableOf, type Dataset } from './rows.js';
import { conditionQueries, wholeQuery, type ConditionQuery } from './writes/conditions.js';
import { tableAfter } from './writes/table-after.js';
import { isWriteStatement, type Write } from './writes/write.js';

export interface Answer {
  /** The rows of a query, or the whole table after a write. */
  readonly table: Table;
  /** Where ORDER BY fixes the order of the result: the lengths of its runs of peers. */
  readonly runs?: readonly number[];
  /** The number of ways in which the ties that it met could have been broken. */
  readonly ways: number;
  readonly tiedNodes: ReadonlySet<TiedNode>;
  /** The most rows that a join, a window or a generator produced on the way. */
  readonly mostRows: number;
  /** For a write: whether rows got past its conditions. */
  readonly exercises?: () => boolean;
}

/** The source query fails on this data. */
export class SourceFailure extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

type Chooser = (count: number, tied: TiedNode) => number;

/**
 * Small tables must not be blown up into results that take long to compare. The later limits are
 * for statements that make many rows of few, as a window of a day that slides by the second does.
 */
export const ROW_LIMITS = [20_000, 200_000, 1_000_000] as const;
const SMALL_TABLES = 1000;

const ROW_ORDERS = 12;
/** These pick one of their values, and round nothing. */
const KEEPS_VALUES = new Set(['min', 'max', 'minBy', 'maxBy', 'first', 'last']);

export class Reference {
  /** The first call that gives another value each time, such as `rand()`. */
  readonly volatile: Call | undefined;
  readonly statement: Statement;
  /** Absent for a query, and for a statement of which only the query's rows are compared. */
  readonly write: Write | undefined;
  /** For a write, one query that holds all of its tables and expressions. It is not to be run. */
  readonly query: Query;
  /** One of `ROW_LIMITS`. Changed forms of the statement start with the same. */
  rowLimit: number = ROW_LIMITS[0];

  constructor(
    subject: Query | Write,
    readonly now: bigint,
    /** False where the rows go into a table, which keeps no order. */
    readonly keepsOrder: boolean,
    /** The session's. The query needs none, but the data worth trying depends on it. */
    readonly zone: Zone = 0,
  ) {
    if ('statement' in subject) {
      [this.statement, this.write, this.query] = [subject.statement, subject, wholeQuery(subject)];
    } else {
      this.statement = { kind: 'query', query: subject, span: subject.span };
      this.query = subject;
    }
    const defaults = this.write?.columns.flatMap((it) => it.default ?? []) ?? [];
    const calls = [...partsOf(this.statement), ...defaults].flatMap((part) =>
      nodesOf(part, 'call'),
    );
    this.volatile = calls.find(isVolatileCall);
  }

  /** The queries to aim data at: the query itself, or one for each thing that a write does. */
  get conditions(): readonly ConditionQuery[] {
    const { write, query } = this;
    return write ? conditionQueries(write) : [{ query, span: query.span }];
  }

  withQuery(query: Query): Reference {
    return this.remade(query);
  }

  /** For a changed form of `statement`, which must write the same table if it writes any. */
  withStatement(statement: Statement): Reference {
    if (statement.kind === 'query') return this.withQuery(statement.query);
    if (!this.write || !isWriteStatement(statement)) throw new TypeError('Not a form of it.');
    return this.remade({ ...this.write, statement });
  }

  private remade(subject: Query | Write): Reference {
    const other = new Reference(subject, this.now, this.keepsOrder, this.zone);
    other.rowLimit = this.rowLimit;
    return other;
  }

  /** By default, ties keep the order of the input. Throws a `SourceFailure`. */
  answer(data: Dataset, choose: Chooser = () => 0, seed = 0, isEager = false): Answer {
    const { query, write, now } = this;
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
    let mostRows = 0;
    const onRowCount = (count: number): void => void (mostRows = Math.max(mostRows, count));
    const maxRows = countRows(data) < SMALL_TABLES ? this.rowLimit : undefined;
    const settings = { now, seed, maxRows, onRowCount, ties, isEager };
    try {
      if (write) return { ...tableAfter(write, data, settings), ways, tiedNodes, mostRows };
      const database = new Database(settings);
      for (const [key, table] of data) database.addTable(key, table);
      const table = database.execute(this.statement) as Table;
      return { table, runs, ways, tiedNodes, mostRows };
    } catch (error) {
      throw error instanceof DiagnosticError ? new SourceFailure(error.diagnostic) : error;
    }
  }

  /** Throws a `SourceFailure` if it fails on a row that is dropped later, as its engine then may. */
  tryEveryCell(data: Dataset): void {
    this.answer(data, undefined, 0, true);
  }

  /**
   * The results on the same rows in other orders, if there is an aggregate of floats. Its rounding
   * error depends on the order, and `HAVING skewness(x) > 0` turns that into other rows.
   */
  *inOtherRowOrders(data: Dataset): Generator<Answer> {
    const aggregates = partsOf(this.statement).flatMap((part) => nodesOf(part, 'aggregate'));
    if (!aggregates.some(({ name, type }) => type.kind === 'float' && !KEEPS_VALUES.has(name)))
      return;
    const dice = new Dice(0);
    for (let nth = 0; nth < ROW_ORDERS; nth++) {
      const shuffled = Array.from(data, ([key, table]) => {
        return [key, tableOf(table.columns, dice.shuffled(rowsOf(table)))] as const;
      });
      yield this.answer(new Map(shuffled));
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

  /** Some ways of breaking the ties, or those of some nodes, and of drawing random numbers. */
  *someAnswers(data: Dataset, count: number, only?: ReadonlySet<TiedNode>): Generator<Answer> {
    const isOpen = (tied: TiedNode): boolean => only === undefined || only.has(tied);
    yield this.answer(data, (ways, tied) => (isOpen(tied) ? ways - 1 : 0));
    for (let seed = 1; seed < count; seed++) {
      const dice = new Dice(seed);
      const choose: Chooser = (ways, tied) => (isOpen(tied) ? dice.between(0, ways - 1) : 0);
      yield this.answer(data, choose, only ? 0 : seed);
    }
    if (this.volatile === undefined || only !== undefined) return;
    // A few draws would not show that `rand() < 0.001` can be true.
    for (const extreme of [0, 1 - 2 ** -40]) {
      const fixed = (node: Node): Node =>
        node.kind === 'call' && node.name === 'random' ? literal(extreme, node.type) : node;
      yield this.withStatement(transformStatement(this.statement, fixed)).answer(data);
    }
  }
}
