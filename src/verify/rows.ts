// Tables by row, which is how verify thinks of them.
import type { Table, TableColumn } from '#interpret/index';
import { at, type List } from '#interpret/value';
import type { SqlType } from '#ir/types';

/** The rows of each table that a query reads, by the table's key. */
export type Dataset = ReadonlyMap<string, Table>;

export function rowsOf({ data, rowCount }: Table): List[] {
  return Array.from({ length: rowCount }, (_, row) => data.map((values) => at(values, row)));
}

export function tableOf(columns: readonly TableColumn[], rows: readonly List[]): Table {
  const data = columns.map((_, column) => rows.map((row) => at(row, column)));
  return { columns, data, rowCount: rows.length };
}

export function keepColumns(table: Table, keeps: (column: TableColumn) => boolean): Table {
  const kept = table.columns.map(keeps);
  return {
    columns: table.columns.filter((_, index) => kept[index]),
    data: table.data.filter((_, index) => kept[index]),
    rowCount: table.rowCount,
  };
}

export function countRows(data: Dataset): number {
  return [...data.values()].reduce((total, { rowCount }) => total + rowCount, 0);
}

/** Each struct becomes its fields: `window` gives `window_start` and `window_end`. */
export function splitStructs(table: Table, splits: (type: SqlType) => boolean = () => true): Table {
  if (!table.columns.some(({ type }) => type.kind === 'struct' && splits(type))) return table;
  const parts = table.columns.flatMap((column, index) => {
    const values = at(table.data, index);
    if (column.type.kind !== 'struct' || !splits(column.type)) return [{ column, values }];
    return column.type.fields.map(({ name, type }, field) => ({
      column: { ...column, name: `${column.name}_${name}`, type },
      values: values.map((value) => (value === null ? null : at(value as List, field))),
    }));
  });
  const columns = parts.map(({ column }) => column);
  return splitStructs({ ...table, columns, data: parts.map(({ values }) => values) }, splits);
}
