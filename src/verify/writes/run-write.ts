// Runs the translation of a write on an engine, and reads back the table that it leaves.
import type { Table } from '#interpret/index';
import { at } from '#interpret/value';
import { outputColumns } from '#ir/inspect';
import { sameName } from '#ir/stored-row';
import { Comparer, type Row } from '#tables/compare';
import { readCell } from '../cells.js';
import { QueryError, type Engine, type EngineResult, type Job } from '../engines/engine.js';
import type { Input } from '../inputs.js';
import { marginsOf } from '../margins.js';
import type { Reference } from '../reference.js';
import { rowsOf, type Dataset } from '../rows.js';
import { conditionQueries } from './conditions.js';
import { readBack, type ConfinedWrite, type WriteSubject } from './write-subject.js';
import { filledColumns, type Write } from './write.js';

/** The translation has done something that the source does not, other than to the written rows. */
export class SideEffect extends QueryError {
  constructor(
    readonly code: 'changes-other-table' | 'column-mismatch' | 'table-gone',
    message: string,
    readonly changed?: { readonly input: Input; readonly rows: readonly Row[] },
  ) {
    super(message);
  }
}

type Limits = Pick<Job, 'maxRows' | 'seconds' | 'collation'>;

export class WriteRunner {
  private readonly confined: ConfinedWrite;

  constructor(
    private readonly subject: WriteSubject,
    private readonly reference: Reference,
    private readonly engine: Engine,
  ) {
    this.confined = subject.confined();
  }

  async run(data: Dataset, limits: Limits): Promise<EngineResult> {
    const { steps, watched, tablesOf } = this.confined;
    const readings = watched.map(({ name }) => ({ kind: 'query', sql: readBack(name) }) as const);
    const sizes = watched.map(({ input }) => data.get(input.key)?.rowCount ?? 0);
    const job = {
      ...limits,
      maxRows: limits.maxRows + Math.max(...sizes),
      tables: tablesOf(data),
      steps: [...steps, ...readings],
    };
    const results = await this.engine.runSteps(job).catch((error: unknown) => {
      const isReading = error instanceof QueryError && error.stage === 'query';
      const lost = isReading ? watched[(error.step ?? -1) - steps.length] : undefined;
      if (lost === undefined) throw error;
      const message = `After the translation, ${lost.input.name} cannot be read: ${(error as Error).message}`;
      throw new SideEffect('table-gone', message);
    });
    const [own, ...others] = results.slice(-watched.length);
    others.forEach((result, index) =>
      this.requireUnchanged(at(watched, index + 1).input, result, data),
    );
    return this.compared(own as EngineResult, data);
  }

  private requireUnchanged(input: Input, result: EngineResult, data: Dataset): void {
    const table = this.subject.stored(data.get(input.key) as Table);
    const leniency = { floatDecimals: this.subject.writer.target.profile.looseTypes };
    const rows = inOrderOf(table, result, input).map((row) =>
      row.map((cell, column) => readCell(cell, at(table.columns, column).type, leniency)),
    );
    if (new Comparer(leniency).same({ columns: table.columns, rows: rowsOf(table) }, rows)) return;
    const message = `The translation changes ${input.name}, which the source only reads.`;
    throw new SideEffect('changes-other-table', message, { input, rows });
  }

  /** Just the columns that are compared, and no number that an identity column gave a new row. */
  private compared(result: EngineResult, data: Dataset): EngineResult {
    const { subject } = this;
    const { write, written } = subject;
    const table = subject.stored(subject.before(written.key, data));
    let rows = inOrderOf(table, result, written, write.isAssumed);
    for (const { name } of write.columns.filter(({ identity }) => identity)) {
      const column = table.columns.findIndex((it) => it.name === name);
      const answer = this.reference.answer(data).table;
      const kept = answer.data[answer.columns.findIndex((it) => it.name === name)] ?? [];
      const known = new Set<unknown>(kept.map(String));
      const isNew = (cell: unknown): boolean =>
        !known.has(cell) && rows.filter((row) => row[column] === cell).length === 1;
      rows = rows.map((row) => (isNew(row[column]) ? row.with(column, null) : row));
    }
    const isCompared = table.columns.map(({ name }) => !write.uncompared?.includes(name));
    return {
      columns: table.columns.map(({ name }) => name).filter((_, index) => isCompared[index]),
      rows: rows.map((row) => row.filter((_, index) => isCompared[index])),
    };
  }
}

/** A translation that makes the table anew may give its columns another order. */
function inOrderOf(
  { columns }: Table,
  result: EngineResult,
  input: Input,
  takesAnyNames = false,
): EngineResult['rows'] {
  const order = columns.map(({ name }) => result.columns.findIndex((it) => sameName(it, name)));
  const isAsWide = columns.length === result.columns.length;
  if (isAsWide && !order.includes(-1))
    return result.rows.map((row) => order.map((it) => at(row, it)));
  // An engine may cut a long name short.
  const isCut = columns.every(({ name }, index) => name.length > 60 || order[index] === index);
  if (isAsWide && (takesAnyNames || isCut)) return result.rows;
  const wanted = columns.map(({ name }) => name).join(', ');
  const message = `The translation leaves ${input.name} with the columns (${result.columns.join(', ')}), and the source with (${wanted}).`;
  throw new SideEffect('column-mismatch', message);
}

/** As `marginsOf` a query, for each compared column of the table. */
export function marginsOfWrite(write: Write): number[] {
  const { statement, columns, uncompared = [] } = write;
  const queries =
    statement.kind === 'insert' ? [statement.query] : conditionQueries(write).map((it) => it.query);
  const margins = queries.flatMap((query) => {
    const names =
      statement.kind === 'insert'
        ? filledColumns(statement, columns)
        : outputColumns(query).map(({ name }) => name);
    return marginsOf(query).map((margin, index) => ({ name: names[index] ?? '', margin }));
  });
  return columns
    .filter(({ name }) => !uncompared.includes(name))
    .map(({ name }) => margins.filter((it) => sameName(it.name, name)).map((it) => it.margin))
    .map((own) => Math.max(0, ...own));
}
