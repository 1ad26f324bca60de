// Tables built around a query.
import type { Table, TableColumn, Value } from '#interpret/index';
import { once } from '#interpret/rows';
import { at, columnIndex, distinctBy, distinctValues, keyOfAll, type List } from '#interpret/value';
import { allOf } from '#ir/build';
import type { Expression, Query } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import { nodesOf } from '#ir/traverse';
import { isTemporal } from '#ir/types';
import type { Span } from '#text';
import { rowsOf, tableOf, type Dataset } from '../rows.js';
import { Planner, type PlannedRows, type Target } from './aim/index.js';
import type { Dice } from './dice.js';
import { Draws } from './draws.js';
import { passing } from './evaluate.js';
import { gatherHints } from './hints.js';
import { Repairs } from './repairs.js';
import { Hints, meantType, type Slot } from './slot.js';
import { Values } from './values.js';

export interface TableShape {
  readonly key: string;
  /** The last part of its name. */
  readonly name: string;
  readonly columns: readonly TableColumn[];
  /** The names of the columns of its PRIMARY KEY. */
  readonly primaryKey?: readonly string[];
}

export interface Recipe {
  /** The rows of each table, give or take. */
  readonly size: number;
  /** Gives each row its own value wherever rows are sorted. */
  readonly avoidsTies: boolean;
  /** Puts all rows in one group, so that counts and ranks run high. */
  readonly oneGroup?: boolean;
}

export type { Target };

export interface Aim {
  /** Without one, the rows only have to reach the result. */
  readonly target?: Target;
  /** Counts up from 0. Each turn tries another case: on the boundary, beside it, NULL and so on. */
  readonly turn: number;
  /** The user's tables, which stay as they are. */
  readonly given?: Dataset;
}

const SEARCH_LENGTH = 60;
/** No further rows are planned for a dataset that has this many. */
const ENOUGH_ROWS = 30;

export class Generator {
  /** The numbers of rows that the query singles out, as in LIMIT 20 or `count(*) > 20`. */
  readonly rowCounts: readonly number[];
  readonly slots: ReadonlyMap<string, readonly Slot[]>;
  private readonly planner: Planner;
  private readonly repairs: Repairs;
  private readonly targets: () => readonly Target[];

  constructor(
    query: Query,
    private readonly shapes: readonly TableShape[],
    private readonly now: bigint,
    private readonly zone: Zone = 0,
  ) {
    this.slots = new Map(shapes.map((shape) => [shape.key, slotsFor(shape)]));
    this.rowCounts = gatherHints(query, this.slots, now);
    this.targets = once(() => targetsIn(query));
    const keys = shapes.map((shape): [string, Slot[][]] => {
      const slots = this.slots.get(shape.key) ?? [];
      return [shape.key, keysOf(shape, slots).map((key) => key.map((it) => at(slots, it)))];
    });
    this.planner = new Planner(query, this.slots, new Map(keys), now);
    this.repairs = new Repairs(query, this.planner, this.slots);
  }

  /** The steps that planning rows has taken so far. */
  get work(): number {
    return this.planner.work;
  }

  /** The query has failed at this place. Later tables are made so that it does not, where that can be. */
  avoid(failure: Span, dice: Dice): void {
    this.repairs.learn(failure, new Draws(new Values(dice, this.zone), dice));
  }

  generate(recipe: Recipe, dice: Dice): Dataset {
    const values = new Values(dice, this.zone);
    const tables = this.shapes.map((shape): [string, Table] => {
      const { key, columns } = shape;
      const isAlone = this.shapes.length === 1 || dice.chance(0.5);
      const size = isAlone ? recipe.size : dice.between(0, recipe.size);
      const slots = this.slots.get(key) ?? [];
      const data = slots.map((slot) => this.column(slot, { ...recipe, size }, values, dice));
      const rowCount = Math.min(size, ...data.map(({ length }) => length));
      const rows = rowsOf({ columns, data, rowCount });
      const [first] = rows;
      if (first && rows.length > 1 && !recipe.avoidsTies && dice.chance(0.25)) {
        const last = rows.length - 1;
        rows[last] = slots.map(({ isKey }, at) => (isKey ? rows[last] : first)?.[at] ?? null);
      }
      return [key, tableOf(columns, dice.shuffled(withoutRepeatedKeys(rows, shape, slots)))];
    });
    return this.repaired(new Map(tables), new Draws(values, dice));
  }

