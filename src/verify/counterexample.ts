// A fault as data to show, and as a script that repeats it.
import type { Table } from '#interpret/index';
import { displayName } from '#interpret/relation';
import { at } from '#interpret/value';
import { zoneName, type Zone } from '#ir/time-zone';
import { describeType } from '#ir/types';
import type { Counterexample, ShownTable } from '#library/types/verify';
import type { Result, Row } from '#tables/compare';
import { readingText } from '#tables/readings';
import { createStatement, insertStatements } from './engines/engine.js';
import { rowsOf, type Dataset } from './rows.js';
import type { Fault } from './search.js';
import type { Confined, Subject } from './subject.js';
import { resultOf, type Trial } from './trial.js';
import type { ConfinedWrite } from './writes/write-subject.js';

/** So that the script, run in a real database, can neither clash with a table nor fill one. */
const COPY_PREFIX = 'transom_';

export function counterexampleOf(fault: Fault, subject: Subject, trial: Trial): Counterexample {
  const { data, verdict } = fault;
  const { zone } = trial.reference;
  const difference = verdict.kind === 'differs' ? verdict : undefined;
  const result = difference?.expected ?? resultOf(trial.reference.answer(data));
  const marks = difference && trial.comparer.marks(result, difference.actual);
  const expected = {
    ...shown(result, result.rows, zone),
    differing: marks?.expected ?? result.rows.map(() => []),
  };
  const actual = difference &&
    marks && { ...shown(result, difference.actual, zone), differing: marks.actual };
  const tables = subject.inputs.map((input) => {
    const table = subject.relevant(data.get(input.key) as Table, input);
    return { name: displayName(at(input.names, 0)), ...shown(table, rowsOf(table), zone) };
  });
  const failure = verdict.kind === 'engine-fails' ? verdict.error.message : '';
  const { write } = trial.reference;
  const written = write && displayName(write.target.name);
  const outcome = actual
    ? [`The translation below ${written ? 'left' : 'gave'}:`, ...listed(actual)]
    : [`The translation below failed: ${failure}`];
  const heading = [
    ...zoneRemarks(zone, subject),
    written
      ? `On these tables, the source leaves in ${written}:`
      : 'On these tables, the source query gives:',
    ...listed(expected),
    ...outcome,
  ];
  const script = commented(heading) + reproduction(data, subject);
  return { tables, ...(written && { written }), expected, actual, script };
}

/** For the head of a script that runs on the target. */
export function zoneRemarks(zone: Zone, { writer }: Pick<Subject, 'writer'>): string[] {
  if (zone === 0) return [];
  if (writer.zone !== 0) return [`Run this in a session whose time zone is ${zoneName(zone)}.`];
  return [`The source's session is in ${zoneName(zone)}. The SQL below gives its instants in UTC.`];
}

export function shown(
  { columns }: Pick<Result, 'columns'>,
  rows: readonly Row[],
  zone: Zone,
): ShownTable {
  return {
    columns: columns.map(({ name, type }) => ({ name, type: describeType(type) })),
    rows: rows.map((row) =>
      row.map((cell, column) =>
        cell === null ? null : readingText(cell, at(columns, column).type, zone),
      ),
    ),
  };
}

export function listed({ columns, rows }: ShownTable): string[] {
  const line = (cells: readonly (string | null)[]): string =>
    `  ${cells.map((cell) => cell ?? 'NULL').join(' | ')}`;
  const heading = line(columns.map(({ name }) => name));
  return [heading, ...(rows.length === 0 ? ['  (no rows)'] : rows.map(line))];
}

/** A line break in the user's text must not end the comment. */
export function commented(lines: readonly string[]): string {
  return lines.map((line) => `-- ${line.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}\n`).join('');
}

export function reproduction(data: Dataset, subject: Subject): string {
  const { writer } = subject;
  const {
    sql,
    copiesOf,
    tablesOf,
    created = [],
  }: Confined & Partial<ConfinedWrite> = subject.confined(COPY_PREFIX);
  const tables =
    tablesOf?.(data) ?? copiesOf(data).map(([name, table]) => writer.table(name, table));
  const isTemporary = writer.target.profile.temporaryTables === true;
  const names = new Set([...tables.map(({ name }) => name), ...created]);
  const statements = [
    ...tables.flatMap((table) => [
      createStatement(table, isTemporary ? 'CREATE TEMPORARY TABLE' : 'CREATE TABLE'),
      ...insertStatements(table, ',\n  '),
    ]),
    sql,
    ...(isTemporary
      ? []
      : [...names].map(
          (name) => `DROP TABLE${created.includes(name) ? ' IF EXISTS' : ''} ${name}`,
        )),
  ];
  return statements.map((statement) => `\n${statement};\n`).join('');
}
