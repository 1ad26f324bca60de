// Decides whether a statement is checked by the table that it leaves, and gathers what that takes.
import { outputColumns } from '#ir/inspect';
import type { ColumnDefinition, Insert, Statement } from '#ir/source-tree';
import { sameName } from '#ir/stored-row';
import type { Catalog } from '#lower/catalog';
import { DiagnosticError, type Diagnostic } from '#text';
import type { Inputs } from '../inputs.js';
import { survey } from '../sql/confine-change.js';
import { requireRunnable, type SubjectPlan } from '../subject.js';
import { changesOtherTable, type Translated } from '../translations.js';
import { fillsOtherwise } from './column-order.js';
import { wholeQuery } from './conditions.js';
import type { Run } from './runs.js';
import { likelyKeys, ownRules, sameKey, withUnseenTable } from './target-table.js';
import { WriteSubject } from './write-subject.js';
import { plainColumn, writeOf, writtenName, type WriteStatement } from './write.js';

/** An INSERT that only adds what its query gives is checked as that query, which is quicker. */
export function needsWholeTable(
  insert: Insert,
  run: Run | undefined,
  isDeclared: boolean,
): boolean {
  const acts = run?.acts.join();
  if (acts === 'create') return false;
  if (isDeclared && run && fillsOtherwise(insert, run.query?.columns)) return true;
  const fillsItself = (it: ColumnDefinition): boolean =>
    !!(it.default ?? it.generated ?? it.identity);
  const isPlain = !insert.overwrite && !insert.upsertKey && !insert.definition?.some(fillsItself);
  return !isPlain || (run !== undefined && (acts !== 'insert' || run.stagesInSteps));
}

/** Follows a script, to know the columns of a table that TRUNCATE only names. */
export class Declarations {
  private readonly created = new Map<string, readonly ColumnDefinition[]>();

  constructor(private readonly catalog: Catalog) {}

  pass(statement: Statement): void {
    if (statement.kind !== 'createTable') return;
    const { name, query, columns } = statement;
    const outputs = query && outputColumns(query).map((it) => plainColumn(it.name, it.type));
    this.created.set(name.key, outputs ?? columns);
  }

  of(key: string): readonly ColumnDefinition[] | undefined {
    const known = this.created.get(key) ?? this.catalog.findTable(key)?.columns;
    const typed = known?.filter(({ type }) => type.kind !== 'unknown');
    return typed?.length
      ? typed.map((it) => plainColumn(it.name, it.type, it.nullable))
      : undefined;
  }
}

export interface PreparedWrite {
  readonly subject: WriteSubject;
  /** What was taken for granted of the table. */
  readonly notes: readonly Diagnostic[];
}

interface Surroundings {
  readonly plan: SubjectPlan;
  readonly inputs: Inputs;
  readonly declarations: Declarations;
  /** Whether the script or a schema declares the table, which is otherwise guessed. */
  readonly isDeclared: boolean;
}

/** Throws a `DiagnosticError` whose span is in the source. */
export function prepareWrite(
  statement: WriteStatement,
  { statements = [], helpers = [], run }: Translated,
  { plan, inputs, declarations, isDeclared }: Surroundings,
): PreparedWrite {
  const { key, span } = writtenName(statement);
  if (statement.kind === 'insert' && !isDeclared) requirePartitionsLast(statement);
  const plain = writeOf(statement, declarations.of(key), run?.query?.columns);
  const query = wholeQuery(plain);
  requireRunnable(query);
  const tables = inputs.of(query);
  const primaryKey = tables.find((it) => it.key === key)?.primaryKey;

  const changes = statements.flatMap((tokens) => survey(tokens, plan.target.profile).changes);
  const declaredKeys = [...(run?.rules?.keys ?? []), ...(run?.indexes ?? [])];
  const isKnown = run?.rules !== undefined || declaredKeys.length > 0;
  const has = (name: string): boolean => plain.columns.some((it) => sameName(it.name, name));
  const keys = (isKnown ? declaredKeys : likelyKeys(plain, changes, primaryKey)).filter(
    (columns) => columns.length > 0 && columns.every(has),
  );
  const own = run?.rules ?? ownRules(plain, plan.target);
  const { columns, uncompared } =
    run && !run.rules ? withUnseenTable(plain, own, statements.flat()) : { ...own, uncompared: [] };
  const rules = { columns, keys };

  const upsertKey = statement.kind === 'insert' ? statement.upsertKey : undefined;
  const assumedKeys = keys.filter((it) => !sameKey(it, upsertKey ?? primaryKey ?? []));
  const note = (code: string, message: string, help?: string): Diagnostic => {
    return { code, severity: 'note', message, help, span };
  };
  const notes = [
    ...assumedKeys.map((columns) =>
      note(
        'assumed-key',
        `The translation has (${columns.join(', ')}) as a key of this table, so it was tried only on rows that do not repeat one.`,
      ),
    ),
    ...uncompared.map((name) =>
      note(
        'column-not-compared',
        `The translation leaves ${name} to the table to generate, so it was not compared.`,
        "Put the table's CREATE TABLE in the translation.",
      ),
    ),
  ];
  const write = { ...plain, keys: upsertKey && keys.length === 0 ? [upsertKey] : keys, uncompared };
  const subject = new WriteSubject(write, tables, { statements, helpers, rules }, plan);
  return { subject, notes };
}

/** A translation that knows nothing of the table puts the partition's columns last, and a guess may not. */
function requirePartitionsLast({ definition, partition = [], columns, table }: Insert): void {
  const last =
    partition.length === 0 || columns ? [] : (definition?.slice(-partition.length) ?? []);
  if (last.every(({ name }, at) => sameName(name, partition[at]?.name ?? ''))) return;
  const message = 'The order of the columns of the table that this writes is not known.';
  throw new DiagnosticError('unknown-type', table.span, message, 'Declare it in a --schema file.');
}

/** Says, of an INSERT that does more than add rows, that the rest was not compared, and why. */
export function onlyNewRows(insert: Insert, reason: Diagnostic | undefined): Diagnostic[] {
  if (!insert.overwrite && !insert.upsertKey) return [];
  const why = reason?.message ?? 'The translation does not write this table.';
  const message = `Only the new rows are compared, and not which old rows they replace. ${why}`;
  const help = reason?.code === 'not-a-query' ? undefined : reason?.help;
  return [{ code: 'only-new-rows', severity: 'note', message, help, span: insert.table.span }];
}

/** The faults of an INSERT's translation that need no engine to show. */
export function plainFaults({ overwrite, table }: Insert, { acts, doesMore }: Run): Diagnostic[] {
  if (doesMore) return [changesOtherTable(table.span)];
  if (!overwrite || acts.join() !== 'insert') return [];
  const message = 'The translation is a plain INSERT, which keeps the rows that this overwrites.';
  const help = 'Delete those rows first.';
  return [{ code: 'kept-rows', severity: 'error', message, help, span: table.span }];
}

export function notForChecks({ kind, span }: WriteStatement): Diagnostic {
  return {
    code: 'not-a-query',
    severity: 'error',
    message: `A check from --emit-check touches no table, so it cannot show what this ${kind.toUpperCase()} does to one.`,
    help: 'Verify it on a target that has an engine, or check a SELECT with the same conditions and values.',
    span,
  };
}
