// The rows that one try at a result row needs, and what must hold of them.
import { rangeTest } from '#interpret/exact';
import type { Exact, Table, Value } from '#interpret/index';
import { cached } from '#interpret/value';
import type { Column, Cte, Expression, JoinStep } from '#ir/source-tree';
import type { Node } from '#ir/traverse';
import type { SqlType } from '#ir/types';
import type { Dice } from '../dice.js';
import { isUsualTime } from '../points.js';
import type { Slot } from '../slot.js';
import type { Operations } from './operations.js';
import type { Experience } from './siblings.js';
import { Cell, type Term } from './terms.js';

/** A part of a query: an expression, a block, a relation or a step of a join. */
export type Target = Node | JoinStep;

/** What is known of a query before any rows are made for it. */
export interface Setting {
  readonly slots: ReadonlyMap<string, readonly Slot[]>;
  readonly given: ReadonlyMap<string, Table>;
  readonly ctes: ReadonlyMap<number, Cte>;
  readonly operations: Operations;
  readonly experience: Experience;
  readonly dice: Dice;
  readonly draw: (slot: Slot) => Value;
  readonly target?: Target;
  /** Which of the target's cases to build. */
  readonly turn: number;
  /** Whether the target is in the node, or in a CTE that it reads. */
  readonly leadsToTarget: (node: Node) => boolean;
}

/** How much a goal counts. One outweighs any likely number of the next kind. */
export const WEIGHT = { needed: 10_000, aimed: 100, wished: 1 };

export interface Goal {
  /** To be true. */
  readonly term: Term;
  readonly weight: number;
}

/** A row of a relation, and the conditions under which the relation has it. */
export interface Row {
  readonly column: (column: Column) => Term | undefined;
  readonly conditions: readonly Term[];
}

/** A row of a query's result. */
export interface ResultRow {
  readonly output: (position: number) => Term;
  readonly conditions: readonly Term[];
}

/** Makes a second row beside another, with new rows of one table or of all, and sharing the rest. */
export interface Variation {
  /** The path of the table. Without one, every table. */
  readonly source?: string;
  readonly tag: string;
}

/** Where in the query a row is being made. */
export interface Place {
  readonly draft: Draft;
  /** Names the mention of a relation, through all the mentions around it. */
  readonly path: string;
  readonly variations: readonly Variation[];
  /** Finds the columns of the enclosing rows. */
  readonly outer?: Row['column'];
  /** Gathers the paths of the tables that are read. */
  readonly sources: Set<string>;
}

/** Ends the key of a group's size, which is seldom to blame unless another is asked for. */
export const SIZE = 'size';
/** Ends the key of the table in which the rows of a group differ. */
export const VARIES = 'varies';

/** What a try takes over from a plan that worked. */
export interface Precedent {
  /** By table and identity, as in a draft. */
  readonly rows: ReadonlyMap<string, ReadonlyMap<string, ReadonlyMap<Slot, Value>>>;
  readonly groups: ReadonlyMap<string, number>;
}

/** The shape of a try: the branch of each UNION, the size of each group, and so on. */
export class Choices {
  private readonly made: Map<string, number>;
  private readonly asked = new Map<string, number>();
  /** Those that a goal has asked to be larger. It asks no longer, now that it is met. */
  private readonly grown = new Set<string>();

  constructor(made: Iterable<[string, number]> = []) {
    this.made = new Map(made);
  }

  /** Those that shape groups. The others lead to one target, and would mislead for another. */
  get ofGroups(): Map<string, number> {
    return new Map([...this.made].filter(([key]) => key.endsWith(SIZE) || key.endsWith(VARIES)));
  }

  get(key: string, choose: () => number): number {
    return cached(this.made, key, choose);
  }

  /** More wins over fewer, since a row too many can often be filtered out. */
  ask(key: string, choice: number): void {
    const now = this.made.get(key) ?? 0;
    if (choice <= now && (this.asked.get(key) ?? 0) > now) return;
    if (choice < now && this.grown.has(key)) return;
    this.asked.set(key, choice);
  }

  get asksForMore(): boolean {
    return [...this.asked].some(([key, choice]) => choice > (this.made.get(key) ?? 0));
  }

  /** Prepares the next try. Each choice that may be to blame is made as was asked, or anew. */
  revise(blamed: ReadonlySet<string>, dice: Dice): void {
    for (const [key, choice] of this.asked)
      if (this.made.get(key) === choice) this.asked.delete(key);
    const isAsked = [...blamed].some((key) => this.asked.has(key));
    for (const key of blamed) {
      const asked = this.asked.get(key);
      if (asked !== undefined && asked > (this.made.get(key) ?? 0)) this.grown.add(key);
      if (asked !== undefined) this.made.set(key, asked);
      else if (dice.chance(isAsked ? 0.35 : key.endsWith(SIZE) ? 0.15 : 0.8)) this.made.delete(key);
    }
    this.asked.clear();
  }
}

