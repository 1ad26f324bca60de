import { createStatement, EngineUnavailable, insertStatements } from './engine.js';
import { QueryError, reasonOf, type EngineTable } from './engine.js';

interface Held {
  readonly columns: string;
  readonly rows?: string;
  /** How many rows have gone into it since it was made. */
  readonly inserted: number;
}

/** An engine's quicker way than INSERT to put the rows into an empty table. */
export interface Filler {
  accepts(table: EngineTable): boolean;
  fill(table: EngineTable): Promise<void>;
}

/** Past this many, the tables that have gone unused for longest are dropped. */
const MOST_TABLES = 32;
/** Deleted rows may keep their space, so a table is made anew once it has held this many. */
const MOST_INSERTED = 2000;

/** Tracks the tables in an engine's scratch space, so that only those that change are loaded. */
export class LoadedTables {
  /** In the order of their last use. */
  private readonly loaded = new Map<string, Held | undefined>();

  /** `emptying` starts the statement that removes a table's rows, where there is a quick one. */
  constructor(private readonly emptying?: string) {}

  get names(): string[] {
    return [...this.loaded.keys()];
  }

  /** Whether a table of this name is known to be there. */
  holds(name: string): boolean {
    return this.loaded.get(name) !== undefined;
  }

  /** After a statement that may have made, altered or dropped the table. */
  forget(name: string): void {
    this.loaded.set(name, undefined);
  }

  /** After a statement that may have changed its rows. */
  forgetRows(name: string): void {
    const held = this.loaded.get(name);
    if (held) this.loaded.set(name, { ...held, rows: undefined });
  }

  async load(tables: readonly EngineTable[], run: (sql: string) => unknown): Promise<void> {
    await this.loadTogether(tables, async (statements) => {
      for (const sql of statements) await run(sql);
    });
  }

  /** For an engine that takes many statements in one call. */
  async loadTogether(
    tables: readonly EngineTable[],
    run: (statements: string[]) => unknown,
    filler?: Filler,
  ): Promise<void> {
    const stale = this.leastUsed(tables);
    const statements = stale.map((name) => `DROP TABLE IF EXISTS ${name}`);
    for (const name of stale) this.forgetAlike(name);
    const toFill: EngineTable[] = [];
    const afterwards = tables.map((table): [string, Held] => {
      const [held, emptying] = this.changesFor(table);
      statements.push(...(emptying ?? []));
      if (emptying !== undefined && table.rows.length > 0) {
        if (filler?.accepts(table)) toFill.push(table);
        else statements.push(...insertStatements(table));
      }
      return [table.name, held];
    });
    try {
      if (statements.length > 0) await run(statements);
      for (const table of toFill) await filler?.fill(table);
    } catch (error) {
      throw error instanceof EngineUnavailable ? error : new QueryError(reasonOf(error), 'load');
    }
    for (const name of [...stale, ...tables.map(({ name }) => name)]) this.loaded.delete(name);
    for (const [name, held] of afterwards) this.loaded.set(name, held);
  }

  /** What the table is to hold, and unless it does already, the statements that leave it empty. */
  private changesFor(table: EngineTable): [Held, string[] | undefined] {
    const { name, preparations = [] } = table;
    const [columns, rows] = [table.columns.join(), table.rows.join()];
    const held = this.loaded.get(name);
    const fits = held?.columns === columns;
    if (fits && held.rows === rows) return [held, undefined];
    this.forgetAlike(name);
    if (fits && this.emptying && held.inserted < MOST_INSERTED) {
      const emptying = held.rows === '' ? [] : [`${this.emptying} ${name}`];
      const inserted = held.inserted + table.rows.length;
      return [{ columns, rows, inserted }, emptying];
    }
    const making = [`DROP TABLE IF EXISTS ${name}`, ...preparations, createStatement(table)];
    return [{ columns, rows, inserted: table.rows.length }, making];
  }

  /** Names that differ in case may be one table, so a change to one leaves the others unknown. */
  private forgetAlike(name: string): void {
    for (const other of this.names) if (bare(other) === bare(name)) this.forget(other);
    this.forget(name);
  }

  private leastUsed(wanted: readonly EngineTable[]): string[] {
    const others = this.names.filter((name) => !wanted.some((table) => table.name === name));
    return others.slice(0, -MOST_TABLES);
  }
}

function bare(name: string): string {
  return name.replace(/["`]/g, '').toLowerCase();
}
