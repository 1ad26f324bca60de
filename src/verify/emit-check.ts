// One query that holds the data, the translation and the expected rows, and returns what differs.
import type { TableColumn, Value } from '#interpret/index';
import { distinctValues } from '#interpret/value';
import type { Zone } from '#ir/time-zone';
import { describeType, DOUBLE, INT, type SqlType } from '#ir/types';
import { isFuzzy, leniencyOf, TOLERANCE, type Leniency } from '#tables/readings';
import { DiagnosticError } from '#text';
import { commented, zoneRemarks } from './counterexample.js';
import type { Sample } from './datasets.js';
import { countRows, rowsOf, splitStructs } from './rows.js';
import type { SqlWriter } from './sql/writer.js';
import type { Subject } from './subject.js';

/** SQLite joins no more than 500 SELECTs by UNION ALL. */
const MAX_ROWS = 400;

export function fits({ data, answer }: Sample): boolean {
  return countRows(data) <= MAX_ROWS && answer.table.rowCount <= MAX_ROWS;
}

export function checkQuery(
  sample: Sample,
  subject: Subject,
  margins: readonly number[],
  zone: Zone,
): string {
  const { writer, query } = subject;
  if (!fits(sample)) {
    const message = `A check holds at most ${MAX_ROWS} rows of input, and as many of output.`;
    throw new DiagnosticError(
      'too-many-rows',
      query.span,
      message,
      'Give smaller tables, or none.',
    );
  }
  const { sql, copiesOf } = subject.confined('verify_');
  const tables = copiesOf(sample.data).map(([name, table]) =>
    cte(name, writer.inline(table.columns, rowsOf(table))),
  );

  const result = splitStructs(
    sample.answer.table,
    () => writer.target.features.structs !== 'native',
  );
  const columns = result.columns.map((column, at) => comparedColumn(column, at, subject));
  const names = columns.map(({ name }) => writer.name(name));
  const counters = ['in_source', 'in_translation'].map((name) => ({ name, type: INT }));
  const expected = rowsOf(result).map((row) => [1, 0, ...row]);
  const both = [
    writer.inline([...counters, ...columns], expected),
    `SELECT 0, 1, translated.* FROM (\n${sql}\n) AS translated`,
  ];
  const snapped = columns.map(({ name, type }, at) => {
    const values = distinctValues(result.data[at] ?? []).filter((value) => value !== null);
    const column = writer.name(name);
    const leniency = leniencyOf({ floatDecimals: writer.target.profile.looseTypes, margins }, at);
    const isLoose = isFuzzy(type, leniency);
    const near = isLoose
      ? values.flatMap((value) => whenNear(column, value, type, writer, leniency))
      : [];
    if (near.length === 0) return column;
    return `CASE\n${near.join('\n')}\n    ELSE ${column}\n  END AS ${column}`;
  });
  const compared = [...counters.map(({ name }) => name), ...snapped].join(',\n  ');
  const ctes = [
    ...tables,
    cte('both_sides', both.join('\nUNION ALL ')),
    cte('compared_rows', `SELECT\n  ${compared}\nFROM both_sides`),
  ];
  return `${commented([
    'This returns no rows where the translation is right. It reads and changes no table.',
    'Any row that it does return is one that the two sides give a different number of times.',
    ...zoneRemarks(zone, subject),
  ])}WITH ${ctes.join(',\n')}
SELECT ${names.join(', ')}, SUM(in_source) AS source_count, SUM(in_translation) AS translation_count
FROM compared_rows
GROUP BY ${names.join(', ')}
HAVING SUM(in_source) <> SUM(in_translation);
`;
}

/** The body is not indented, which would change any text in it that spans lines. */
function cte(name: string, body: string): string {
  return `${name} AS (\n${body}\n)`;
}

function comparedColumn({ name, type }: TableColumn, at: number, subject: Subject): TableColumn {
  const isGroupable = type.kind === 'float' || !isFuzzy(type, {});
  if (type.kind !== 'null' && !(isGroupable && subject.writer.canStore(type))) {
    const message = `A check cannot compare ${name}, which is ${describeType(type)}.`;
    const help = 'Select its elements or fields as columns of their own.';
    throw new DiagnosticError('unsupported-type', subject.query.span, message, help);
  }
  return { name: `c${at + 1}_${name.toLowerCase().replace(/\W+/g, '_').slice(0, 24)}`, type };
}

/** A margin is written with two digits, which must not make it smaller. */
const ROUNDED_UP = 1.1;

/** Rows are matched by GROUP BY, so a float near an expected one has to become just that one. */
function whenNear(
  column: string,
  value: Value,
  type: SqlType,
  writer: SqlWriter,
  { margin: extra = 0 }: Leniency,
): string[] {
  const size = Math.abs(Number(value)) / (type.kind === 'decimal' ? 10 ** type.scale : 1);
  if (!Number.isFinite(size)) return [];
  const tolerance =
    TOLERANCE[type.kind === 'float' ? type.bits : 64] * Math.max(1, size) + extra * ROUNDED_UP;
  const exact = writer.typed(value, type);
  const margin = writer.value(Number(tolerance.toPrecision(2)), DOUBLE);
  return [`    WHEN ABS(${column} - ${exact}) <= ${margin} THEN ${exact}`];
}
