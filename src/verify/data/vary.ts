// Small edits to a dataset. Where its rows already get through a query, a changed cell or a repeated
// row often still does, and costs far less than planning new rows.
import { exact } from '#interpret/exact';
import type { Table, Value } from '#interpret/index';
import { at, cached, columnIndex, keyOf, keyOfAll, type List } from '#interpret/value';
import { reference } from '#ir/build';
import { Lineage } from '#ir/lineage';
import type { Expression, Query, SortKey } from '#ir/source-tree';
import { forEachChild, isExpression, isQuery, nodesOf } from '#ir/traverse';
import { isNumeric, sameType, scaleOf } from '#ir/types';
import type { Lead } from '../leads/differences.js';
import { countRows, rowsOf, tableOf, type Dataset } from '../rows.js';
import { foldName } from '../sql/tokens.js';
import type { Dice } from './dice.js';
import type { TableShape, Target } from './generate.js';
import { fits, movedBy, spellings, stepsOf, valuesNear } from './near-values.js';
import type { Slot } from './slot.js';
import { withTwin, withValue, type Rivals } from './twins.js';
import { valuesWritten } from './written-values.js';

/** A column of a generated table. */
interface Place {
  readonly shape: TableShape;
  readonly position: number;
  readonly slot: Slot;
}

/** What the edits are for. */
export interface Focus {
  /** The part of the query whose columns and constants they mostly use. */
  readonly part?: Target;
  /** A place in the translation. It gives the constants, and the columns where there is no part. */
  readonly lead?: Lead;
  /** With a lead: all its columns get its first literal, or the nth value beside it, and no more changes. */
  readonly nthValue?: number;
  /** What is most likely to help: a NULL, a value at or beside a constant, another spelling of one, or a repeated row. */
  readonly wants?: 'null' | 'constant' | 'spelling' | 'repeat';
}

/** Past this, edits would only pile up rows. */
const MOST_ROWS = 60;
/** How often the edits start with a twin, and up to how many rows. */
const TWINS = { usual: 0.12, forRepeats: 0.35, mostRows: 25 };
/** The same for rivals under a rank or a LIMIT, and how many there are. */
const RIVALS = { share: 0.4, mostRows: 15, counts: [1, 2, 3, 3, 4, 5] };
const COPIES = [1, 1, 1, 1, 2, 3, 5];
/** The value goes in one cell, in all cells like it, or in a copy of the row. */
const EDITS_OF_A_VALUE = ['cell', 'alike', 'add'] as const;
const EDITS = [...EDITS_OF_A_VALUE, 'cell', 'add', 'add', 'repeat', 'remove'] as const;

export class Variations {
  private readonly lineage: Lineage;
  private readonly places = new Map<Target | Lead | undefined, readonly Place[]>();
  private readonly sortPlaces = new Map<Target, readonly Place[]>();

  /** `shapes` are the tables that may be changed. */
  constructor(
    private readonly query: Query,
    private readonly shapes: readonly TableShape[],
    private readonly slots: ReadonlyMap<string, readonly Slot[]>,
    private readonly dice: Dice,
  ) {
    this.lineage = new Lineage([query]);
  }

  of(data: Dataset, focus?: Focus): Dataset {
    const { dice } = this;
    const own =
      focus?.lead && !focus.part ? this.placesNamed(focus.lead) : this.placesOf(focus?.part);
    if (focus?.lead && focus.nthValue !== undefined) {
      return this.filled(data, own, at(focus.lead.literals, 0), focus.nthValue);
    }
    const rivalled = focus?.part && this.rivalled(data, focus.part);
    if (rivalled && dice.chance(0.6)) return rivalled;
    const share = focus?.lead || focus?.wants === 'repeat' ? TWINS.forRepeats : TWINS.usual;
    const start = rivalled ?? (dice.chance(share) ? this.twinned(data) : data);
    let varied = start;
    const fewer = Number(start !== data && dice.chance(0.3));
    for (let edits = dice.pick([1, 1, 1, 2, 2, 3]) - fewer; edits > 0; edits--) {
      const isFocused = own.length > 0 && (varied === start || dice.chance(0.6));
      const places = isFocused ? own : this.placesOf(undefined);
      if (places.length === 0) break;
      const place = dice.pick(places);
      const wanted = focus && isFocused ? this.wantedValue(place.slot, focus) : undefined;
      const repeats =
        focus?.wants === 'repeat' && (isFocused || own.length === 0) && dice.chance(0.7);
      const edit = repeats ? 'repeat' : dice.pick(wanted === undefined ? EDITS : EDITS_OF_A_VALUE);
      const table = this.edited(varied, place, places, edit, wanted);
      if (table !== undefined) varied = new Map(varied).set(place.shape.key, table);
    }
    return varied;
  }

