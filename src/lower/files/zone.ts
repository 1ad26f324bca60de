// Times in text files, which the source reads and writes in a zone, where a target would in UTC.
import type { Column } from '#ir/column';
import type { Export, Reading } from '#ir/files';
import { holdsInstants, holdsKind } from '#ir/nested';
import { zoneName } from '#ir/time-zone';
import type { Span } from '#text';
import type { Environment } from '../environment.js';

type Typed = Pick<Column, 'type'>;

/** The zone's name, where it bears on the text of these files. */
function zoneOfText(
  { format, zone }: Reading | Export,
  columns: readonly Typed[],
  env: Environment,
): string | undefined {
  const isText = format === 'csv' || format === 'json';
  // A source whose TIMESTAMP is zoneless has its instants in UTC in every file.
  if (!isText || !env.rules.time.timestamp.isInstant) return undefined;
  const hasInstants = columns.some(({ type }) => holdsKind(type, 'unknown') || holdsInstants(type));
  const own = zone ?? env.zone;
  return hasInstants && own !== 0 ? zoneName(own) : undefined;
}

export function warnOfTimesRead(
  reading: Reading,
  columns: readonly Typed[],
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
  const undeclared = columns.filter(({ type }) => holdsKind(type, 'unknown'));
  const zone = zoneOfText(statement, undeclared, env);
  if (zone === undefined) return;
  const message = `Assumed that no value of unknown type here is a TIMESTAMP. The source writes one as a time in ${zone}, and the target in UTC.`;
  const help = 'Declare the tables that the query reads.';
  env.diagnostics.warning('file-time-zone', statement.head.span, message, help);
}
