// One row of each kind of relation.
import { freeColumns } from '#interpret/dependencies';
import { add, floorTo, subtract } from '#interpret/exact';
import { exact, type Exact, type Value } from '#interpret/index';
import { paceOf } from '#interpret/time-window';
import { at, cached, columnIndex, type Entry, type List } from '#interpret/value';
import type {
  Column,
  CteReference,
  Relation,
  Table,
  TimeWindow,
  Unnest,
  Values,
} from '#ir/source-tree';
import { BOOLEAN, INT } from '#ir/types';
import {
  choiceKey,
  identityOf,
  Unplannable,
  type Place,
  type ResultRow,
  type Row,
} from './draft.js';
import { termOf } from './expressions.js';
import { joinRow } from './joins.js';
import { queryRow } from './queries.js';
import { addRowAtEnd } from './sessions.js';
import {
  Applied,
  blaming,
  Cell,
  Comparison,
  Constant,
  isPresent,
  Picked,
  Test,
  type Term,
} from './terms.js';

export function relationRow(relation: Relation | undefined, place: Place): Row {
  switch (relation?.kind) {
    case undefined:
      return { column: () => undefined, conditions: [] };
    case 'table':
      return tableRow(relation, place);
    case 'cte':
      return named(relation.columns, cteRow(relation, place));
    case 'derived':
      return named(relation.columns, queryRow(relation.query, place));
    case 'values':
      return valuesRow(relation, place);
    case 'unnest':
      return unnestRow(relation, place);
    case 'join':
      return joinRow(relation, place);
    case 'timeWindow':
      return windowRow(relation, place);
    default:
      throw new Unplannable();
  }
}

/** Makes the term of a column when it is first read. */
function rowWith(
  columns: readonly Column[],
  make: (position: number, column: Column) => Term,
  conditions: readonly Term[] = [],
): Row {
  const terms = new Map<Column, Term | undefined>();
  const find = (column: Column): Term | undefined =>
    columns.includes(column) ? make(columns.indexOf(column), column) : undefined;
  return { column: (column) => cached(terms, column, () => find(column)), conditions };
}

function named(columns: readonly Column[], { output, conditions }: ResultRow): Row {
  return rowWith(columns, output, conditions);
}

/** Notes that rows come from here, and tells this row apart from those beside it. */
function sourceIdentity(place: Place): string {
  place.sources.add(place.path);
  return identityOf(place, new Set([place.path]));
}

function tableRow({ name: { key }, columns, computed }: Table, place: Place): Row {
  const { draft } = place;
  const given = draft.setting.given.get(key);
  let stored: Row;
  if (given !== undefined) {
    const valuesOf = (_: number, { name }: Column): List | undefined =>
      given.data[columnIndex(given.columns, name)];
    stored = pickedRow(columns, given.rowCount, valuesOf, place);
  } else {
    const cells = draft.row(key, sourceIdentity(place));
    const isAllThatVaries = place.variations.some(({ source }) => source === place.path);
    draft.origins.set(cells, { path: place.path, isAllThatVaries });
    stored = rowWith(columns, (_, { name, type }) => {
      const slot = draft.setting.slots.get(key)?.find((it) => it.name === name);
      return slot ? draft.cell(cells, slot) : new Constant(null, type);
    });
  }
  if (computed.length === 0) return stored;
  const read = (_: number, column: Column): Term => {
    const definition = computed.find((it) => it.column === column)?.expression;
    if (definition === undefined) return stored.column(column) as Term;
    return termOf(definition, { place, column: stored.column });
  };
  return rowWith(columns, read, stored.conditions);
}

function pickedRow(
  columns: readonly Column[],
  count: number,
  valuesOf: (position: number, column: Column) => List | undefined,
  place: Place,
): Row {
  const { draft } = place;
  const draw = (): number => draft.setting.dice.between(0, count - 1);
  const row = draft.once(`${sourceIdentity(place)} row`, () => new Cell(INT, draw, () => true));
  const read = (position: number, column: Column): Term => {
    const values = count > 0 ? valuesOf(position, column) : undefined;
    return values ? new Picked(column.type, row, values) : new Constant(null, column.type);
  };
  return rowWith(columns, read, count > 0 ? [] : [new Constant(false, BOOLEAN)]);
}

