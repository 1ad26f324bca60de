import { SqlDocument } from '#document/document';
import { asMap, forInterpreter, OptionError, type SourceOptions } from '#document/read-source';
import { CELL_BYTES, Database, located, reserve, toJson, type Table } from '#interpret/index';
import { unrendered, whenRunning } from '#interpret/runnable';
import { isUnder, type Files } from '#ir/files';
import type { Statement } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import type { QueryResult, RunOptions, RunOutcome } from '#library/types/run';
import type { Catalog } from '#lower/catalog';
import type { LoweredStatement } from '#lower/script';
import { isOfHonouredSetting } from '#lower/statements/housekeeping';
import { assumedToRun, locateUnread } from '#regions/index';
import type { Script } from '#syntax/tree/index';
import { TableError, type CellOptions, type RawTable } from '#tables/raw-table';
import { declaredTable, inferredTable, withLocalInstants } from '#tables/typed-table';
import { diagnosticFor, gradeOf, locateAll, type Diagnostic, type LocatedDiagnostic } from '#text';
import { FileTables, readersIn, type FileStore } from './file-tables.js';
import { readingZones } from './reading-zones.js';
import { SchemaObjects } from './schema-objects.js';

/** What lowering says of files and views, and that only holds for a translation. */
const ABOUT_TARGETS: ReadonlySet<string> = new Set([
  'assumed-files',
  'copied-files',
  'dependent-view',
  'file-time-zone',
]);

export interface ColumnRunOptions extends SourceOptions, CellOptions {
  /** Sees each statement that ran, with the database as it left it. */
  readonly afterEach?: (lowered: LoweredStatement, database: Database) => void;
}

/** A result, with the zone that its session would show it in. */
export interface ZonedTable extends Table {
  readonly zone: Zone;
}

/** A given table, as it was read before the script's zones were known. */
interface Supplied {
  readonly key: string;
  readonly raw: RawTable;
  readonly table: Table;
}

/**
 * Runs a script in the reference interpreter. Faults in the SQL come back as diagnostics; wrong
 * options throw, and so does a cell that does not fit its column.
 */
export function run(text: string, options: RunOptions): RunOutcome {
  try {
    return new ScriptRun(text, rawTables(options), options).run(byRow);
  } catch (error) {
    throw asOptionError(error);
  }
}

/** To the library's callers, a table that does not fit is a wrong option. */
export function asOptionError(error: unknown): unknown {
  if (!(error instanceof TableError)) return error;
  return new OptionError(`table ${error.table.name}: ${error.message}`, { cause: error });
}

/** `run` for large tables, which come in and go out by column. It throws a `TableError`. */
export function runOverColumns(
  text: string,
  tables: readonly RawTable[],
  options: ColumnRunOptions,
): RunOutcome<ZonedTable> {
  return new ScriptRun(text, tables, options).run((result) => result);
}

/** A script that has been read, and given its tables. Whoever runs it can fetch its files first. */
export class ScriptRun {
  private readonly document: SqlDocument;
  private readonly catalog: Catalog;
  private readonly database = new Database();
  private readonly awaited: Set<RawTable>;
  private readonly options: ColumnRunOptions;
  private lowered: LoweredStatement[];

  constructor(
    text: string,
    private readonly tables: readonly RawTable[],
    options: ColumnRunOptions,
  ) {
    this.document = SqlDocument.read(text, { ...options, fillsConstants: true });
    this.catalog = this.document.catalog.child();
    this.options = { ...options, timestamp: this.document.dialect.scalars.time.timestamp };
    this.awaited = new Set(tables.filter((raw) => isCreated(raw, this.document.syntax)));
    const supplied = tables
      .filter((raw) => !this.awaited.has(raw))
      .map((raw) => supply(raw, this.catalog, this.options));
    this.lowered = this.lower();
    const zoneOf = readingZones(this.lowered, this.catalog);
    for (const { key, raw, table } of supplied) {
      this.database.addTable(key, withLocalInstants(table, raw, { ...options, zone: zoneOf(key) }));
    }
  }

  /** The files that it reads, and for which no table was given. */
  get files(): Files[] {
    return this.lowered.flatMap(({ statement }) =>
      readersIn(statement).flatMap(({ files }) =>
        statement && this.givenFor(files, statement) ? [] : files,
      ),
    );
  }

  get writesFiles(): boolean {
    return this.lowered.some(({ statement }) => statement?.kind === 'export');
  }

