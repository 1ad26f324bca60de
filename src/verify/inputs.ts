// The tables that a query reads, and the rows that the user has given for them.
import { Database, type Table, type TableColumn } from '../interpret/index.js';
import { select, star } from '../ir/build.js';
import type { Column } from '../ir/column.js';
import type { Query, Table as TableNode, TableName } from '../ir/query.js';
import type { Statement } from '../ir/statement.js';
import { primaryKeyIn } from '../ir/statement-parts.js';
import { queryOf, walk } from '../ir/traverse.js';
import type { Catalog } from '../lower/catalog.js';
import { isCalled } from '../run/index.js';
import type { CellOptions, RawTable } from '../tables/raw-table.js';
import { declaredTable } from '../tables/typed-table.js';
import { DiagnosticError } from '../text/diagnostic.js';
import { attempt, storedTable } from './data/evaluate.js';

export interface Input {
  readonly key: string;
  /** Each way in which the query names it. */
  readonly names: readonly TableName[];
  /** The last part of its name. */
  readonly name: string;
  readonly columns: readonly Column[];
  /** The names of the columns of its PRIMARY KEY. */
  readonly primaryKey?: readonly string[];
  /** The names of the columns that the query reads. */
  readonly read: ReadonlySet<string>;
}

interface Definition {
  readonly columns: readonly TableColumn[];
  readonly primaryKey?: readonly string[];
}

export function tablesIn(query: Query | undefined): TableNode[] {
  const tables: TableNode[] = [];
  if (query !== undefined) walk(query, (node) => node.kind !== 'table' || tables.push(node) > 0);
  return tables;
}

/** Follows a script, to know each table as the statement at hand finds it. */
export class Inputs {
  private readonly created = new Map<string, Definition>();
  /** The given rows, and all that the script has made of them so far. */
  private readonly state: Database;
  private readonly loaded = new Set<string>();
  /** By key, the names of the given tables behind a table or view. */
  private readonly givers = new Map<string, readonly string[]>();

  constructor(
    private readonly catalog: Catalog,
    private readonly given: readonly RawTable[],
    private readonly options: CellOptions,
    now: bigint,
  ) {
    this.state = new Database({ now, seed: 0 });
  }

  of(query: Query): Input[] {
    const read = new Set<Column>();
    walk(query, (node) => {
      if (node.kind === 'column') read.add(node.column);
      if (node.kind === 'select') {
        for (const item of node.items)
          if (item.kind === 'star') item.columns.forEach((it) => read.add(it));
      }
      return true;
    });
    const tables = tablesIn(query);
    const firsts = tables.filter((it, at) => tables.findIndex(sameTable(it)) === at);
    return firsts.map((first) => {
      const mentions = tables.filter(sameTable(first));
      const { key, parts } = first.name;
      const declared = this.created.get(key) ?? this.catalog.findTable(key);
      // An outer join makes a mention's columns nullable, whatever the table holds.
      const columns = storedColumns(first).map((column) => {
        const nullable = declared?.columns.find(({ name }) => name === column.name)?.nullable;
        return { ...column, nullable: column.nullable && nullable !== false };
      });
      const used = mentions.flatMap((mention) => mention.columns.filter((it) => read.has(it)));
      return {
        key,
        names: mentions.map(({ name }) => name),
        name: parts.at(-1)?.text ?? key,
        columns,
        primaryKey: declared?.primaryKey,
        read: new Set(used.map(({ name }) => name)),
      };
    });
  }

  /** The rows that the user's tables put in this one, and the names of those tables. */
  givenRows({
    key,
    names,
    columns,
  }: Input): { table: Table; givers: readonly string[] } | undefined {
    for (const name of names) this.load(name, columns);
    const givers = this.givers.get(key) ?? [];
    if (givers.length === 0) return undefined;
    const table = attempt(this.state, select([star(columns)], storedTable(key, columns)));
    return table && { table: { ...table, columns }, givers };
  }

  /** Takes in what the statement does. */
  pass(statement: Statement): void {
    if (statement.kind === 'createTable') {
      const { name, columns, constraints } = statement;
      this.created.set(name.key, { columns, primaryKey: primaryKeyIn(constraints) });
    }
    if (this.given.length === 0 || statement.kind === 'query') return;
    if (statement.kind === 'createTable' && !statement.query) {
      this.load(statement.name, statement.columns);
    }
    const read = tablesIn(queryOf(statement));
    for (const table of read) this.load(table.name, storedColumns(table));
    const filled = 'table' in statement ? statement.table : 'name' in statement && statement.name;
    if (typeof filled === 'object' && 'key' in filled) {
      const givers = [filled, ...read.map(({ name }) => name)].flatMap(
        ({ key }) => this.givers.get(key) ?? [],
      );
      this.givers.set(filled.key, [...new Set(givers)]);
    }
    try {
      this.state.execute(statement);
    } catch (error) {
      // What it would have filled is then generated, or has the rows that it had before.
      if (!(error instanceof DiagnosticError)) throw error;
    }
  }

  private load(name: TableName, columns: readonly TableColumn[]): void {
    const raw = this.given.find((table) => isCalled(name, table.name));
    if (raw === undefined || this.loaded.has(name.key) || this.givers.get(name.key)?.length) return;
    this.loaded.add(name.key);
    this.givers.set(name.key, [raw.name]);
    this.state.addTable(name.key, declaredTable(raw, columns, this.options));
  }
}

function sameTable(table: TableNode): (other: TableNode) => boolean {
  return (other) => other.name.key === table.name.key;
}

function storedColumns({ columns, computed }: TableNode): Column[] {
  return columns.filter((column) => !computed.some((other) => other.column === column));
}
