// The tables that a query reads, and the rows that the user has given for them.
import { unreadableColumn } from '#interpret/failure';
import { Database, type Table, type TableColumn } from '#interpret/index';
import { at, distinctBy } from '#interpret/value';
import { select, star } from '#ir/build';
import type {
  Column,
  Query,
  Statement,
  Stream,
  Table as TableNode,
  TableName,
} from '#ir/source-tree';
import { primaryKeyIn } from '#ir/statement-parts';
import { nodesOf, queryOf } from '#ir/traverse';
import type { Catalog } from '#lower/catalog';
import { isCalled } from '#run/index';
import type { ReadingZones } from '#run/reading-zones';
import { streamTable } from '#tables/changes/index';
import type { CellOptions, RawTable } from '#tables/raw-table';
import { attempt, orDiagnostic, storedTable } from './data/evaluate.js';
import type { TableShape } from './data/generate.js';
import { keepColumns, type Dataset } from './rows.js';
import type { SqlWriter } from './sql/writer.js';

export interface Input extends TableShape {
  /** Each way in which the query names it. */
  readonly names: readonly TableName[];
  readonly columns: readonly Column[];
  readonly stream?: Stream;
  /** The names of the columns that the query reads. */
  readonly read: ReadonlySet<string>;
}

export function tablesIn(statement: Statement | undefined): readonly TableNode[] {
  const query = statement && queryOf(statement);
  return query === undefined ? [] : nodesOf(query, 'table');
}

/** Follows a script, to know each table as the statement at hand finds it. */
export class Inputs {
  private readonly created = new Map<string, Pick<TableShape, 'columns' | 'primaryKey'>>();
  /** The given rows, and all that the script has made of them so far. */
  private readonly state: Database;
  /** By key, the names of the given tables behind a table or view. */
  private readonly givers = new Map<string, readonly string[]>();

  constructor(
    private readonly catalog: Catalog,
    private readonly given: readonly RawTable[],
    private readonly options: CellOptions,
    private readonly zoneOf: ReadingZones,
    now: bigint,
  ) {
    this.state = new Database({ now, seed: 0 });
  }

  of(query: Query): Input[] {
    const items = nodesOf(query, 'select').flatMap((select) => select.items);
    const read = new Set([
      ...nodesOf(query, 'column').map(({ column }) => column),
      ...items.flatMap((item) => (item.kind === 'star' ? item.columns : [])),
    ]);
    const tables = nodesOf(query, 'table');
    return distinctBy(tables, ({ name }) => name.key).map((first) => {
      const { key, parts } = first.name;
      const mentions = tables.filter(({ name }) => name.key === key);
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
        stream: first.stream,
        read: new Set(used.map(({ name }) => name)),
      };
    });
  }

  /** The rows that the user's tables put in the inputs, and the names of those tables. */
  givenRows(
    inputs: readonly Input[],
    writer: SqlWriter,
  ): { given: Dataset; givenTables: string[] } {
    const given = new Map<string, Table>();
    for (const input of inputs) {
      const { key, names, stream } = input;
      for (const name of names) this.load(name, input.columns, stream);
      if (!this.givers.get(key)?.length) continue;
      const columns = this.readableColumns(input);
      const table = attempt(this.state, select([star(columns)], storedTable(key, columns)));
      if (table === undefined) continue;
      const storable = keepColumns({ ...table, columns }, ({ type }) => writer.canStore(type));
      given.set(key, storable);
    }
    return { given, givenTables: this.giversOf([...given.keys()]) };
  }

  /** Takes in what the statement does. */
  pass(statement: Statement): void {
    if (statement.kind === 'createTable') {
      const { name, columns, constraints } = statement;
      this.created.set(name.key, { columns, primaryKey: primaryKeyIn(constraints) });
    }
    if (this.given.length === 0 || statement.kind === 'query') return;
    if (statement.kind === 'createTable' && !statement.query) {
      this.load(statement.name, statement.columns, statement.stream);
    }
    const read = tablesIn(statement);
    for (const table of read) this.load(table.name, storedColumns(table), table.stream);
    const filled = 'table' in statement ? statement.table : 'name' in statement && statement.name;
    if (typeof filled === 'object' && 'key' in filled) {
      this.givers.set(filled.key, this.giversOf([filled.key, ...read.map(({ name }) => name.key)]));
    }
    // Where it fails, what it would have filled is generated, or has the rows that it had before.
    orDiagnostic(() => this.state.execute(statement));
  }

  /** Throws where the statement needs a column that its file could not give. */
  private readableColumns({ key, columns, read, names }: Input): Column[] {
    const stored = this.state.table(key)?.columns ?? [];
    return columns.filter(({ name }) => {
      const reason = stored.find((column) => column.name === name)?.unreadable;
      if (reason && read.has(name)) throw unreadableColumn(reason, at(names, 0).span);
      return reason === undefined;
    });
  }

  private giversOf(keys: readonly string[]): string[] {
    return [...new Set(keys.flatMap((key) => this.givers.get(key) ?? []))];
  }

  private load(name: TableName, columns: readonly TableColumn[], stream?: Stream): void {
    const raw = this.given.find((table) => isCalled(name, table.name));
    if (raw === undefined || this.givers.get(name.key)?.length) return;
    this.givers.set(name.key, [raw.name]);
    const options = { ...this.options, zone: this.zoneOf(name.key) };
    this.state.addTable(name.key, streamTable(raw, columns, stream, options));
  }
}

function storedColumns({ columns, computed }: TableNode): Column[] {
  // One that reads itself, as a padded CHAR(n) does, is stored too.
  const isStored = ({ column, expression }: TableNode['computed'][number]): boolean =>
    nodesOf(expression, 'column').some((it) => it.column === column);
  return columns.filter((column) => computed.every((it) => it.column !== column || isStored(it)));
}