  run<Result>(present: (result: ZonedTable) => Result, store?: FileStore): RunOutcome<Result> {
    const { document, catalog, database, awaited, options } = this;
    const files = new FileTables(catalog, database, store, this.givenFor.bind(this), options);
    const schema = new SchemaObjects(catalog, database);
    const results: Result[] = [];
    const failures: LocatedDiagnostic[] = [];
    this.declareFiles(files, 0);
    const zoneOf = readingZones(this.lowered, catalog);
    for (let index = 0; index < this.lowered.length; index++) {
      const lowered = this.lowered[index] as LoweredStatement;
      const { statement, diagnostics, span, guarded, zone = 0 } = lowered;
      if (gradeOf(diagnostics) === 'refused') break;
      if (statement === undefined) continue;
      // A new table's rows are read now, where the source would wait until they are needed.
      const isEmpty = statement.kind === 'createTable' && statement.query === undefined;
      const reading = { ...options, zone: isEmpty ? zoneOf(statement.name.key) : zone };
      const isFilled = fillCreatedTable(statement, awaited, database, reading);
      files.enterZone(reading.zone);
      try {
        if (guarded && statement.kind !== 'verbatim') {
          throw unrendered(span, 'A template decides whether this statement runs.');
        }
        schema.provideFor(statement);
        const result = files.execute(statement, isFilled);
        if (result !== undefined) results.push(present({ ...result, zone }));
        options.afterEach?.(lowered, database);
      } catch (error) {
        failures.push(
          ...locateAll([diagnosticFor(located(error, span), span)], span, document.source),
        );
        break;
      }
      if (statement.kind === 'export') this.declareFiles(files, index + 1);
    }
    const diagnostics = [
      ...locateUnread(document.host),
      ...assumedToRun(document.host),
      ...this.lowered.flatMap((each) => locateAll(each.diagnostics, each.span, document.source)),
      ...failures,
    ];
    return { results, diagnostics };
  }

  private lower(): LoweredStatement[] {
    const options = { ...forInterpreter(this.options), schema: this.catalog };
    return this.document.withOptions(options).statements.map((each) => ({
      ...each,
      diagnostics: remarksOnRunning(each),
    }));
  }

  /** The statements from this one on are read again, once the columns of their files are known. */
  private declareFiles(files: FileTables, from: number): void {
    const statements = this.lowered.map(({ statement }) => statement);
    if (!files.declare(statements)) return;
    this.lowered = [...this.lowered.slice(0, from), ...this.lower().slice(from)];
  }

  /** A table can be given under the path of the files, or the name of a view or table over them. */
  private givenFor({ path, clause }: Files, statement: Statement): RawTable | undefined {
    const isOver = (statement.kind === 'createView' || statement.kind === 'createTable') && !clause;
    const isPath = (name: string): boolean => isUnder(path, [name]) && isUnder([name], path);
    return this.tables.find(
      ({ name }) => isPath(name) || (isOver && isCalled(statement.name, name)),
    );
  }
}

/** The clauses that say where files are do not count as dropped here. */
function remarksOnRunning({ statement, diagnostics }: LoweredStatement): Diagnostic[] {
  const isFollowed = (code: string): boolean =>
    code === 'option-dropped' && readersIn(statement).length > 0;
  return diagnostics
    .filter(({ code }) => !ABOUT_TARGETS.has(code) && !isFollowed(code))
    .filter((it) => !isOfHonouredSetting(it))
    .map(whenRunning);
}

/** Whether the script itself declares the table, whose rows must then wait for that. */
function isCreated({ name }: RawTable, { statements }: Script): boolean {
  return statements.some(
    (it) => it.kind === 'create-table' && !it.query && isCalled(it.name, name),
  );
}

/** Declares the table, if no schema has. */
function supply(raw: RawTable, catalog: Catalog, options: CellOptions): Supplied {
  const declared = catalog.findTable(raw.name);
  const table = declared
    ? declaredTable(raw, declared.columns, options)
    : inferredTable(raw, options);
  return { key: (declared ?? catalog.declareTable(raw.name, table.columns)).key, raw, table };
}

/** Says whether the statement makes a table for which rows were given. */
function fillCreatedTable(
  statement: Statement,
  awaited: Set<RawTable>,
  database: Database,
  options: CellOptions,
): boolean {
  if (statement.kind !== 'createTable' || statement.query !== undefined) return false;
  const before = awaited.size;
  for (const raw of awaited) {
    if (!isCalled(statement.name, raw.name)) continue;
    database.addTable(statement.name.key, declaredTable(raw, statement.columns, options));
    awaited.delete(raw);
  }
  return awaited.size < before;
}

/** The user may leave out the catalog and the schema. */
export function isCalled(table: { parts: readonly { text: string }[] }, name: string): boolean {
  const dotted = table.parts.map(({ text }) => `.${text}`).join('');
  return dotted.toLowerCase().endsWith(`.${name.toLowerCase()}`);
}

export function rawTables({ tables }: Pick<RunOptions, 'tables'>): RawTable[] {
  return Array.from(asMap(tables), ([name, { columns, rows }]) => {
    const ragged = rows.findIndex((row) => row.length !== columns.length);
    if (ragged >= 0) {
      throw new OptionError(`table ${name}, row ${ragged + 1}: expected ${columns.length} cells`);
    }
    const cells = columns.map((_, at) => rows.map((row) => plainCell(row[at])));
    return { name, names: columns, cells, rowCount: rows.length };
  });
}

/** JavaScript's callers also give Dates, which mean the same in every zone. */
function plainCell(cell: unknown): unknown {
  return cell instanceof Date ? (cell.toJSON() ?? String(cell)) : cell;
}

function byRow({ columns, data, rowCount }: Table): QueryResult {
  return {
    columns: columns.map(({ name }) => name),
    rows: Array.from({ length: rowCount }, (_, row) => {
      reserve((1 + columns.length) * CELL_BYTES);
      return columns.map(({ type }, at) => toJson(data[at]?.[row] ?? null, type));
    }),
  };
}
