// Times in text files, which the source reads and writes in a zone, and a target in UTC.
import type { Column } from '#ir/column';
import type { Export, Reading } from '#ir/files';
import { holdsInstants } from '#ir/nested';
import { zoneName } from '#ir/time-zone';
import type { Span } from '#text';
import type { Environment } from '../environment.js';

/** The zone's name, where it bears on the text of these files. */
function zoneOfText(
  { format, zone }: Reading | Export,
  columns: readonly Column[],
  env: Environment,
): string | undefined {
  const isText = format === 'csv' || format === 'json';
  // A source whose TIMESTAMP is zoneless has its instants in UTC in every file.
  if (!isText || !env.rules.time.timestamp.isInstant) return undefined;
  const hasInstants = columns.some(({ type }) => type.kind === 'unknown' || holdsInstants(type));
  const own = zone ?? env.zone;
  return hasInstants && own !== 0 ? zoneName(own) : undefined;
}

export function warnOfTimesRead(
  reading: Reading,
  columns: readonly Column[],
  isDeclared: boolean,
  span: Span,
  env: Environment,
): void {
  const zone = (isDeclared || reading.infersTypes) && zoneOfText(reading, columns, env);
  if (!zone) return;
  const message = `Assumed that each time in these files has an offset. The source reads one without in ${zone}, and the target in UTC.`;
  const help = 'Declare such a column as TIMESTAMP_NTZ, and cast it to TIMESTAMP in the query.';
  env.diagnostics.warning('file-time-zone', span, message, help);
}

export function warnOfTimesWritten(
  statement: Export,
  columns: readonly Column[],
  env: Environment,
): void {
  const zone = zoneOfText(statement, columns, env);
  if (zone === undefined) return;
  const message = `The source writes instants to these files as times in ${zone}, and the target as times in UTC.`;
  const help = 'Where that matters, format them in the query with date_format.';
  env.diagnostics.warning('file-time-zone', statement.head.span, message, help);
}
