import { newColumn, type Column } from '#ir/column';
import { isAmong } from '#ir/inspect';
import { append, flatMap } from '#ir/lists';
import type { UsingColumn } from '#ir/source-tree';
import { usualDbtPath } from '#ir/templates';
import { nodesOf, type Node } from '#ir/traverse';
import type { Diagnostic, Guard } from '#text';
import { fold, type Environment } from '../environment.js';
import { OpenColumns } from './open-columns.js';

/** The columns of one table, subquery or other named relation. */
export interface Range {
  /** The folded parts of its name or alias. Empty where it has neither. */
  readonly path: readonly string[];
  /** Where that is a tag of dbt: the name that it stands for, which a query may use too. */
  readonly renderedPath: readonly string[];
  readonly columns: readonly Column[];
  /** Absent where it has only wildcards. */
  readonly byName?: ReadonlyMap<string, readonly Column[]>;
  readonly wildcards: readonly Column[];
  /** The column that has a watermark. */
  readonly eventTime?: Column;
  /** Where the rows come from files: the path of each row's file. */
  readonly pathColumn?: Column;
  /** What to report where a computed column is read. */
  readonly faults?: ReadonlyMap<Column, readonly Diagnostic[]>;
}

export function newRange(
  path: readonly string[],
  columns: readonly Column[],
  env: Environment,
  { eventTime, pathColumn, faults }: Partial<Range> = {},
): Range {
  let byName: Map<string, Column[]> | undefined;
  const wildcards: Column[] = [];
  for (const column of columns) {
    if (column.wildcard) wildcards.push(column);
    else append((byName ??= new Map<string, Column[]>()), fold(column.name, env), column);
  }
  const folded = path.map((part) => fold(part, env));
  const renderedPath = usualDbtPath(path.at(-1) ?? '').map((part) => fold(part, env));
  return { path: folded, renderedPath, columns, byName, wildcards, eventTime, pathColumn, faults };
}

/** A column of a USING join. */
export interface Merge extends UsingColumn {
  /** The side that `merged` always equals, which a full join does not have. */
  readonly kept?: Column;
}

const NONE: readonly Column[] = [];

/** The names that a FROM clause offers. All keys are folded names. */
export class Scope {
  static readonly EMPTY = new Scope([], []);

  private openColumns: OpenColumns | undefined;
  private hidden: ReadonlySet<Column> | undefined;
  private owned: ReadonlySet<Column> | undefined;
  private kept: ReadonlyMap<Column, Column | undefined> | undefined;

  private constructor(
    readonly ranges: readonly Range[],
    /** What `*` stands for, in order. */
    readonly columns: readonly Column[],
    /** Those of the last join first. Only a qualified name can reach their sides. */
    readonly merges: readonly Merge[] = [],
  ) {}

  static of(range: Range): Scope {
    return new Scope([range], range.columns);
  }

  /** The ranges share out the columns of one relation, whose order `columns` gives. */
  static ofParts(ranges: readonly Range[], columns: readonly Column[]): Scope {
    return new Scope(ranges, columns);
  }

  join(right: Scope): Scope {
    const merges = [...this.merges, ...right.merges];
    return new Scope(
      [...this.ranges, ...right.ranges],
      [...this.columns, ...right.columns],
      merges,
    );
  }

  /** Puts the merged columns of a USING join first, in place of their sides. */
  merge(merges: readonly Merge[], env: Environment): Scope {
    const merged = merges.map((it) => it.merged);
    const range = newRange([], merged, env);
    const sides = sidesOf(merges);
    const columns = [...range.columns, ...this.columns.filter((column) => !sides.has(column))];
    return new Scope([...this.ranges, range], columns, [...merges, ...this.merges]);
  }

  /** The table's column that a merged column always equals. Any other column is itself. */
  origin(column: Column): Column {
    if (this.merges.length === 0) return column;
    this.kept ??= new Map(this.merges.map(({ merged, kept }) => [merged, kept]));
    const kept = this.kept.get(column);
    return kept === undefined ? column : this.origin(kept);
  }

