// Decides which table has each column that a script names.
import type { Column } from '#ir/column';
import { append } from '#ir/lists';
import type { Insert, Merge, Statement } from '#ir/source-tree';
import { walkStatement } from '#ir/statement-parts';
import type { OpenTable, OpenTables } from './open-tables.js';
import { matchWidths } from './widths.js';
import { Wildcards, wildcardsOf } from './wildcards.js';

/** A bare name that could have been in another table too. */
export interface Choice {
  readonly column: string;
  readonly table: string;
}

export class ColumnFinder {
  readonly wildcards: Wildcards;
  readonly choices: Choice[] = [];
  /** By folded name, the lists of wildcards among which a bare name must have just one owner. */
  private readonly rivals = new Map<string, (readonly Column[])[]>();

  constructor(
    private readonly tables: OpenTables,
    statements: readonly Statement[],
    /** Choices that have proved wrong. */
    private readonly avoided: readonly Choice[],
  ) {
    this.wildcards = new Wildcards(tables);
    const inserts = statements.flatMap((statement) => {
      this.wildcards.follow(statement);
      const isInsert = statement.kind === 'insert';
      return isInsert && !this.wildcards.isCreated(statement.table.key) ? statement : [];
    });
    for (const insert of inserts) this.noteTarget(insert);
    for (const statement of statements) {
      const target = 'target' in statement && tables.withKey(statement.target.name.key);
      if (!target) continue;
      target.isWritten = true;
      // The list of a MERGE's INSERT is the best hint at the order of the columns.
      const clauses = statement.kind === 'merge' ? statement.clauses : [];
      for (const { assignments } of clauses.filter(({ action }) => action === 'insert'))
        for (const { column } of assignments) target.add(column.name, column.type);
    }

    const members = [...new Set(statements.flatMap(membersIn))].sort((a, b) => a.id - b.id);
    for (const { name, within = [] } of members) append(this.rivals, tables.fold(name), within);
    // What is sure comes first, so that a bare name goes where it is known to be.
    const isSure = ({ within = [] }: Column): boolean => within.length === 1;
    for (const member of [...members.filter(isSure), ...members.filter((it) => !isSure(it))]) {
      this.place(member, member.within ?? []);
    }
    for (const statement of statements) if (statement.kind === 'merge') this.matchNames(statement);
    const id = members.some(({ name }) => name.toLowerCase() === 'id') ? 'other_column' : 'id';
    matchWidths(statements, tables, this.wildcards, id);
  }

  /** A table that is never read needs no columns: its new rows are what is compared. */
  private noteTarget({ table: name, columns = [], partition = [] }: Insert): void {
    const table = this.tables.withKey(name.key);
    if (table === undefined) return;
    table.isWritten = true;
    for (const column of columns) table.add(column);
    for (const column of partition) table.partitionBy(column.name);
  }

  private place(column: Pick<Column, 'name' | 'type'>, among: readonly Column[]): void {
    const pending = [among];
    const seen = new Set<Column>();
    for (const candidates of pending) {
      const wildcard = this.owner(column.name, candidates);
      if (wildcard === undefined || seen.has(wildcard)) continue;
      seen.add(wildcard);
      this.wildcards.tableOf(wildcard)?.add(column.name, column.type);
      pending.push(...this.wildcards.branchesOf(wildcard));
    }
  }

  private owner(name: string, candidates: readonly Column[]): Column | undefined {
    if (candidates.length <= 1) return candidates[0];
    const known = candidates.find((wildcard) => this.holds(wildcard, name));
    if (known !== undefined) return known;
    const open = candidates.filter((it) => this.wildcards.tablesBehind(it).length > 0);
    const [best] = open
      .map((wildcard) => ({ wildcard, score: this.fitness(wildcard, name) }))
      .sort((a, b) => b.score - a.score);
    const [table] = best ? this.wildcards.tablesBehind(best.wildcard) : [];
    if (table) this.choices.push({ column: name, table: table.name });
    return best?.wildcard;
  }

  private holds(wildcard: Column, name: string): boolean {
    return this.wildcards.tablesBehind(wildcard).some((table) => table.has(name));
  }

  /** A name must not become ambiguous anywhere, and `order_date` is rather in `orders`. */
  private fitness(wildcard: Column, name: string): number {
    const tables = this.wildcards.tablesBehind(wildcard);
    const gains = (other: Column): boolean =>
      this.wildcards.tablesBehind(other).some((table) => tables.includes(table));
    const isAmbiguous = (this.rivals.get(this.tables.fold(name)) ?? []).some(
      (among) => among.filter((it) => gains(it) || this.holds(it, name)).length > 1,
    );
    const isAvoided = this.avoided.some(
      (choice) => choice.column === name && choice.table === tables[0]?.name,
    );
    const isNamedAfter = tables.some((table) => startsLike(name, table));
    return Number(isNamedAfter) - 2 * Number(isAmbiguous) - 4 * Number(isAvoided);
  }

  /** `UPDATE SET *` and `INSERT *` fill each column of the target from its namesake. */
  private matchNames({ target, source, clauses }: Merge): void {
    if (!clauses.some(({ all }) => all)) return;
    const table = this.tables.withKey(target.name.key);
    const open = wildcardsOf(source.columns);
    const named = source.columns.filter(({ wildcard }) => !wildcard);
    const behind = open.flatMap((it) => this.wildcards.tablesBehind(it));
    for (const { name } of [...named, ...behind.flatMap((it) => it.guessed)]) table?.add(name);
    const { fold } = this.tables;
    for (const column of [
      ...target.columns.filter((it) => !it.wildcard),
      ...(table?.guessed ?? []),
    ]) {
      if (!named.some(({ name }) => fold(name) === fold(column.name))) this.place(column, open);
    }
  }
}

/** Whether the column starts with the table's name. `customer_id` rather points to `customers`. */
function startsLike(column: string, { name }: OpenTable): boolean {
  const stem = (name.split('.').at(-1) ?? '').replace(/s$/, '').toLowerCase();
  return stem.length > 2 && column.toLowerCase().startsWith(stem) && !/id$/i.test(column);
}

/** The undeclared columns that a statement names. */
function membersIn(statement: Statement): Column[] {
  const named: Column[] = [];
  walkStatement(statement, (node) => {
    if (node.kind === 'column') named.push(node.column);
    if (node.kind === 'select') {
      for (const item of node.items) if (item.kind === 'star') named.push(...item.except);
    }
    if (node.kind === 'join') {
      for (const it of node.steps.flatMap(({ using = [] }) => using)) named.push(it.left, it.right);
    }
    return true;
  });
  for (const change of statement.kind === 'merge' ? statement.clauses : [statement]) {
    if ('assignments' in change) named.push(...change.assignments.map(({ column }) => column));
  }
  return named.filter(({ within }) => within !== undefined);
}