  private filled(data: Dataset, places: readonly Place[], literal: string, nth: number): Dataset {
    return places.reduce((before, { slot }) => {
      const [written] = slot.disguise ? [] : valuesWritten(literal, slot.type);
      if (written === undefined) return before;
      const value = [written, ...valuesNear(written, slot)][nth] ?? written;
      return this.ifSound(withValue(before, this.ownSlots, slot, value, this.dice), before);
    }, data);
  }

  private twinned(data: Dataset): Dataset {
    if (countRows(data) > TWINS.mostRows) return data;
    return this.ifSound(withTwin(data, this.ownSlots, this.dice), data);
  }

  /** Behind groups and joins, few planned tables have enough rows in order for a rank to cut any off. */
  private rivalled(data: Dataset, part: Target): Dataset | undefined {
    const { dice } = this;
    const keys = cached(this.sortPlaces, part, () =>
      this.placesBehind(sortKeysBehind(part, this.lineage)),
    );
    if (keys.length === 0 || countRows(data) > RIVALS.mostRows || !dice.chance(RIVALS.share)) {
      return undefined;
    }
    const direction = dice.pick([1, 1, -1]);
    const rivals: Rivals = {
      count: dice.pick(RIVALS.counts),
      slots: new Set([dice.pick(keys).slot]),
      moved: (value, slot, nth) => movedBy(direction * nth, value, slot),
    };
    return this.ifSound(withTwin(data, this.ownSlots, dice, rivals), data);
  }

  private get ownSlots(): ReadonlyMap<string, readonly Slot[]> {
    return new Map(this.shapes.map((shape) => [shape.key, this.slotsOf(shape)]));
  }

  private ifSound(changed: Dataset, before: Dataset): Dataset {
    const isSound = (shape: TableShape): boolean =>
      this.hasUniqueKeys(rowsOf(changed.get(shape.key) as Table), shape);
    return this.shapes.every(isSound) ? changed : before;
  }

  private valueFor(slot: Slot, { literals }: Lead): Value | undefined {
    const { dice } = this;
    const written = slot.disguise ? [] : literals.flatMap((it) => valuesWritten(it, slot.type));
    if (written.length === 0 || dice.chance(0.3)) {
      return takesNull(slot) && dice.chance(0.35) ? null : undefined;
    }
    const value = dice.pick(written);
    return dice.chance(0.65) ? value : dice.pick(valuesNear(value, slot));
  }

  private wantedValue(slot: Slot, { part, lead, wants }: Focus): Value | undefined {
    const { dice } = this;
    if (lead) return this.valueFor(slot, lead);
    if (!part || wants === undefined || wants === 'repeat' || dice.chance(0.25)) return undefined;
    if (wants === 'null') return takesNull(slot) ? null : undefined;
    const constants = 'kind' in part && isExpression(part) ? constantsFor(slot, part) : [];
    if (constants.length === 0) return undefined;
    const constant = dice.pick(constants);
    if (wants === 'spelling' && typeof constant === 'string') return dice.pick(spellings(constant));
    const isExact = dice.chance(typeof constant === 'string' && !isList(part) ? 0.2 : 0.7);
    return isExact ? constant : dice.pick(valuesNear(constant, slot));
  }

