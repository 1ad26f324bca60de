// Finds the tables behind the wildcards that stand for undeclared columns.
import type { Column } from '#ir/column';
import { outputColumns } from '#ir/inspect';
import { holdsKind } from '#ir/nested';
import type { Query, Statement, Table } from '#ir/source-tree';
import { walkStatement } from '#ir/statement-parts';
import { isQuery } from '#ir/traverse';
import type { OpenTable, OpenTables } from './open-tables.js';

export class Wildcards {
  private readonly tables = new Map<Column, OpenTable>();
  /** For each branch of the query behind a wildcard, those that may hold one of its columns. */
  private readonly below = new Map<Column, readonly (readonly Column[])[]>();
  private readonly behind = new Map<Column, readonly OpenTable[]>();
  private readonly ctes = new Map<number, Query>();
  /** By key, what the script has made so far, with the query of each that has one. */
  private readonly created = new Map<string, Query | undefined>();

  constructor(private readonly open: OpenTables) {}

  follow(statement: Statement): void {
    if ('ctes' in statement) for (const { id, query } of statement.ctes) this.ctes.set(id, query);
    walkStatement(statement, (node) => {
      if (isQuery(node)) for (const { id, query } of node.ctes) this.ctes.set(id, query);
      if (node.kind === 'table') this.noteTable(node);
      if (node.kind === 'derived') this.link(node.columns, [node.query]);
      if (node.kind === 'cte') this.link(node.columns, [this.ctes.get(node.cteId)]);
      if (node.kind === 'setOperation') this.link(node.columns, node.branches);
      return true;
    });
    if (statement.kind === 'createView' || statement.kind === 'createTable') {
      this.created.set(statement.name.key, statement.query);
    }
  }

  isCreated(key: string): boolean {
    return this.created.has(key);
  }

  /** The table whose own wildcard it is. */
  tableOf(wildcard: Column): OpenTable | undefined {
    return this.tables.get(wildcard);
  }

  branchesOf(wildcard: Column): readonly (readonly Column[])[] {
    return this.below.get(wildcard) ?? [];
  }

  /** All the tables that its columns come from, that of the first branch first. */
  tablesBehind(wildcard: Column): readonly OpenTable[] {
    const own = this.tables.get(wildcard);
    if (own !== undefined) return [own];
    if (!this.behind.has(wildcard)) {
      // A recursive CTE leads back to its own wildcard.
      this.behind.set(wildcard, []);
      const found = this.branchesOf(wildcard).flatMap((branch) =>
        branch.flatMap((it) => this.tablesBehind(it)),
      );
      this.behind.set(wildcard, [...new Set(found)]);
    }
    return this.behind.get(wildcard) ?? [];
  }

  private noteTable({ name, columns, source }: Table): void {
    if (this.created.has(name.key)) return this.link(columns, [this.created.get(name.key)]);
    const wildcards = wildcardsOf(columns);
    if (source !== undefined || !columns.some(({ type }) => holdsKind(type, 'unknown'))) return;
    const table = this.open.open(name, wildcards[0]?.undeclared?.[0]);
    if (table === undefined) return;
    table.isAllText ||= wildcards[0]?.text?.isAllText === true;
    for (const wildcard of wildcards) this.tables.set(wildcard, table);
  }

  private link(columns: readonly Column[], queries: readonly (Query | undefined)[]): void {
    const own = wildcardsOf(columns);
    if (own.length === 0) return;
    const lists = queries.map((query) => (query ? wildcardsOf(outputColumns(query)) : []));
    for (const [at, wildcard] of own.entries()) {
      const peers = lists.map((it) => (it.length === own.length ? it.slice(at, at + 1) : it));
      this.below.set(wildcard, peers);
    }
  }
}

export function wildcardsOf(columns: readonly Column[]): Column[] {
  return columns.filter(({ wildcard }) => wildcard);
}
