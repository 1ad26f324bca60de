// Reads a table back from the engine.
import type { Table, Value } from '#interpret/index';
import { at } from '#interpret/value';
import type { Query } from '#ir/source-tree';
import { sameName } from '#ir/stored-row';
import { Comparer, type Row } from '#tables/compare';
import { isFuzzy, leniencyOf, Misfit, type Leniencies } from '#tables/readings';
import { readCell } from '../cells.js';
import type { EngineResult } from '../engines/engine.js';
import { marginsOf } from '../margins.js';
import type { Plan } from '../plan.js';

import { rowsOf } from '../rows.js';
import { shaped } from '../trial.js';
import type { Check } from './action.js';

export function leniencyFor({ reference }: Check, plan: Plan): Leniencies {
  const floatDecimals = plan.target.profile.looseTypes;
  if (!plan.approximateDecimals) return { floatDecimals };
  const { statement, write } = reference;
  if (write === undefined) return { floatDecimals, margins: marginsOf(reference.query) };
  // Any column of the table may hold the least exact of the statement's values.
  const queries =
    statement.kind === 'insert' ? [statement.query] : reference.conditions.map((it) => it.query);
  const widest = Math.max(0, ...queries.flatMap(marginsOf));
  return { floatDecimals, margins: write.columns.map(() => widest) };
}

export function comparedColumns(result: EngineResult, { reference }: Check): EngineResult {
  const { uncompared = [] } = reference.write ?? {};
  if (uncompared.length === 0) return result;
  const isKept = (_: unknown, column: number): boolean =>
    !uncompared.some((name) => sameName(name, at(result.columns, column)));
  return {
    columns: result.columns.filter(isKept),
    rows: result.rows.map((row) => row.filter(isKept)),
  };
}

/** A table may have its columns in another order. Undefined where it has other columns. */
export function inSourceOrder(
  result: EngineResult,
  table: Table,
  { key, reference }: Check,
): EngineResult | undefined {
  const wanted = shaped(table, result.columns.length).columns.map(({ name }) => name.toLowerCase());
  const returned = result.columns.map((name) => name.toLowerCase());
  if (wanted.length !== returned.length) return undefined;
  const order = wanted.map((name) => returned.indexOf(name));
  if (key !== undefined && !order.includes(-1) && new Set(order).size === order.length) {
    return { ...result, rows: result.rows.map((row) => order.map((column) => at(row, column))) };
  }
  const invented = inventedNames(reference.query);
  const isRight = (name: string, index: number): boolean =>
    name === returned[index] ||
    /\(|^expr\$/.test(name) ||
    invented.some((it) => name.startsWith(it));
  return wanted.every(isRight) ? result : undefined;
}

function inventedNames(query: Query): string[] {
  if (query.kind === 'setOperation') return query.branches.slice(0, 1).flatMap(inventedNames);
  return query.items.flatMap((item) =>
    item.kind === 'expression' && item.naming === 'invented' ? item.column.name.toLowerCase() : [],
  );
}

/** Whether the engine's rows are the table's. They are in the order of its columns. */
export function isSameTable(table: Table, returned: EngineResult, leniency: Leniencies): boolean {
  const whole = shaped(table, returned.columns.length);
  if (whole.columns.length !== returned.columns.length) return false;
  const expected = { columns: whole.columns, rows: rowsOf(whole) };
  return new Comparer(leniency).same(expected, readings(whole, returned, leniency));
}

/** The table with the engine's rows. Undefined where the interpreter cannot hold them. */
export function adopted<Stored extends Table>(
  table: Stored,
  returned: EngineResult,
  leniency: Leniencies,
): Stored | undefined {
  const isSame = isSameTable(table, returned, leniency);
  // The last digit of a float may decide a later comparison.
  const isExact = !leniency.margins && !table.columns.some(({ type }) => isFuzzy(type, {}));
  if (isSame && isExact) return table;
  const isWhole = table.columns.length === returned.columns.length;
  const rows = isWhole ? readings(table, returned, leniency) : undefined;
  if (!rows || rows.some((row) => row.some((cell) => cell instanceof Misfit))) {
    return isSame ? table : undefined;
  }
  const data = table.columns.map(({ type }, column) =>
    rows.map((row) => {
      const value = at(row, column) as Value;
      const isNarrow = type.kind === 'float' && type.bits === 32 && value !== null;
      return isNarrow ? Math.fround(value as number) : value;
    }),
  );
  return { ...table, data, rowCount: rows.length, changes: isSame ? table.changes : undefined };
}

function readings({ columns }: Table, { rows }: EngineResult, leniency: Leniencies): Row[] {
  return rows.map((row) =>
    row.map((cell, column) =>
      readCell(cell, at(columns, column).type, leniencyOf(leniency, column)),
    ),
  );
}
