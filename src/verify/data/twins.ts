// Edits that follow a value through all the tables that are joined on it, so that rows still match.
import { exact } from '#interpret/exact';
import type { Table, Value } from '#interpret/index';
import { at, cached, keyOf, type List } from '#interpret/value';
import { sameType } from '#ir/types';
import { rowsOf, tableOf, type Dataset } from '../rows.js';
import type { Dice } from './dice.js';
import type { Slot } from './slot.js';

/** Between a number and its twin's, which so keeps most of its remainders. */
const STRIDE = 120n;

interface Stored {
  readonly key: string;
  readonly slots: readonly Slot[];
  readonly rows: readonly List[];
  /** By the position of the row that was copied. */
  readonly copies: Map<number, Value[]>;
}

/** Several twins of one thing, each of which differs from the last in the columns of a sort key. */
export interface Rivals {
  readonly count: number;
  readonly slots: ReadonlySet<Slot>;
  readonly moved: (value: Value, slot: Slot, nth: number) => Value;
}

/**
 * A second customer just like the first, with copies of its orders and of their items. Planned rows
 * seldom have two things that differ in their keys alone, and a wrong DISTINCT or key shows on those.
 * `slots` are those of the tables that may be changed. Keys may come out repeated.
 */
export function withTwin(
  data: Dataset,
  slots: ReadonlyMap<string, readonly Slot[]>,
  dice: Dice,
  rivals?: Rivals,
): Dataset {
  const tables = Array.from(slots, ([key, own]): Stored => {
    return { key, slots: own, rows: rowsOf(data.get(key) as Table), copies: new Map() };
  });
  const columns = tables.flatMap((table) =>
    table.slots.flatMap((slot, position) => (canRename(slot) ? { table, slot, position } : [])),
  );
  type Column = (typeof columns)[number];
  // Columns that the query compares with each other share their hints.
  const joinedTo = ({ slot: { hints, type } }: Column): Column[] =>
    columns.filter(({ slot }) => slot.hints === hints && slot.type.kind === type.kind);
  const valuesOf = ({ table, position }: Column): Value[] =>
    table.rows.flatMap((row) => [row[position] ?? null].filter((it) => it !== null));
  const starts = columns.filter(
    (it) => (it.slot.isKey || it.slot.groups || joinedTo(it).length > 1) && valuesOf(it).length > 0,
  );
  if (starts.length === 0) return data;

  const taken = new Set(columns.flatMap(valuesOf).map(keyOf));
  const rename = (column: Column, value: Value): void => {
    let fresh = value;
    while (taken.has(keyOf(fresh))) fresh = following(fresh);
    taken.add(keyOf(fresh));
    const copied = joinedTo(column).flatMap(({ table, position }) =>
      table.rows.flatMap((row, index) => {
        if (keyOf(at(row, position)) !== keyOf(value)) return [];
        const copy = cached(table.copies, index, () => [...row]);
        copy[position] = fresh;
        return { table, row, copy };
      }),
    );
    // A copy needs a key of its own, and what refers to that key is copied too.
    for (const { table, row, copy } of copied) {
      const key = columns.find((it) => it.table === table && it.slot.isKey);
      if (key && copy[key.position] === row[key.position]) rename(key, at(row, key.position));
    }
  };
  const holdsKey = ({ table }: Column): boolean => table.slots.some((it) => rivals?.slots.has(it));
  const best = starts.filter((it) => joinedTo(it).some(holdsKey));
  const start = dice.pick(best.length > 0 ? best : starts);
  const original = dice.pick(valuesOf(start));

  const twinned = new Map(data);
  for (let nth = 1; nth <= (rivals?.count ?? 1); nth++) {
    rename(start, original);
    for (const { key, slots: own, copies } of tables.filter(({ copies }) => copies.size > 0)) {
      const ranked = (value: Value, position: number): Value =>
        rivals?.slots.has(at(own, position)) ? rivals.moved(value, at(own, position), nth) : value;
      const added = Array.from(copies.values(), (row) => row.map(ranked));
      const table = twinned.get(key) as Table;
      twinned.set(key, tableOf(table.columns, [...rowsOf(table), ...added]));
      copies.clear();
    }
  }
  return twinned;
}

/**
 * Puts `fresh` in the whole column. In a key or a column that is compared with others, it replaces
 * just one value, and does so in those others too.
 */
export function withValue(
  data: Dataset,
  slots: ReadonlyMap<string, readonly Slot[]>,
  slot: Slot,
  fresh: Value,
  dice: Dice,
): Dataset {
  const [own] = [...slots].flatMap(([key, all]) =>
    all.includes(slot) ? [at((data.get(key) as Table).data, all.indexOf(slot))] : [],
  );
  if (own === undefined || own.length === 0) return data;
  const old = dice.pick(own);
  const isJoined = (other: Slot): boolean =>
    other === slot ||
    (old !== null &&
      other.hints === slot.hints &&
      sameType(other.type, slot.type) &&
      !other.disguise);
  const isAlone = !slot.isKey && [...slots.values()].flat().filter(isJoined).length === 1;
  const renamed = new Map(data);
  for (const [key, all] of slots) {
    const table = data.get(key) as Table;
    const columns = table.data.map((values, position) =>
      isJoined(at(all, position))
        ? values.map((it) => (isAlone || keyOf(it) === keyOf(old) ? fresh : it))
        : values,
    );
    renamed.set(key, { ...table, data: columns });
  }
  return renamed;
}

function canRename({ type, disguise, counts }: Slot): boolean {
  const isWide = type.kind === 'string' || (type.kind === 'integer' && type.bits >= 32);
  return isWide && !disguise && !counts;
}

/** A large number starts again from a small one, and so stays within its type. */
function following(value: Value): Value {
  if (typeof value === 'string') return `${value}2`;
  const number = BigInt(value as number);
  return exact(number > 2n ** 30n ? number % 2n ** 20n : number + STRIDE);
}
