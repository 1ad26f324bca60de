import { countRows, rowsOf, tableOf, type Dataset } from './rows.js';

/** Removes rows while the fault still shows, in ever smaller stretches, until no one row can go. */
export async function shrink(
  start: Dataset,
  showsFault: (data: Dataset) => Promise<boolean>,
): Promise<Dataset> {
  let data = start;
  let length = Math.ceil(countRows(start) / 2);
  while (length > 0) {
    const before = data;
    for (const key of start.keys()) {
      for (let from = 0; ;) {
        const table = data.get(key);
        if (table === undefined || from >= table.rowCount) break;
        const rest = tableOf(table.columns, rowsOf(table).toSpliced(from, length));
        const smaller = new Map(data).set(key, rest);
        if (await showsFault(smaller)) data = smaller;
        else from += length;
      }
    }
    if (length === 1 && data === before) break;
    length = Math.ceil(Math.min(length, countRows(data)) / 2);
  }
  return data;
}
