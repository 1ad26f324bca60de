import type { Alter } from '#ir/alter';
import { outputColumns } from '#ir/inspect';
import { inWindowOrder } from '#ir/keys/arrival';
import { notTranslated } from '#ir/omitted';
import { inlineCall } from '#ir/routines';
import type { CreateTable, CreateView, Drop, Query, Statement, TableName } from '#ir/source-tree';
import { partsOf, transformStatement } from '#ir/statement-parts';
import { onVariableTable } from '#ir/variables';
import { DiagnosticError, type Diagnostics, type Span } from '#text';
import { alterColumns } from './alter.js';
import { perNode, Scope, type Environment } from './environment.js';
import { exact } from './exact.js';
import { located, unreadableColumn } from './failure.js';
import { runQuery } from './query.js';
import { seededRandom } from './random.js';
import { displayName, noData } from './relation.js';
import { toLists } from './rows.js';
import { checkRunnable } from './runnable.js';
import { withDeclarations, withRows, type Destination, type StoredTable } from './stored-table.js';
import type { TieBreaker } from './ties.js';
import type { Table } from './value.js';
import { changeRows, insertRows } from './writes.js';

/** V8 keeps a list of little more than this as a hash table, which is many times slower. */
export const DEFAULT_MAX_ROWS = 32_000_000;

export type Player = (query: Query, environment: Environment, statement: Statement) => Table;

interface DatabaseOptions {
  /** The current time, in microseconds since 1970. By default, the clock's at each statement. */
  readonly now?: bigint;
  /** Makes random numbers and UUIDs repeatable. */
  readonly seed?: number;
  /** The most rows that a join, a window, a generator or a recursion may produce. */
  readonly maxRows?: number;
  /** Hears how many rows each of those has produced so far. */
  readonly onRowCount?: (count: number) => void;
  /** Computes each cell of each subquery, also those that no row of the result needs. */
  readonly isEager?: boolean;
  /** Steers the choices that SQL leaves open. Without it, ties keep the order of the input. */
  readonly ties?: TieBreaker;
  /** Is told where the rows may not be the engine's. */
  readonly warnings?: Diagnostics;
  /** Runs each statement's query in place of the interpreter, as a replay does. */
  readonly player?: Player;
}

/** Kept, since one statement may be run on many databases. */
const runnableForm = perNode((given: Statement): Statement => {
  const statement = transformStatement(given, inlineCall);
  partsOf(statement).forEach(checkRunnable);
  return statement;
});

/** Tables and views in memory, and the statements that read and change them. */
export class Database {
  private readonly tables = new Map<string, StoredTable>();
  private readonly views = new Map<string, Query>();
  /** Added tables that no CREATE TABLE has declared yet. */
  private readonly undeclared = new Map<string, Table>();
  private readonly random: () => number;

  constructor(private readonly options: DatabaseOptions = {}) {
    this.random = options.seed === undefined ? Math.random : seededRandom(options.seed);
  }

  /**
   * Queries find the table's columns by name. The first CREATE TABLE for the key declares these
   * rows, as it would an external table's. The given table is never changed.
   */
  addTable(key: string, table: Table): void {
    this.tables.set(key, table);
    this.undeclared.set(key, table);
  }

  table(key: string): StoredTable | undefined {
    return this.tables.get(key);
  }

  view(key: string): Query | undefined {
    return this.views.get(key);
  }

  /** Gives a table other rows. Unlike those of `addTable`, they do not outlast a DROP. */
  setRows(key: string, table: Table): void {
    this.tables.set(key, table);
  }

  has(key: string): boolean {
    return this.tables.has(key) || this.views.has(key);
  }

  /**
   * Gives the rows of a query, or those for a directory. A failure is thrown as a `DiagnosticError`,
   * and changes nothing.
   */
  execute(given: Statement): Table | undefined {
    if (given.kind === 'createFunction') return undefined;
    const statement = runnableForm(given);
    try {
      if (statement.kind === 'query' || statement.kind === 'export') {
        return this.query(statement.query, statement);
      }
      this.change(statement);
      return undefined;
    } catch (error) {
      throw located(error, statement.span);
    }
  }

