// The work of a pipeline as queries over its seed tables, at which rows can be aimed.
import { columnIndex } from '#interpret/value';
import { copy, derived, item, make, nullLiteral, reference, select, star } from '#ir/build';
import { copyColumn, freshId, newColumn } from '#ir/column';
import { outputColumns } from '#ir/inspect';
import type { Cte, CteReference, Expression, Query, Statement } from '#ir/source-tree';
import { nodesOf, transformKinds } from '#ir/traverse';
import { NO_SPAN } from '#text';
import { storedTable } from '../data/evaluate.js';
import { plainInsert } from '../source-statements.js';
import { conditionQueries } from '../writes/conditions.js';
import type { Write } from '../writes/write.js';
import { overRows } from './inline.js';
import { KEY_PREFIX } from './units.js';

type Columns = Write['columns'];

/** Follows the statements, and knows for each table a query for the rows that it may then hold. */
export class Composer {
  private readonly current = new Map<string, Cte>();
  /** By id, which grows from the first to the last. */
  private readonly ctes = new Map<number, Cte>();

  /** Gives the query with all that has filled its tables so far put before it. */
  overSeeds(query: Query): Query {
    const own = this.overCtes(query);
    const needed = new Set(this.ctesIn(own));
    // A set is also iterated over what is added on the way.
    for (const cte of needed) for (const other of this.ctesIn(cte.query)) needed.add(other);
    return copy(own, { ctes: [...[...needed].sort((a, b) => a.id - b.id), ...own.ctes] });
  }

  /** Takes a statement that reads no view. `write` is present where it writes rows. */
  follow(statement: Statement, write: Write | undefined): void {
    if (write !== undefined) return this.followWrite(write);
    if (statement.kind === 'createTable') {
      const { name, query, columns } = statement;
      this.define(name.key, query ? this.overCtes(query) : undefined, columns);
    }
    if (statement.kind !== 'alter') return;
    const { table, change } = statement;
    const rows = this.current.get(table.key);
    if (rows === undefined) return;
    if (change.kind === 'rename') this.current.set(change.to.key, rows);
    if (change.kind !== 'renameColumn') return;
    const from = mention(rows);
    const items = from.columns.map((it) =>
      item(it.name === change.name ? change.to : it.name, reference(it)),
    );
    this.define(table.key, select(items, from));
  }

  /** Rows that are changed or deleted are taken to stay as they were. */
  private followWrite(write: Write): void {
    const { statement, target, columns } = write;
    const { key } = target.name;
    const added = addedRows(write).map((query) => this.overCtes(query));
    const isEmptied =
      statement.kind === 'truncate' ||
      (statement.kind === 'insert' && statement.overwrite && !statement.replaces);
    if (added.length === 0 && !isEmptied) return;
    const old = isEmptied ? undefined : this.current.get(key);
    const from = old && !isEmpty(old) ? mention(old) : undefined;
    const all = [...added, ...(from ? [select([star(from.columns)], from)] : [])];
    this.define(key, unionOf(all.map((query) => withColumns(query, columns))), columns);
  }

  private define(key: string, query: Query | undefined, columns: Columns = []): void {
    const nothing = (): Query => {
      const from = make.values({
        rows: [],
        columns: columns.map(({ name, type }) => newColumn(name, type)),
        span: NO_SPAN,
      });
      return select([star(from.columns)], from);
    };
    const id = freshId();
    const cte: Cte = { id, name: key, query: query ?? nothing(), origin: 'transom', span: NO_SPAN };
    this.ctes.set(id, cte);
    this.current.set(key, cte);
  }

  private overCtes(query: Query): Query {
    return transformKinds(query, {
      table: (table) => {
        const cte = this.current.get(table.name.key);
        return cte ? overRows(table, mention(cte)) : table;
      },
    });
  }

  private ctesIn(query: Query): Cte[] {
    return nodesOf(query, 'cte').flatMap(({ cteId }) => this.ctes.get(cteId) ?? []);
  }
}

export function wholeTable(
  key: string,
  columns: readonly Pick<Columns[0], 'name' | 'type'>[],
): Query {
  const own = columns.map(({ name, type }) => newColumn(name, type));
  return select([star(own)], storedTable(key, own));
}

/** Whether it stands for an earlier statement. */
export function isComposed({ name }: Cte): boolean {
  return name.startsWith(KEY_PREFIX);
}

function isEmpty({ query }: Cte): boolean {
  return query.kind === 'select' && query.from?.kind === 'values' && query.from.rows.length === 0;
}

function mention({ id, name, query }: Cte): CteReference {
  const columns = outputColumns(query).map((column) => copyColumn(column));
  return make.cte({ cteId: id, name, columns, span: NO_SPAN });
}

/** Their columns have the names of those that they fill. */
function addedRows(write: Write): Query[] {
  const { statement } = write;
  if (statement.kind === 'merge') {
    const index = statement.clauses.findIndex(({ action }) => action === 'insert');
    return conditionQueries(write)
      .filter(({ span }) => span === statement.clauses[index]?.span)
      .slice(0, 1)
      .map(({ query }) => query);
  }
  if (statement.kind !== 'insert') return [];
  const { query, columns = [] } = plainInsert({ ...statement, definition: write.columns });
  const rows = derived(query);
  return [
    select(
      rows.columns.map((it, at) => item(columns[at] ?? it.name, reference(it))),
      rows,
    ),
  ];
}

function withColumns(query: Query, columns: Columns): Query {
  const rows = derived(query);
  const valueOf = ({ name, type }: Columns[0]): Expression => {
    const own = rows.columns[columnIndex(rows.columns, name)];
    return own ? reference(own) : nullLiteral(type);
  };
  return select(
    columns.map((column) => item(column.name, valueOf(column))),
    rows,
  );
}

function unionOf(branches: readonly Query[]): Query | undefined {
  const [first, second] = branches;
  if (first === undefined || second === undefined) return first;
  const columns = outputColumns(first).map(({ name, type }) => newColumn(name, type));
  const clauses = { ctes: [], orderBy: [], span: NO_SPAN };
  return make.setOperation({ operator: 'union', all: true, branches, columns, ...clauses });
}
