import { displayText, type Table } from '#interpret/index';
import type { Zone } from '#ir/time-zone';
import { isNumeric } from '#ir/types';
import type { Grid } from '../messages.js';

export const MOST_ROWS_SHOWN = 300;

export function gridOf({ columns, data, rowCount }: Table, zone: Zone): Grid {
  const rows = Array.from({ length: Math.min(rowCount, MOST_ROWS_SHOWN) }, (_, row) =>
    columns.map(({ type }, at) => {
      const value = data[at]?.[row] ?? null;
      return value === null ? null : displayText(value, type, zone);
    }),
  );
  const heads = columns.map(({ name, type }) => ({ name, isNumeric: isNumeric(type) }));
  return { columns: heads, rows, rowCount };
}
