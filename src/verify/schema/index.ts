// Plausible types for all that a script uses and nothing declares: tables, and functions' results.
import type { Statement } from '#ir/source-tree';
import { describeType } from '#ir/types';
import type { Catalog } from '#lower/catalog';
import type { LoweredStatement } from '#lower/script';
import type { SourceDialect } from '#lower/source';
import type { Diagnostic } from '#text';
import type { FlatStatement } from '../source-statements.js';
import { unknownCalls } from '../stand-ins/unknown-calls.js';
import { ColumnFinder, type Choice } from './columns.js';
import { definitionsOf } from './definitions.js';
import { TypeFlow } from './flow.js';
import { openColumn, OpenTables, type OpenColumn } from './open-tables.js';
import { errorsIn, revise } from './revise.js';

/** What each function that transom cannot compute gives, by its name in lower case. */
export type Results = ReadonlyMap<string, OpenColumn>;

export interface UntypedScript {
  readonly dialect: SourceDialect;
  /** The tables that are known, in full or in part. */
  readonly catalog: Catalog;
  /** Lowers the script for the interpreter. */
  readonly lower: (catalog: Catalog, results: Results) => LoweredStatement[];
  /** What the translation under test says. The guesses agree with its assumptions where they can. */
  readonly warnings: () => readonly Diagnostic[];
}

export interface GuessedSchema {
  readonly catalog: Catalog;
  readonly results: Results;
  /** Lowered with both. */
  readonly typed: readonly LoweredStatement[];
  /** Absent where every table is declared. */
  readonly sql?: string;
}

const NO_RESULTS: Results = new Map();
const MOST_CHOICES_UNDONE = 12;

export function guessSchema(script: UntypedScript): GuessedSchema {
  const { catalog, lower } = script;
  const { timestamp } = script.dialect.scalars.time;
  const written = lower(catalog, NO_RESULTS);
  const { tables, untyped } = findColumns(script, written);
  const statements = statementsOf(untyped);
  if (tables.all.length === 0 && statements.flatMap(unknownCalls).length === 0) {
    return { catalog, results: NO_RESULTS, typed: written };
  }

  const results = new Map<string, OpenColumn>();
  const flow = new TypeFlow({
    column: (key, name) => tables.withKey(key)?.find(name)?.guess,
    result(name) {
      const result = results.get(name) ?? openColumn(name);
      results.set(name, result);
      return result.guess;
    },
  });
  for (const table of tables.all.filter(({ isAllText }) => isAllText)) {
    for (const { guess } of table.guessed) guess.expect('certain', ['text']);
  }
  for (const statement of statements) flow.follow(statement);
  for (const warning of script.warnings()) flow.agreeWith(warning);

  const unknowns = [...tables.all.flatMap((table) => table.guessed), ...results.values()];
  const decide = (): void => unknowns.forEach((it) => (it.type = it.guess.type()));
  // A long script is slow to lower, and mostly the first types stay.
  let last: { types: string; typed: LoweredStatement[] } | undefined;
  const typed = (): LoweredStatement[] => {
    const types = unknowns.map(({ type }) => describeType(type)).join();
    if (last?.types !== types) last = { types, typed: lower(tables.declared(timestamp), results) };
    return last.typed;
  };
  decide();
  for (const statement of statementsOf(typed())) flow.learnFrom(statement);
  decide();
  const unavoidable = new Set(errorsIn(untyped).map(keyOf));
  const errors = (): Diagnostic[] => errorsIn(typed()).filter((it) => !unavoidable.has(keyOf(it)));
  revise({ unknowns, statements, flow, errors });

  const sql = tables.all.length > 0 ? definitionsOf(tables.all, written, timestamp) : undefined;
  return { catalog: tables.declared(timestamp), results, typed: typed(), sql };
}

interface FoundColumns {
  readonly tables: OpenTables;
  readonly finder: ColumnFinder;
  /** Lowered with those columns, whose types are still unknown. */
  readonly untyped: LoweredStatement[];
}

/** Where a bare name makes an error in the table that it was given to, it goes to another. */
function findColumns(script: UntypedScript, written: LoweredStatement[]): FoundColumns {
  const { names, scalars } = script.dialect;
  const fold = (name: string): string => (names.ignoresCase ? name.toLowerCase() : name);
  const attempt = (avoided: readonly Choice[]): FoundColumns => {
    const tables = new OpenTables(script.catalog, fold);
    const finder = new ColumnFinder(tables, statementsOf(written), avoided);
    if (tables.all.length === 0) return { tables, finder, untyped: written };
    const untyped = script.lower(tables.declared(scalars.time.timestamp), NO_RESULTS);
    return { tables, finder, untyped };
  };
  let best = attempt([]);
  let avoided: Choice[] = [];
  const tried: Choice[] = [];
  while (tried.length < MOST_CHOICES_UNDONE) {
    const errors = errorsIn(best.untyped);
    const suspect = best.finder.choices.find(
      ({ column, table }) =>
        errors.some(({ message }) => message.split(/\W+/).includes(column)) &&
        !tried.some((it) => it.column === column && it.table === table),
    );
    if (suspect === undefined) break;
    tried.push(suspect);
    const other = attempt((avoided = [...avoided, suspect]));
    if (errorsIn(other.untyped).length <= errors.length) best = other;
  }
  return best;
}

function statementsOf(script: readonly FlatStatement[]): Statement[] {
  return script.flatMap(({ statement, overFiles }) => overFiles ?? statement ?? []);
}

function keyOf({ code, span }: Diagnostic): string {
  return `${code} ${span.start}`;
}