  /**
   * Tables on which rows get to the target, and on from there to the result. Without a target, some
   * rows reach the result, and some are aimed at random parts of the query.
   */
  aimed({ target, turn, given = new Map() }: Aim, dice: Dice): Dataset {
    const draws = new Draws(new Values(dice, this.zone), dice);
    const { draw, sample } = draws;
    const plan = (aim: Aim): PlannedRows | undefined =>
      this.planner.plan({ ...aim, given, dice, draw, sample });
    const first = plan({ target, turn });
    if (first === undefined) {
      const recipe = { size: 3 + (turn % 6), avoidsTies: turn % 3 === 1 };
      return new Map([...this.generate(recipe, dice), ...given]);
    }
    const plans = [first];
    const more = target === undefined ? dice.pick([0, 0, 1, 2]) : 0;
    for (let nth = 0; nth < more && countPlanned(plans) < ENOUGH_ROWS; nth++) {
      const other = dice.chance(0.8) ? dice.pick(this.targets()) : undefined;
      plans.push(plan({ target: other, turn: dice.between(0, 23) }) ?? new Map());
    }
    const tables = this.shapes.map((shape): [string, Table] => {
      const slots = this.slots.get(shape.key) ?? [];
      const planned = plans.flatMap((rows) => rows.get(shape.key) ?? []);
      const rows = planned.map((row) => draws.completed(row, slots));
      if (rows.length > 0 && more > 0 && dice.chance(0.3)) {
        rows.push(draws.nearCopy(dice.pick(rows), slots));
      }
      return [
        shape.key,
        tableOf(shape.columns, dice.shuffled(withoutRepeatedKeys(rows, shape, slots))),
      ];
    });
    return new Map([...this.repaired(new Map(tables), draws), ...given]);
  }

  private repaired(data: Dataset, draws: Draws): Dataset {
    if (!this.repairs.isNeeded) return data;
    const tables = new Map(
      Array.from(data, ([key, table]) => [key, rowsOf(table).map((row) => [...row])]),
    );
    this.repairs.apply(tables, draws);
    return new Map(
      this.shapes.map((shape) => {
        const [rows, slots] = [tables.get(shape.key) ?? [], this.slots.get(shape.key) ?? []];
        return [shape.key, tableOf(shape.columns, withoutRepeatedKeys(rows, shape, slots))];
      }),
    );
  }

  /** A key column comes out short where its type has too few values. */
  private column(slot: Slot, recipe: Recipe, values: Values, dice: Dice): List {
    const { size, avoidsTies } = recipe;
    const isUnique = slot.isKey || (avoidsTies && slot.sorts === true && !isOnlyGrouped(slot));
    const wanted = isUnique ? size : varietyOf(slot, recipe, dice);
    const pool = this.pool(slot, wanted, values, dice);
    const nullRate = slot.nullable && !slot.failsOnNull ? dice.pick([0, 0.15, 0.15, 0.35]) : 0;
    if (isUnique && (slot.isKey || pool.length >= size)) {
      const withNull = dice.chance(nullRate * 3) ? [null, ...pool.slice(0, size - 1)] : pool;
      return dice.shuffled(withNull.slice(0, size));
    }
    const cell = (): Value => (dice.chance(nullRate) ? null : dice.pick(pool));
    return Array.from({ length: size }, cell);
  }