  private change(statement: Statement): void {
    const { span } = statement;
    switch (statement.kind) {
      case 'createTable':
        return this.createTable(statement);
      case 'createView':
        if (mayCreate(statement, this.views.has(statement.name.key))) {
          this.views.set(statement.name.key, statement.query);
        }
        return;
      case 'alter':
        return this.alter(statement);
      case 'insert':
        return this.write(statement.table, span, (destination) =>
          insertRows(
            statement,
            this.query(statement.query, statement, destination.environment),
            destination,
          ),
        );
      case 'update':
      case 'delete':
      case 'merge':
        return this.write(statement.target.name, span, (it) => changeRows(statement, it));
      case 'truncate':
        return this.write(statement.table, span, ({ table }) => withRows(table, () => false));
      case 'drop':
        return this.drop(statement);
      case 'setVariable':
        return this.change(onVariableTable(statement));
      case 'sequence':
        return statement.statements.forEach((each) => this.execute(each));
      case 'omitted':
        if (statement.needed) throw notTranslated(statement);
        return;
      default:
        // Lowering has already given the names after these their meaning.
        return;
    }
  }

  private environment(): Environment {
    const { now = BigInt(Date.now()) * 1000n, maxRows = DEFAULT_MAX_ROWS, ties } = this.options;
    const { tables, views, random } = this;
    const caches = { compiled: new Map(), parameters: new Map() };
    const { warnings, onRowCount, isEager } = this.options;
    const settings = { now: exact(now), maxRows, onRowCount, ties, warnings, isEager };
    const runtime = { tables, views, random, ...settings, ...caches };
    return { runtime, scope: new Scope(), openViews: [] };
  }

  private query(query: Query, statement: Statement, environment = this.environment()): Table {
    if (this.options.player) return this.options.player(query, environment, statement);
    const isUpsert = statement.kind === 'insert' && statement.upsertKey !== undefined;
    const result = runQuery(isUpsert ? inWindowOrder(statement) : query, environment);
    return {
      columns: outputColumns(query).map(({ name, type }) => ({ name, type })),
      data: toLists(result),
      rowCount: result.count,
    };
  }

  private createTable(statement: CreateTable): void {
    const { name, columns, constraints, query } = statement;
    const added = this.undeclared.get(name.key);
    if (!mayCreate(statement, this.tables.has(name.key) && added === undefined)) return;
    const empty = { columns, data: columns.map(() => []), rowCount: 0 };
    const declared = { ...(added ? withDeclarations(added, columns) : empty), constraints };
    this.tables.set(name.key, query ? this.query(query, statement) : declared);
    this.undeclared.delete(name.key);
  }

  private alter({ table, ifExists, change, span }: Alter): void {
    if (!this.has(table.key)) {
      if (ifExists) return;
      throw noData(table);
    }
    this.undeclared.delete(table.key);
    if (change.kind === 'rename') {
      mayCreate({ name: change.to, whenExists: 'fail' }, this.has(change.to.key));
      if (this.views.has(table.key)) moveEntry(this.views, table.key, change.to.key);
      else moveEntry(this.tables, table.key, change.to.key);
    } else if (!this.views.has(table.key)) {
      this.write(table, span, (destination) => alterColumns(change, destination));
    }
  }

  private write(name: TableName, span: Span, change: (to: Destination) => StoredTable): void {
    const table = this.tables.get(name.key);
    if (table === undefined) throw noData(name);
    const reason = table.columns.find(({ unreadable }) => unreadable)?.unreadable;
    if (reason !== undefined) throw unreadableColumn(reason, name.span);
    this.tables.set(name.key, change({ table, name, span, environment: this.environment() }));
  }

  private drop({ object, name, cascade, temporary, isDeclared }: Drop): void {
    if (temporary && !isDeclared) return;
    if (object === 'table' || object === 'view') {
      (object === 'view' ? this.views : this.tables).delete(name.key);
    }
    if (object !== 'schema' || !cascade) return;
    const schema = name.key.split('.').at(-1);
    for (const objects of [this.tables, this.views]) {
      for (const key of objects.keys()) if (key.split('.').at(-2) === schema) objects.delete(key);
    }
  }
}

function moveEntry<Entry>(entries: Map<string, Entry>, from: string, to: string): void {
  entries.set(to, entries.get(from) as Entry);
  entries.delete(from);
}

function mayCreate(
  { name, whenExists }: Pick<CreateView, 'name' | 'whenExists'>,
  exists: boolean,
): boolean {
  if (!exists || whenExists !== 'fail') return !exists || whenExists === 'replace';
  throw new DiagnosticError(
    'already-exists',
    name.span,
    `${displayName(name)} already exists.`,
    'Drop it first, or write CREATE OR REPLACE or IF NOT EXISTS.',
  );
}