/** The query has a part for which no rows can be planned, or needs too many. */
export class Unplannable extends Error {}

const MOST_ROWS = 1500;
/** Beyond this, no row is added that nothing has asked for. */
const MANY_ROWS = 24;
const MOST_TERMS = 20_000;
const MANY_TERMS = 1000;
const LONGEST_TEXT = 4000;

export class Draft {
  /** By table, and by an identity of the row: the cells that the query has read. */
  readonly tables = new Map<string, Map<string, Map<Slot, Cell>>>();
  /** For each of those rows: the mention of its table, and whether it is all that is new in a row beside another. */
  readonly origins = new Map<Map<Slot, Cell>, { path: string; isAllThatVaries: boolean }>();
  readonly goals: Goal[] = [];
  /** By expression, and by the terms that it reads. */
  readonly terms = new Map<Expression, Map<string, Term>>();
  /** What stands for the target, once for each row that gets there. */
  readonly targets: Term[] = [];
  /** The parts of the query that have been steered to the target, which happens once for each. */
  readonly steered = new Set<object>();
  /** By the key of its choice: how some rows were made beside another, and when they are there. */
  readonly variations = new Map<string, { path: string; option: number; conditions: Term[] }>();
  private readonly remembered = new Map<string, unknown>();
  private readonly firstValues = new Map<object, ReadonlyMap<Slot, Value> | undefined>();
  private rowCount = 0;
  /** How many expressions have been turned into terms. */
  termCount = 0;

  constructor(
    readonly setting: Setting,
    readonly choices: Choices,
    private readonly precedent?: Precedent,
  ) {}

  get isCrowded(): boolean {
    return this.rowCount > MANY_ROWS || this.termCount > MANY_TERMS;
  }

  countTerm(): void {
    if (++this.termCount > MOST_TERMS) throw new Unplannable();
  }

  add(weight: keyof typeof WEIGHT, terms: readonly Term[]): void {
    for (const term of terms) this.goals.push({ term, weight: WEIGHT[weight] });
  }

  /** A key must always be given the same kind of thing. */
  once<T>(key: string, make: () => T): T {
    return cached(this.remembered, key, make) as T;
  }

  /** Whether this is the first row to get to the target here. */
  steersAt(part: Target | undefined): boolean {
    return part !== undefined && part === this.setting.target && this.isFirstAt(part);
  }

  isFirstAt(part: object): boolean {
    return this.steered.size < this.steered.add(part).size;
  }

  row(table: string, identity: string): Map<Slot, Cell> {
    const rows = cached(this.tables, table, () => new Map<string, Map<Slot, Cell>>());
    return cached(rows, identity, () => {
      if (++this.rowCount > MOST_ROWS) throw new Unplannable();
      const cells = new Map<Slot, Cell>();
      const known = this.precedent?.rows.get(table);
      // A further row starts as a twin of the first, which meets the table's own conditions.
      if (known) this.firstValues.set(cells, known.get(identity) ?? [...known.values()][0]);
      return cells;
    });
  }

  cell(row: Map<Slot, Cell>, slot: Slot): Cell {
    return cached(row, slot, () => {
      const { type, nullable, failsOnNull, isKey } = slot;
      const accepts = (value: Value): boolean =>
        value === null ? nullable && !failsOnNull && !isKey : fits(value, type);
      const first = this.firstValues.get(row)?.get(slot);
      return new Cell(type, () => this.setting.draw(slot), accepts, first);
    });
  }
}

function fits(value: Value, type: SqlType): boolean {
  switch (type.kind) {
    case 'integer':
    case 'decimal':
      return rangeTest(type)(value as Exact);
    case 'float':
      return Number.isFinite(value) && (type.bits === 64 || Math.fround(value as number) === value);
    case 'date':
      return isUsualTime(BigInt(value as Exact) * 86_400_000_000n);
    case 'timestamp': {
      const time = BigInt(value as Exact);
      return isUsualTime(time) && time % 10n ** BigInt(6 - Math.min(6, type.precision)) === 0n;
    }
    case 'string':
      return (value as string).length <= LONGEST_TEXT;
    default:
      return true;
  }
}

export function within(place: Place, step: string | number): Place {
  return { ...place, path: `${place.path}/${step}` };
}

/** The path, and those of the variations that give new rows to any of these tables. */
export function identityOf({ path, variations }: Place, sources: ReadonlySet<string>): string {
  const applied = variations.filter(({ source }) => source === undefined || sources.has(source));
  return path + applied.map(({ tag }) => tag).join('');
}

/** Rows that share some of their tables also share their choices. */
export function choiceKey(place: Place, what: string): string {
  return `${identityOf(place, new Set())} ${what}`;
}
