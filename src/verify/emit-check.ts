// One query that holds the data, the translation and the expected rows, and returns what differs.
import type { Table, TableColumn, Value } from '../interpret/index.js';
import { distinctValues } from '../interpret/value.js';
import { describeType, DOUBLE, INT, type SqlType } from '../ir/types.js';
import { DiagnosticError } from '../text/diagnostic.js';
import { answersOf } from './causes.js';
import { isFuzzy, TOLERANCE } from './cells.js';
import { Comparer, type Result } from './compare.js';
import { commented } from './counterexample.js';
import type { Datasets, Sample } from './datasets.js';
import { mutantsOf } from './mistakes.js';
import { SourceFailure, type Reference } from './reference.js';
import { countRows, rowsOf } from './rows.js';
import type { SqlWriter } from './sql/writer.js';
import type { Subject } from './subject.js';

/** SQLite joins no more than 500 SELECTs by UNION ALL. */
const MAX_ROWS = 400;
const SIZES = [16, 24, 10, 6];
const MAX_MUTANTS = 40;
const SAMPLES = 60;

/** Of the datasets that leave nothing open, the one that shows up most of the familiar mistakes. */
export function bestSample(
  datasets: Datasets,
  reference: Reference,
  rounds: number,
): Sample | undefined {
  const comparer = new Comparer({});
  const mutants = mutantsOf(reference.query).slice(0, MAX_MUTANTS);
  const isSettled = ({ data, answer }: Sample): boolean => {
    if (answer.ways === 1 && reference.volatile === undefined) return true;
    try {
      for (const other of reference.someAnswers(data, SAMPLES)) {
        if (!comparer.same(unordered(answer.table), rowsOf(other.table))) return false;
      }
      return true;
    } catch (error) {
      if (error instanceof SourceFailure) return false;
      throw error;
    }
  };
  const strength = ({ data, answer }: Sample): number =>
    mutants.filter(({ query }) =>
      answersOf(reference.withQuery(query), data, 1).some(
        (other) => !comparer.same(unordered(answer.table), rowsOf(other.table)),
      ),
    ).length +
    Math.min(answer.table.rowCount, 10) / 20;

  let best: { sample: Sample; score: number } | undefined;
  for (let round = 0; round < (datasets.isFixed ? 1 : rounds); round++) {
    const size = round % 5 === 4 ? undefined : SIZES[round % SIZES.length];
    const sample = datasets.isFixed ? datasets.first() : datasets.generated(round, size);
    if (sample === undefined || (!datasets.isFixed && !fits(sample))) continue;
    const score = !sample.exercises ? -1 : datasets.isFixed ? 0 : strength(sample);
    if (score > (best?.score ?? -2) && isSettled(sample)) best = { sample, score };
  }
  return best?.sample;
}

function unordered(table: Table): Result {
  return { columns: table.columns, rows: rowsOf(table) };
}

function fits({ data, answer }: Sample): boolean {
  return countRows(data) <= MAX_ROWS && answer.table.rowCount <= MAX_ROWS;
}

export function checkQuery(sample: Sample, subject: Subject): string {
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
  const { sql, copies } = subject.confined('verify_');
  const tables = [...copies].map(([key, name]) => {
    const table = subject.stored(sample.data.get(key) as Table);
    return cte(name, writer.inline(table.columns, rowsOf(table)));
  });

  const result = subject.stored(sample.answer.table);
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
    const spelt = writer.name(name);
    const isLoose = isFuzzy(type, { floatDecimals: writer.target.profile.looseTypes });
    const near = isLoose ? values.flatMap((value) => whenNear(spelt, value, type, writer)) : [];
    return near.length === 0
      ? spelt
      : `CASE\n${near.join('\n')}\n    ELSE ${spelt}\n  END AS ${spelt}`;
  });
  const ctes = [
    ...tables,
    cte('both_sides', both.join('\nUNION ALL ')),
    cte(
      'compared_rows',
      `SELECT\n  ${['in_source', 'in_translation', ...snapped].join(',\n  ')}\nFROM both_sides`,
    ),
  ];
  return `${commented([
    'This returns no rows where the translation is right. It reads and changes no table.',
    'Any row that it does return is one that the two sides give a different number of times.',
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

/** Rows are matched by GROUP BY, so a float near an expected one has to become just that one. */
function whenNear(column: string, value: Value, type: SqlType, writer: SqlWriter): string[] {
  const size = Math.abs(Number(value)) / (type.kind === 'decimal' ? 10 ** type.scale : 1);
  if (!Number.isFinite(size)) return [];
  const tolerance = TOLERANCE[type.kind === 'float' ? type.bits : 64] * Math.max(1, size);
  const [exact, margin] = [
    writer.typed(value, type),
    writer.value(Number(tolerance.toPrecision(2)), DOUBLE),
  ];
  return [`    WHEN ABS(${column} - ${exact}) <= ${margin} THEN ${exact}`];
}
