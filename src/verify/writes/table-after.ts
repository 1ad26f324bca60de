// Runs a write in the interpreter, and gives the table that it leaves.
import { Database, type Table, type TieBreaker } from '#interpret/index';
import { withDeclarations, type StoredTable } from '#interpret/stored-table';
import { at, columnIndex, distinctBy, keyOfAll, type List } from '#interpret/value';
import { ascending, copy, derived, select, star } from '#ir/build';
import { outputColumns } from '#ir/inspect';
import { ArrivalTimes } from '#ir/keys/arrival';
import { Subqueries } from '#ir/keys/subqueries';
import type { Expression, Insert, Query } from '#ir/source-tree';
import { nodesOf } from '#ir/traverse';
import { Comparer } from '#tables/compare';
import { DiagnosticError } from '#text';
import { orDiagnostic, storedTable } from '../data/evaluate.js';
import { keepColumns, rowsOf, tableOf, type Dataset } from '../rows.js';
import { filledColumns, type Write } from './write.js';

interface Settings {
  readonly now: bigint;
  readonly seed: number;
  readonly maxRows?: number;
  readonly ties: TieBreaker;
}

export interface Written {
  readonly table: Table;
  /** Whether rows got past the statement's conditions. */
  readonly exercises: () => boolean;
}

/** No table of a script can have this key. */
const NEW_ROWS = ' new rows';
const STRICT = new Comparer({});

/** Throws a `DiagnosticError` where the source fails. */
export function tableAfter(write: Write, data: Dataset, settings: Settings): Written {
  const { statement, target, uncompared = [] } = write;
  const { key } = target.name;
  const before = tableBefore(write, data, settings.now);
  let peers: readonly number[] | undefined;
  const ordered = statement.kind === 'insert' ? inArrivalOrder(statement) : undefined;
  const database = new Database({
    ...settings,
    ties: { ...settings.ties, sorted: (query, runs) => void (query === ordered && (peers = runs)) },
  });
  for (const [name, table] of data) database.addTable(name, table);
  database.setRows(key, before);

  let added: Table | undefined;
  if (statement.kind === 'insert' && ordered) {
    added = rowsFrom(ordered, database);
    const names = filledColumns(statement, write.columns);
    const kept = lastOfEachKey(statement, names, added, peers, settings.ties);
    const columns = outputColumns(ordered).map((it, index) => ({ ...it, name: `c${index}` }));
    database.addTable(NEW_ROWS, { ...kept, columns });
    const query = select([star(columns)], storedTable(NEW_ROWS, columns));
    database.execute({ ...statement, query });
  } else database.execute(statement);

  const { data: values, rowCount } = database.table(key) as Table;
  const after = { columns: before.columns, data: values, rowCount };
  for (const table of [before, after]) requireKeys(write, table);
  const exercises = (): boolean =>
    added && ordered ? showsRows(ordered, added, data, settings.now) : !isSame(before, after);
  return { table: keepColumns(after, ({ name }) => !uncompared.includes(name)), exercises };
}

/** The table that is written, with its generated columns worked out. */
export function tableBefore(write: Write, data: Dataset, now: bigint): StoredTable {
  const { target, statement } = write;
  // An identity column promises no particular numbers, so new rows get none.
  const columns = write.columns.map((it) =>
    it.identity ? { ...it, identity: undefined, nullable: true } : it,
  );
  const table = withDeclarations(data.get(target.name.key) as Table, columns);
  if (!columns.some(({ generated }) => generated)) return table;
  const database = new Database({ now, seed: 0 });
  database.setRows(target.name.key, table);
  database.execute({ kind: 'update', ctes: [], target, assignments: [], span: statement.span });
  return { ...(database.table(target.name.key) as StoredTable), isPrivate: false };
}

function rowsFrom(query: Query, database: Database): Table {
  return database.execute({ kind: 'query', query, span: query.span }) as Table;
}

function isSame(a: Table, b: Table): boolean {
  return STRICT.same({ columns: a.columns, rows: rowsOf(a) }, rowsOf(b));
}

/** A total over no rows is a row too, and proves as little as none. */
function showsRows(query: Query, rows: Table, data: Dataset, now: bigint): boolean {
  if (rows.rowCount === 0 || nodesOf(query, 'table').length === 0) return rows.rowCount > 0;
  const empty = new Database({ now, seed: 0 });
  for (const [key, { columns }] of data) empty.addTable(key, tableOf(columns, []));
  const onNoRows = orDiagnostic(() => rowsFrom(query, empty));
  return onNoRows instanceof DiagnosticError || !isSame(rows, onNoRows);
}

/** Stored rows have no order, so those of an upsert are taken to arrive by their time. */
function inArrivalOrder({ query, upsertKey, views = new Map() }: Insert): Query {
  if (upsertKey === undefined || query.orderBy.length > 0) return query;
  const isPlain = query.kind === 'select' && !query.distinct && !query.limit && !query.offset;
  const rows = derived(query);
  const block = isPlain ? query : select([star(rows.columns)], rows);
  const times = new ArrivalTimes(new Subqueries(block, views)).within(block);
  const windowsFirst = times.toSorted(
    (a, b) => Number(b.kind === 'window') - Number(a.kind === 'window'),
  );
  const orderBy = windowsFirst.map(({ value }) => ascending(value as Expression));
  return orderBy.length === 0 ? query : copy(block, { orderBy });
}

/** Of the rows with one key that arrive together and last, any may be the one that stays. */
function lastOfEachKey(
  { upsertKey, query }: Insert,
  names: readonly string[],
  added: Table,
  peers: readonly number[] | undefined,
  ties: TieBreaker,
): Table {
  const isAsWritten = query.kind === 'select' && query.from?.kind === 'values';
  if (upsertKey === undefined || isAsWritten) return added;
  const positions = upsertKey.map((name) => names.indexOf(name)).filter((it) => it >= 0);
  const turns = peers?.flatMap((length, turn) => Array<number>(length).fill(turn));
  const latest = new Map<unknown, { turn?: number; rows: List[] }>();
  rowsOf(added).forEach((row, index) => {
    const key = keyOfAll(positions.map((position) => at(row, position)));
    const known = latest.get(key);
    if (known && known.turn === turns?.[index]) known.rows.push(row);
    else latest.set(key, { turn: turns?.[index], rows: [row] });
  });
  const kept = [...latest.values()].map(({ rows }) => {
    const choices = distinctBy(rows.toReversed(), keyOfAll);
    return at(choices, choices.length > 1 ? ties.choose(choices.length, query) : 0);
  });
  return tableOf(added.columns, kept);
}

/** The source enforces no key, but a translation that needs one is right only where it holds. */
function requireKeys({ keys = [], target }: Write, table: Table): void {
  for (const key of keys) {
    const values = rowsOf(table)
      .map((row) => key.map((name) => row[columnIndex(table.columns, name)] ?? null))
      .filter((it) => !it.includes(null));
    if (new Set(values.map(keyOfAll)).size === values.length) continue;
    throw new DiagnosticError(
      'key-repeated',
      target.name.span,
      `Two rows of the table have the same ${key.join(', ')}, which the translation needs to be a key.`,
      'Keep one row for each key.',
    );
  }
}
