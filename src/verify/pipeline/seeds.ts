// The tables that a pipeline starts from, and the rows that the user has given for them.
import { unreadableColumn } from '#interpret/failure';
import type { Table } from '#interpret/index';
import { newColumn } from '#ir/column';
import type { ColumnDefinition, Stream } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import { isCalled } from '#run/index';
import { streamTable } from '#tables/changes/index';
import type { RawTable } from '#tables/raw-table';
import { NO_SPAN } from '#text';
import type { Input } from '../inputs.js';
import type { Plan } from '../plan.js';
import { keepColumns } from '../rows.js';
import type { PipelineTable } from './units.js';

/** Its key is the table's own if nothing writes to that. Otherwise its rows are copied from there. */
export interface Seed extends Input {
  readonly table: PipelineTable;
  readonly given?: { readonly name: string; readonly rows: Table };
}

export interface SeedShape {
  readonly columns: readonly ColumnDefinition[];
  readonly primaryKey?: readonly string[];
  readonly stream?: Stream;
}

export function givenFor(table: PipelineTable, { tables }: Plan): RawTable | undefined {
  const names = [{ parts: [{ text: table.title }] }, ...table.names];
  return tables.find((raw) => names.some((name) => isCalled(name, raw.name)));
}

/** `read` holds the names of the columns that some statement reads, in lower case. */
export function seedOf(
  key: string,
  table: PipelineTable,
  shape: SeedShape,
  read: ReadonlySet<string>,
  options: Plan & { readonly zone: Zone },
): Seed {
  const { primaryKey, stream } = shape;
  const raw = givenFor(table, options);
  const all = shape.columns.map(({ name, type, nullable }) => newColumn(name, type, nullable));
  const whole = raw && streamTable(raw, all, stream, options);
  const lost = whole?.columns.filter(({ unreadable }) => unreadable) ?? [];
  const needed = lost.find(({ name }) => read.has(name.toLowerCase()));
  if (needed?.unreadable) throw unreadableColumn(needed.unreadable, NO_SPAN);
  const isKept = ({ name }: { name: string }): boolean => !lost.some((it) => it.name === name);
  const columns = all.filter(isKept);
  return {
    key,
    table,
    name: table.title.split('.').at(-1) ?? key,
    names: table.names,
    columns,
    primaryKey,
    read: new Set(columns.map(({ name }) => name).filter((it) => read.has(it.toLowerCase()))),
    given: raw && whole && { name: raw.name, rows: keepColumns(whole, isKept) },
  };
}
