// The guarantee covers the years 1 to 9999. A query can make others, as of a column `year` that is 0.
import type { Table, Value } from '#interpret/index';
import { MICROSECONDS } from '#ir/time';
import type { SqlType } from '#ir/types';
import type { Span } from '#text';
import { SourceFailure } from './reference.js';

/** From 1970: the first day of the year 1, and that of the year 10000. */
const [FIRST_DAY, END_DAY] = [-719_162, 2_932_897];

export function isOutsideYears(value: Value, { kind }: SqlType): boolean {
  if (value === null || (kind !== 'date' && kind !== 'timestamp')) return false;
  const days = Number(value) / (kind === 'date' ? 1 : Number(MICROSECONDS.day));
  // The last microsecond of 9999 rounds up to the next day.
  return days < FIRST_DAY || (kind === 'date' ? days >= END_DAY : days > END_DAY);
}

export function requireUsualYears({ columns, data }: Table, span: Span): void {
  if (!columns.some(({ type }, at) => data[at]?.some((it) => isOutsideYears(it, type)))) return;
  const message = 'The result has a time outside the years 1 to 9999.';
  throw new SourceFailure({ code: 'year-out-of-range', severity: 'error', message, span });
}