  /** The part of the scope that a qualifier names, if it names any. */
  qualified(path: readonly string[]): Scope | undefined {
    let ranges = this.ranges.filter((range) => endsWith(range.path, path));
    if (ranges.length === 0) ranges = this.ranges.filter((it) => endsWith(it.renderedPath, path));
    const [first] = ranges;
    if (first === undefined) return undefined;
    const columns = ranges.length === 1 ? first.columns : ranges.flatMap((range) => range.columns);
    return new Scope(ranges, columns);
  }

  get wildcards(): readonly Column[] {
    return this.open.wildcards;
  }

  get isOpen(): boolean {
    return this.wildcards.length > 0;
  }

  private get open(): OpenColumns {
    return (this.openColumns ??= new OpenColumns(flatMap(this.ranges, (it) => it.wildcards)));
  }

  /** The columns that are known to have the name: by a schema, or else by an earlier reference. */
  known(key: string): readonly Column[] {
    let declared = NONE;
    for (const { byName } of this.ranges) {
      const columns = byName?.get(key);
      if (columns !== undefined) declared = declared === NONE ? columns : declared.concat(columns);
    }
    if (this.merges.length > 0) {
      const hidden = (this.hidden ??= sidesOf(this.merges));
      declared = declared.filter((column) => !hidden.has(column));
    }
    return declared.length > 0 ? declared : this.open.named(key);
  }

  /** The same, or else a new undeclared column if the scope can have one. */
  find(name: string, env: Environment): readonly Column[] {
    const key = fold(name, env);
    const known = this.known(key);
    return known.length > 0 || !this.isOpen ? known : [this.addUndeclared(name, env)];
  }

  /** For a scope that is open, and a name that it does not know. */
  addUndeclared(name: string, env: Environment): Column {
    return this.open.add(name, env);
  }

  owns(column: Column): boolean {
    this.owned ??= new Set(flatMap(this.ranges, (range) => range.columns));
    return isAmong(column, this.owned);
  }

  faultsOf(column: Column): readonly Diagnostic[] {
    for (const { faults } of this.ranges) {
      const own = faults?.get(column);
      if (own !== undefined) return own;
    }
    return [];
  }
}

/** Whether the node reads some columns, and all of them are among these rows. */
export function readsOnly(node: Node, rows: Pick<Scope, 'owns'>): boolean {
  const references = nodesOf(node, 'column');
  return references.length > 0 && references.every(({ column }) => rows.owns(column));
}

function sidesOf(merges: readonly Merge[]): Set<Column> {
  return new Set(merges.flatMap(({ left, right }) => [left, right]));
}

/** A qualifier is the end of the name: `t` or `db.t` for the table `main.db.t`. */
function endsWith(name: readonly string[], path: readonly string[]): boolean {
  if (name.length === 0 || path.length > name.length) return false;
  const skipped = name.length - path.length;
  return path.every((part, index) => part === name[skipped + index]);
}

/** To Spark, a column that a subquery selects twice is one column, whose name is not ambiguous. */
export function originalOf(column: Column): Column {
  return column.repeats ?? column;
}

/** New identities for a query's outputs, as the columns of one mention of it in FROM. */
export function exposeColumns(
  outputs: readonly Column[],
  padded: boolean,
  guard?: Guard,
): Column[] {
  const firsts = new Map<Column, Column>();
  return outputs.map((output) => {
    const first = firsts.get(originalOf(output));
    const column = exposeColumn(output, padded, guard, first);
    if (first === undefined) firsts.set(originalOf(output), column);
    return column;
  });
}

export function exposeColumn(
  column: Column,
  padded: boolean,
  guard = column.guard,
  repeats?: Column,
): Column {
  const { name, type, nullable, undeclared, wildcard, text } = column;
  return newColumn(name, type, nullable || padded, undeclared, { wildcard, guard, repeats, text });
}