  /** Distinct values, most of which get past the conditions on the column. */
  private pool(slot: Slot, wanted: number, values: Values, dice: Dice): List {
    const draw = (count: number): List =>
      distinctValues(Array.from({ length: count }, (_, index) => values.nth(slot, index)));
    let all = draw(2 * wanted + 2);
    if (all.length < wanted || slot.filters.size > 0) all = draw(6 * wanted + SEARCH_LENGTH);
    const accepted = new Set(
      [...slot.filters].flatMap(([column, conditions]) => {
        const condition = allOf(conditions);
        return condition ? passing(all, column, condition, this.now) : [];
      }),
    );
    if (accepted.size === 0) return all.slice(0, wanted);
    const [first] = accepted;
    const strayRate = dice.pick([0, 0.25, 0.6]);
    const kept = all.filter((value) => accepted.has(value) || dice.chance(strayRate));
    const pool = kept.slice(0, wanted);
    if (first !== undefined && !pool.some((it) => accepted.has(it))) pool.splice(0, 1, first);
    return pool;
  }
}

function isOnlyGrouped(slot: Slot): boolean {
  return slot.groups === true && !isTemporal(meantType(slot));
}

function varietyOf(slot: Slot, { size, oneGroup }: Recipe, dice: Dice): number {
  if (isOnlyGrouped(slot)) return oneGroup ? 1 : dice.pick([1, 2, 2, 3, Math.ceil(size / 2) + 1]);
  if (oneGroup && slot.groups) return dice.pick([1, 2, size]);
  return Math.max(2, dice.pick([Math.ceil(size / 2), size, size + 2]));
}

/** The positions of the primary key's columns. None where the table lacks a part of it. */
function keyPositions({ columns, primaryKey = [] }: TableShape): number[] {
  const positions = primaryKey.map((name) => columnIndex(columns, name));
  return positions.includes(-1) ? [] : positions;
}

/** Each set of columns in which no two rows are the same. */
function keysOf(shape: TableShape, slots: readonly Slot[]): number[][] {
  const positions = keyPositions(shape);
  if (positions.length > 0) return [positions];
  return slots.flatMap(({ isKey }, position) => (isKey ? [[position]] : []));
}

/** The columns of a key of several each repeat their values, and only a whole key must not. */
function withoutRepeatedKeys(rows: List[], shape: TableShape, slots: readonly Slot[]): List[] {
  return keysOf(shape, slots).reduce(
    (kept, key) => distinctBy(kept, (row) => keyOfAll(key.map((position) => at(row, position)))),
    rows,
  );
}

function countPlanned(plans: readonly PlannedRows[]): number {
  return plans.flatMap((plan) => [...plan.values()].flat()).length;
}

/** The parts of a query at which rows are most often lost or gained. */
function targetsIn(query: Query): Target[] {
  const decides = (node: Expression): boolean =>
    node.kind !== 'call' || node.type.kind === 'boolean';
  return [
    ...nodesOf(query, 'call', 'case', 'aggregate', 'window').filter(decides),
    ...nodesOf(query, 'join').flatMap(({ steps }) => steps),
    ...nodesOf(query, 'select', 'setOperation'),
  ];
}

/** With no PRIMARY KEY, a NOT NULL `id`, or `order_id` in `orders`, is taken to be the key. */
function slotsFor(shape: TableShape): Slot[] {
  const { name: table, columns } = shape;
  const positions = keyPositions(shape);
  const isKeyName = (name: string): boolean => {
    const stem = name.replace(/_?id$/i, '').toLowerCase();
    const stems = ['', table.toLowerCase(), table.toLowerCase().replace(/s$/, '')];
    return stem !== name.toLowerCase() && stems.includes(stem);
  };
  return columns.map(({ name, type, nullable = true }, position) => ({
    name,
    type,
    nullable,
    isKey: shape.primaryKey
      ? positions.length === 1 && positions[0] === position
      : !nullable && isKeyName(name),
    hints: new Hints(),
    filters: new Map(),
  }));
}
