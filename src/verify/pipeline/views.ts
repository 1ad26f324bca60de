// The views of a pipeline at one point of its run, and which of them are still to be compared.
import type { Query, Statement } from '#ir/source-tree';
import { nodesOf } from '#ir/traverse';
import { queryWithoutViews } from './inline.js';
import type { Unit } from './units.js';

interface View {
  readonly key: string;
  readonly unit: Unit;
  readonly query: Query;
  readonly reads: readonly string[];
}

export class Views {
  private readonly views = new Map<string, View>();
  /** Those whose rows may have changed since they were last compared. */
  private readonly unchecked = new Set<string>();

  get keys(): string[] {
    return [...this.views.keys()];
  }

  has(key: string): boolean {
    return this.views.has(key);
  }

  unitOf(key: string): Unit | undefined {
    return this.views.get(key)?.unit;
  }

  create(key: string, query: Query, unit: Unit): void {
    const reads = nodesOf(query, 'table').map(({ name }) => name.key);
    this.views.set(key, { key, unit, query, reads });
    this.noteChange([key]);
  }

  /** Takes a DROP or an ALTER. */
  follow(statement: Statement): void {
    if (statement.kind === 'drop') this.views.delete(statement.name.key);
    if (statement.kind !== 'alter' || statement.change.kind !== 'rename') return;
    const view = this.views.get(statement.table.key);
    this.views.delete(statement.table.key);
    if (view !== undefined) this.create(statement.change.to.key, view.query, view.unit);
  }

  /** The view's query over stored tables alone. */
  query(key: string, open: readonly string[] = []): Query | undefined {
    const view = open.includes(key) ? undefined : this.views.get(key);
    return view && queryWithoutViews(view.query, (other) => this.query(other, [...open, key]));
  }

  /** The keys, and before each those of all that it reads if it is a view. */
  reached(keys: Iterable<string>): Set<string> {
    const [seen, reached] = [new Set<string>(), new Set<string>()];
    const visit = (key: string): void => {
      if (seen.has(key)) return;
      seen.add(key);
      this.views.get(key)?.reads.forEach(visit);
      reached.add(key);
    };
    for (const key of keys) visit(key);
    return reached;
  }

  /** The views among the keys, and those that read any of them, each after those that it reads. */
  readersOf(keys: readonly string[]): string[] {
    const found = new Set(keys);
    return [...this.reached(keys.length === 0 ? [] : this.keys)].filter((key) => {
      if (this.views.get(key)?.reads.some((it) => found.has(it))) found.add(key);
      return found.has(key) && this.has(key);
    });
  }

  noteChange(keys: readonly string[]): void {
    for (const key of this.readersOf(keys)) this.unchecked.add(key);
  }

  /** Those of them that are due, and the views that they read, the inner ones first. */
  takeUnchecked(keys: Iterable<string>): View[] {
    const due = [...this.reached(keys)].filter((key) => this.unchecked.delete(key));
    return due.flatMap((key) => this.views.get(key) ?? []);
  }
}
