// The tables that nothing declares in full, and the columns that have been found for each.
import { changedColumn, newColumn, type Column } from '#ir/column';
import { holdsKind, withLeaves } from '#ir/nested';
import type { TableName } from '#ir/source-tree';
import { UNKNOWN, type SqlType } from '#ir/types';
import type { Catalog, Declaration, DeclaredColumn } from '#lower/catalog';
import { Guess } from './guess.js';

export interface OpenColumn {
  readonly name: string;
  readonly guess: Guess;
  /** Unknown until it is decided. */
  type: SqlType;
}

export class OpenTable {
  /** Those that the declaration lacks, but for the partition columns. */
  columns: OpenColumn[] = [];
  /** These come last. */
  readonly partitions: OpenColumn[] = [];
  /** Those that the declaration has, but with no type. */
  private readonly untyped: OpenColumn[];
  isWritten = false;
  /** As the columns of a CSV file are, unless it is read with `inferSchema`. */
  isAllText = false;

  constructor(
    readonly name: string,
    /** What is known of it, where anything is. */
    readonly declaration: Declaration | undefined,
    private readonly fold: (name: string) => string,
  ) {
    const untyped = this.declared.filter(({ type }) => holdsKind(type, 'unknown'));
    this.untyped = untyped.map(({ name, type }) => openColumn(name, type));
  }

  get guessed(): OpenColumn[] {
    return [...this.untyped, ...this.columns, ...this.partitions];
  }

  /** The columns that the declaration names. */
  get declared(): Column[] {
    return (this.declaration?.columns ?? []).flatMap(({ column }) =>
      column.wildcard ? [] : column,
    );
  }

  /** Whether it may have more columns than those that are declared. */
  get isIncomplete(): boolean {
    return this.declaration?.columns.some(({ column }) => column.wildcard) ?? true;
  }

  find(name: string): OpenColumn | undefined {
    return this.guessed.find((it) => this.fold(it.name) === this.fold(name));
  }

  has(name: string): boolean {
    const isIt = (column: Column): boolean => this.fold(column.name) === this.fold(name);
    return this.find(name) !== undefined || this.declared.some(isIt);
  }

  add(name: string, type?: SqlType): void {
    if (this.isIncomplete && !this.has(name)) this.columns.push(openColumn(name, type));
  }

  partitionBy(name: string): void {
    this.add(name);
    const column = this.find(name);
    if (column === undefined || !this.columns.includes(column)) return;
    this.columns = this.columns.filter((it) => it !== column);
    this.partitions.push(column);
  }

  /** Its columns with their types so far. A time is of the kind that TIMESTAMP declares. */
  completed(timestamp: SqlType): DeclaredColumn[] {
    const typeOf = ({ type }: OpenColumn): SqlType =>
      withLeaves(type, (leaf) => (leaf.kind === 'timestamp' ? timestamp : leaf));
    // A key gives ORDER BY id no ties, but a write might put NULL there.
    const isKey = (name: string): boolean => name.toLowerCase() === 'id' && !this.isWritten;
    const made = (it: OpenColumn): DeclaredColumn => ({
      column: newColumn(it.name, typeOf(it), !isKey(it.name)),
    });
    const known = this.declaration?.columns ?? [];
    const firstGap = known.findIndex(({ column }) => column.wildcard);
    const filled = known.flatMap((declared, at) => {
      if (declared.column.wildcard) return at === firstGap ? this.columns.map(made) : [];
      const own = this.find(declared.column.name);
      if (own === undefined) return declared;
      return { ...declared, column: changedColumn(declared.column, { type: typeOf(own) }) };
    });
    return [...(this.declaration ? filled : this.columns.map(made)), ...this.partitions.map(made)];
  }
}

export function openColumn(name: string, known: SqlType = UNKNOWN): OpenColumn {
  const guess = new Guess(name);
  guess.sameAs(Guess.ofType(known));
  return { name, guess, type: UNKNOWN };
}

export class OpenTables {
  /** By folded name. */
  private readonly tables = new Map<string, OpenTable>();
  /** By the keys that the script's trees have for them, before and after they are declared. */
  private readonly byKey = new Map<string, OpenTable>();

  constructor(
    private readonly catalog: Catalog,
    readonly fold: (name: string) => string,
  ) {}

  get all(): OpenTable[] {
    return [...this.tables.values()];
  }

  withKey(key: string): OpenTable | undefined {
    return this.byKey.get(key);
  }

  /** Undefined where it is declared in full. `written` is the name that finds it in a catalog. */
  open({ key, parts }: TableName, written?: string): OpenTable | undefined {
    const declaration = this.catalog.findByKey(key);
    const isKnown = ({ column }: DeclaredColumn): boolean => !holdsKind(column.type, 'unknown');
    if (declaration?.columns.every(isKnown)) return undefined;
    const name = declaration?.path.join('.') ?? written ?? parts.map((it) => it.text).join('.');
    const table = this.tables.get(this.fold(name)) ?? new OpenTable(name, declaration, this.fold);
    this.tables.set(this.fold(name), table);
    this.byKey.set(key, table).set(table.name, table);
    return table;
  }

  /** The catalog with all of them declared. */
  declared(timestamp: SqlType): Catalog {
    const catalog = this.catalog.child();
    for (const table of this.all) {
      const columns = table.completed(timestamp);
      if (table.declaration) catalog.declare({ ...table.declaration, columns });
      else {
        const stored = columns.map(({ column }) => column);
        catalog.declareTable(table.name, stored);
      }
    }
    return catalog;
  }
}