  private edited(
    data: Dataset,
    place: Place,
    related: readonly Place[],
    edit: (typeof EDITS)[number],
    wanted?: Value,
  ): Table | undefined {
    const { dice } = this;
    const { shape, position, slot } = place;
    const table = data.get(shape.key) as Table;
    if (table.rowCount === 0) return undefined;
    let rows = rowsOf(table);
    const index = dice.between(0, rows.length - 1);
    const row = at(rows, index);
    const value =
      wanted === undefined ? this.otherValue(at(row, position), place, related, data) : wanted;
    const changed = row.with(position, value);
    if (edit === 'remove') rows = rows.toSpliced(index, 1);
    else if (edit === 'cell') rows = rows.with(index, changed);
    else if (edit === 'alike') {
      const isAlike = (other: List): boolean =>
        keyOf(at(other, position)) === keyOf(at(row, position));
      rows = rows.map((other) => (isAlike(other) ? other.with(position, value) : other));
    } else if (rows.length < MOST_ROWS) {
      const model = edit === 'add' && !slot.isKey ? changed : row;
      // Several copies move a count or a share further.
      for (let copies = edit === 'repeat' ? dice.pick(COPIES) : 1; copies > 0; copies--) {
        const added = this.withNewKey(model, shape, tableOf(table.columns, rows));
        const more = rows.toSpliced(dice.between(0, rows.length), 0, added);
        if (this.hasUniqueKeys(more, shape)) rows = more;
      }
    }
    return this.hasUniqueKeys(rows, shape) ? tableOf(table.columns, rows) : undefined;
  }

  private otherValue(
    value: Value,
    { slot }: Place,
    related: readonly Place[],
    data: Dataset,
  ): Value {
    const { dice } = this;
    if (takesNull(slot) && dice.chance(0.2)) return null;
    const isAlike = ({ slot: other }: Place): boolean =>
      other === slot ||
      (sameType(other.type, slot.type) && !other.disguise && !slot.disguise && !slot.counts);
    const { shape, position } = dice.pick(related.filter(isAlike));
    const others = at((data.get(shape.key) as Table).data, position).filter((it) => it !== null);
    const borrowed = others.length > 0 && (value === null || dice.chance(0.3));
    const start = borrowed ? dice.pick(others) : value;
    if (start === null || slot.disguise || (borrowed && dice.chance(0.6))) return start;
    return dice.pick(valuesNear(start, slot));
  }

  private withNewKey(row: List, shape: TableShape, { data }: Table): List {
    const [position] = this.keyOf(shape).slice(-1);
    if (position === undefined) return row;
    const { type, disguise } = at(this.slotsOf(shape), position);
    if (disguise !== undefined) return row;
    const step = this.dice.pick([-2, -1, 1, 2, 3]);
    const near = this.dice.pick(at(data, position));
    if (type.kind === 'string') return row.with(position, `${near as string}${Math.abs(step)}`);
    const isCounted = type.kind === 'integer' || type.kind === 'date';
    const key = isCounted ? BigInt(near as number) + BigInt(step) : undefined;
    return key !== undefined && fits(key, type) ? row.with(position, exact(key)) : row;
  }

  private hasUniqueKeys(rows: readonly List[], shape: TableShape): boolean {
    const declared = this.keyOf(shape);
    const guessed = this.slotsOf(shape).flatMap(({ isKey }, position) =>
      isKey ? [[position]] : [],
    );
    return [...(declared.length > 0 ? [declared] : []), ...guessed].every((key) => {
      const keys = rows.map((row) => keyOfAll(key.map((position) => at(row, position))));
      return new Set(keys).size === rows.length;
    });
  }

  private keyOf(shape: TableShape): number[] {
    const positions = shape.primaryKey?.map((name) => columnIndex(shape.columns, name));
    if (positions !== undefined && !positions.includes(-1)) return positions;
    return this.slotsOf(shape).flatMap(({ isKey }, position) => (isKey ? position : []));
  }

  private slotsOf({ key }: TableShape): readonly Slot[] {
    return this.slots.get(key) ?? [];
  }

