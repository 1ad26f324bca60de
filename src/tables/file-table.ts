// The files at a path as one table, with the names and types that Spark gives their columns.
import type { Table, TableColumn } from '#interpret/index';
import type { Reading } from '#ir/files';
import { BIGINT, STRING, type SqlType } from '#ir/types';
import type { CellOptions, Cells, RawTable } from './raw-table.js';
import { declaredTable, inferredTable } from './typed-table.js';

/** Without `reading`, the one part is a table that the user gave, and is read as any such table. */
export function tableOfFiles(
  parts: readonly RawTable[],
  reading: Reading | undefined,
  columns: readonly TableColumn[] | undefined,
  options: CellOptions,
): Table {
  const isCsv = reading?.format === 'csv';
  // The fields of CSV go by position, whatever a header calls them.
  const names = isCsv ? (columns?.map(({ name }) => name) ?? firstNames(parts)) : undefined;
  const raw = joined(parts, names);
  if (columns !== undefined) return declaredTable(raw, columns, options);
  if (isCsv && !reading.infersTypes) {
    return declaredTable(
      raw,
      raw.names.map((name) => ({ name, type: STRING })),
      options,
    );
  }
  if (reading?.format !== 'json') return inferredTable(raw, options);
  const inferred = inferredTable(raw, options).columns.map(({ name, type }) => {
    return { name, type: asInJson(type, reading.infersTypes) };
  });
  return declaredTable(
    raw,
    inferred.toSorted((a, b) => (a.name < b.name ? -1 : 1)),
    options,
  );
}

function firstNames(parts: readonly RawTable[]): readonly string[] {
  return parts.find(({ names }) => names.length > 0)?.names ?? [];
}

/** Every whole number in JSON is a BIGINT, and a date is text unless types are asked for. */
function asInJson(type: SqlType, findsTimes: boolean): SqlType {
  if (type.kind === 'integer') return BIGINT;
  if (type.kind === 'array') return { ...type, element: asInJson(type.element, findsTimes) };
  if (type.kind === 'struct') {
    const fields = type.fields.map((it) => ({ ...it, type: asInJson(it.type, findsTimes) }));
    return { ...type, fields };
  }
  return !findsTimes && (type.kind === 'date' || type.kind === 'timestamp') ? STRING : type;
}

function cellsOf(
  { names, cells, partitionCount = 0 }: RawTable,
  name: string,
  position?: number,
): Cells | undefined {
  const fromEnd = names.lastIndexOf(name) - names.length;
  if (-fromEnd <= partitionCount) return cells.at(fromEnd);
  if (position === undefined) return cells[names.indexOf(name)];
  return position < cells.length - partitionCount ? cells[position] : undefined;
}

/** With `byPosition`, the columns of each part have those names. A column that one lacks is NULL. */
export function joined(parts: readonly RawTable[], byPosition?: readonly string[]): RawTable {
  const [first, second] = parts as [RawTable, ...RawTable[]];
  if (second === undefined && byPosition === undefined) return first;
  const names = byPosition ?? [...new Set(parts.flatMap((part) => part.names))];
  const cells = names.map((name, index) =>
    parts.flatMap((part) => {
      const own = cellsOf(part, name, byPosition && index);
      return Array.from({ length: part.rowCount }, (_, row) => own?.at(row) ?? null);
    }),
  );
  const types = names.map((name) => first.types?.[first.names.indexOf(name)]);
  const rowCount = parts.reduce((sum, part) => sum + part.rowCount, 0);
  const { separator, sparse } = first;
  return {
    name: second ? `${first.name} and others` : first.name,
    names,
    cells,
    types,
    namesInUtc: first.namesInUtc,
    unreadable: new Map(parts.flatMap(({ unreadable = [] }) => [...unreadable])),
    rowCount,
    separator,
    sparse,
  };
}
