// Arrays of plain objects as the interpreter's tables, and back.
import { exact, toJson, type Table, type Value } from '#interpret/index';
import { floorQuotient } from '#ir/calendar';
import { BIGINT, BOOLEAN, DOUBLE, INSTANT, NULL_TYPE, STRING, type SqlType } from '#ir/types';
import { WindowError } from './errors.js';

export type Row = Record<string, unknown>;

function typeOf(cell: unknown): SqlType | undefined {
  if (cell === null || cell === undefined) return NULL_TYPE;
  if (typeof cell === 'boolean') return BOOLEAN;
  if (typeof cell === 'string') return STRING;
  if (typeof cell === 'number') return Number.isSafeInteger(cell) ? BIGINT : DOUBLE;
  if (typeof cell === 'bigint') return BigInt.asIntN(64, cell) === cell ? BIGINT : undefined;
  return cell instanceof Date && !Number.isNaN(cell.getTime()) ? INSTANT : undefined;
}

function columnType(name: string, cells: readonly unknown[]): SqlType {
  let known = NULL_TYPE;
  for (const [index, cell] of cells.entries()) {
    const type = typeOf(cell);
    const place = `Row ${index + 1}, column ${name}`;
    if (type === undefined) {
      const message = `${place}: expected null, a boolean, a number, a 64-bit bigint, a string or a valid Date.`;
      throw new WindowError('invalid-cell', message);
    }
    if (type === NULL_TYPE || type === known || (type === BIGINT && known === DOUBLE)) continue;
    if (known !== NULL_TYPE && !(type === DOUBLE && known === BIGINT)) {
      throw new WindowError(
        'invalid-cell',
        `${place}: the ${type.kind} follows ${known.kind} values.`,
      );
    }
    known = type;
  }
  return known;
}

function toValue(cell: unknown, type: SqlType): Value {
  if (cell === null || cell === undefined) return null;
  if (cell instanceof Date) return exact(BigInt(cell.getTime()) * 1000n);
  if (type === DOUBLE) return Number(cell);
  return type === BIGINT ? exact(BigInt(cell as number | bigint)) : (cell as boolean | string);
}

/** A key that an object lacks is NULL there. */
export function tableOf(rows: readonly object[]): Table {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cells = names.map((name) =>
    rows.map((row) => (Object.hasOwn(row, name) ? (row as Row)[name] : null)),
  );
  const columns = names.map((name, index) => ({
    name,
    type: columnType(name, cells[index] ?? []),
  }));
  const data = columns.map(({ type }, index) =>
    (cells[index] ?? []).map((cell) => toValue(cell, type)),
  );
  return { columns, data, rowCount: rows.length };
}

function fromValue(value: Value, type: SqlType): unknown {
  if (value === null || type.kind === 'integer' || type.kind === 'float') return value;
  if (type.kind === 'timestamp')
    return new Date(Number(floorQuotient(BigInt(value as bigint), 1000n)));
  if (type.kind === 'array') return (value as Value[]).map((item) => fromValue(item, type.element));
  return type.kind === 'decimal' ? Number(toJson(value, type)) : toJson(value, type);
}

export function objectsOf({ columns, data, rowCount }: Table): Row[] {
  return Array.from({ length: rowCount }, (_, row) =>
    Object.fromEntries(
      columns.map(({ name, type }, at) => [name, fromValue(data[at]?.[row] ?? null, type)]),
    ),
  );
}