function valuesRow(values: Values, place: Place): Row {
  const { columns, rows } = values;
  const { operations } = place.draft.setting;
  const valuesOf = (position: number): List =>
    rows.map((row) => operations.constant(at(row, position)) ?? null);
  if (freeColumns(values).length === 0) {
    return pickedRow(columns, rows.length, valuesOf, place);
  }
  const key = choiceKey(place, 'row');
  const { choices, setting } = place.draft;
  const row = at(
    rows,
    choices.get(key, () => setting.dice.between(0, rows.length - 1)),
  );
  const scope = { place, column: () => undefined };
  return rowWith(columns, (position) => blaming(termOf(at(row, position), scope), key));
}

/** Two mentions of a CTE may be met by one of its rows, or each by its own. */
function cteRow({ cteId }: CteReference, place: Place): ResultRow {
  const { draft } = place;
  const { ctes, dice } = draft.setting;
  const cte = ctes.get(cteId);
  if (cte === undefined) throw new Unplannable();
  const { query, recursive } = cte;
  const body = recursive && query.kind === 'setOperation' ? at(query.branches, 0) : query;
  const key = choiceKey(place, 'shares');
  const isFirst = draft.once(`first ${cteId}`, () => place.path) === place.path;
  const shares = draft.choices.get(key, () => Number(dice.chance(draft.isCrowded ? 0.9 : 0.5)));
  const path = isFirst || shares ? `cte${cteId}` : place.path;
  const row = queryRow(body, { ...place, path });
  if (isFirst) return row;
  return { ...row, output: (position) => blaming(row.output(position), key) };
}

function unnestRow({ collection, columns, firstPosition }: Unnest, place: Place): Row {
  const { draft } = place;
  const whole = termOf(collection, { place, column: () => undefined });
  const draw = (): number => draft.setting.dice.pick([0, 0, 1, 2]);
  const isIndex = (value: Value): boolean => value !== null && (value as number) >= 0;
  const index = draft.once(`${sourceIdentity(place)} index`, () => new Cell(INT, draw, isIndex));
  const size = new Applied('size', INT, [whole], ([list]) => (list as List | null)?.length ?? null);
  const item = ([list, position]: List): Value =>
    (list as List | null)?.[position as number] ?? null;
  draft.add('aimed', [new Test('runs', whole)]);
  const read = (position: number, { type }: Column): Term => {
    const part = firstPosition === undefined ? position : position - 1;
    if (part < 0) {
      return new Applied('add', type, [index], ([it]) => (it as number) + (firstPosition ?? 0));
    }
    if (whole.type.kind !== 'map') return new Applied('item', type, [whole, index], item);
    const ofEntry = (values: List): Value => (item(values) as Entry | null)?.[part] ?? null;
    return new Applied(part === 0 ? 'itemKey' : 'itemValue', type, [whole, index], ofEntry);
  };
  return rowWith(columns, read, [new Comparison(index, [-1], size)]);
}

/** The row in the latest of its windows. A session is taken to be the row's own. */
function windowRow(window: TimeWindow, place: Place): Row {
  const { shape, start, end, last } = window;
  const sources = new Set<string>();
  const input = relationRow(window.input, { ...place, sources });
  for (const source of sources) place.sources.add(source);
  const scope = { place, column: input.column };
  const time = termOf(window.time, scope);
  const bound = (of: Term, compute: (time: Exact) => Exact): Term =>
    new Applied('bound', start.type, [of], ([it]) => (it === null ? null : compute(it as Exact)));
  const conditions = [...input.conditions, isPresent(time)];
  let from = time;
  let to: Term;
  if (shape.kind === 'session') {
    const gap = termOf(shape.gap, scope);
    const sum = (values: List): Value =>
      values.includes(null) ? null : add(...(values as [Exact, Exact]));
    to = new Applied('add', end.type, [time, gap], sum);
    conditions.push(new Comparison(to, [1], time));
    if (shape.filter) conditions.push(termOf(shape.filter, scope));
    if (place.draft.steersAt(window)) addRowAtEnd(window, scope, sources, to);
  } else {
    const [size, pace, offset] = [exact(shape.size), exact(paceOf(shape)), exact(shape.offset)];
    const floor = (it: Exact, step: Exact): Exact =>
      add(floorTo(subtract(it, offset), step), offset);
    const isCumulative = shape.kind === 'cumulate';
    from = bound(time, (it) => floor(it, isCumulative ? size : pace));
    to = bound(time, (it) => add(floor(it, pace), isCumulative ? pace : size));
    conditions.push(new Comparison(time, [-1], to));
  }
  const bounds = new Map([
    [start, from],
    [end, to],
  ]);
  if (last)
    bounds.set(
      last,
      bound(to, (it) => subtract(it, 1000)),
    );
  return { column: (column) => bounds.get(column) ?? input.column(column), conditions };
}