  /** Without a target, all the stored columns that the query reads. */
  private placesOf(target: Target | undefined): readonly Place[] {
    return cached(this.places, target, () =>
      this.placesBehind(target ? columnsIn(target) : nodesOf(this.query, 'column')),
    );
  }

  /** A name that the query does not use may be that of a stored column which only the translation reads. */
  private placesNamed(lead: Lead): readonly Place[] {
    return cached(this.places, lead, () =>
      lead.names.flatMap((name) => {
        const read = nodesOf(this.query, 'column').filter(
          (it) => foldName(it.column.name) === name,
        );
        if (read.length > 0) return this.placesBehind(read);
        return this.shapes.flatMap((shape) =>
          this.slotsOf(shape).flatMap((slot, position) =>
            foldName(slot.name) === name ? { shape, position, slot } : [],
          ),
        );
      }),
    );
  }

  private placesBehind(read: readonly Expression[]): Place[] {
    const stored = new Set(read.flatMap((it) => this.lineage.storedColumnsOf(it)));
    return [...stored].flatMap((column) => {
      const table = this.lineage.definerOf(column);
      const shape = this.shapes.find(
        ({ key }) => table?.kind === 'table' && table.name.key === key,
      );
      const position = shape ? columnIndex(shape.columns, column.name) : -1;
      return shape && position >= 0
        ? { shape, position, slot: at(this.slotsOf(shape), position) }
        : [];
    });
  }
}

/** Of a query, those in its own clauses. */
function columnsIn(target: Target): readonly Expression[] {
  if (!('kind' in target)) return target.on ? nodesOf(target.on, 'column') : [];
  if (isExpression(target)) return nodesOf(target, 'column');
  if (target.kind === 'setOperation') return target.columns.map((it) => reference(it));
  const columns: Expression[] = [];
  forEachChild(target, (child) => isExpression(child) && columns.push(...nodesOf(child, 'column')));
  return columns;
}

/** The sort keys that decide a window in the part, one that it reads, or its LIMIT. */
function sortKeysBehind(part: Target, lineage: Lineage, seen = new Set<Target>()): Expression[] {
  if (!('kind' in part) || seen.has(part)) return [];
  seen.add(part);
  const keysOf = (keys: readonly SortKey[]): Expression[] => keys.map((it) => it.expression);
  if (isQuery(part)) return part.limit ? keysOf(part.orderBy) : [];
  if (!isExpression(part)) return [];
  const read = nodesOf(part, 'column').flatMap(({ column }) => lineage.valuesOf(column));
  return [
    ...nodesOf(part, 'window').flatMap(({ over }) => keysOf(over.orderBy)),
    ...read.flatMap((value) => sortKeysBehind(value, lineage, seen)),
  ];
}

function isList(part: Target): boolean {
  return 'kind' in part && part.kind === 'call' && part.name === 'in';
}

function takesNull({ nullable, failsOnNull, isKey }: Slot): boolean {
  return nullable && !failsOnNull && !isKey;
}

/** Those literals of the expression that the column could hold. A pattern loses its wildcards. */
function constantsFor(slot: Slot, expression: Expression): Value[] {
  if (slot.disguise) return [];
  const hasAbs = nodesOf(expression, 'call').some(({ name }) => name === 'abs');
  return nodesOf(expression, 'literal').flatMap(({ value, type }): Value[] => {
    if (slot.type.kind === 'string') {
      return type.kind === 'string' && typeof value === 'string' ? [value.replaceAll('%', '')] : [];
    }
    const scale = scaleOf(slot.type) - scaleOf(type);
    const isAlike =
      type.kind === slot.type.kind || (isNumeric(type) && slot.type.kind === 'decimal');
    if (typeof value !== 'bigint' || !isAlike || scale < 0) return [];
    // Under abs, a number matters on the other side of zero too.
    const scaled = (hasAbs ? -2n : 1n) * value * 10n ** BigInt(scale);
    const [tick] = stepsOf(slot.type);
    return tick && scaled % tick === 0n && fits(scaled, slot.type) ? [exact(scaled)] : [];
  });
}
