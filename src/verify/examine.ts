// Runs the search for one statement, and says what came of it.
import { sortKeysOf, type TiedNode } from '#interpret/index';
import { at } from '#interpret/value';
import { outputColumns } from '#ir/inspect';
import type { Zone } from '#ir/time-zone';
import { isFunctionCall, isQuery } from '#ir/traverse';
import type { VerifyFinding } from '#library/types/verify';
import { Comparer } from '#tables/compare';
import { hasPosition, joinSpans, NO_SPAN, type Diagnostic, type Span } from '#text';
import { likelyCause } from './causes.js';
import { counterexampleOf } from './counterexample.js';
import { Datasets, LARGEST } from './datasets.js';
import { checkQuery } from './emit-check.js';
import type { Engine, EngineResult } from './engines/engine.js';
import { leadsIn, type Lead } from './leads/differences.js';
import { namesIn } from './leads/follow.js';
import { marginsOf } from './margins.js';
import { bestSample } from './mutants/best-sample.js';
import type { Score } from './mutants/survivors.js';
import type { Plan } from './plan.js';
import { Reference } from './reference.js';
import { countRows, tableOf, type Dataset } from './rows.js';
import { MOST_TIE_WARNINGS, search, type Fault, type SearchOutcome } from './search.js';
import { foldName, type Token } from './sql/tokens.js';
import type { Confined, Subject } from './subject.js';
import { shaped, Trial, type Runner } from './trial.js';
import { MOST_VALUES } from './work.js';
import { writeFault } from './writes/faults.js';
import { marginsOfWrite, WriteRunner } from './writes/run-write.js';
import { WriteSubject } from './writes/write-subject.js';

export interface Examination extends Plan {
  readonly subject: Subject;
  readonly given: Dataset;
  /** The session's, at this statement. */
  readonly zone: Zone;
  /** Where the rows go: only a `query` keeps their order, and an `insert` ignores their names. */
  readonly use: 'query' | 'insert' | 'create';
  /** The columns that the source's INSERT fills, where they are known. */
  readonly filled?: readonly string[];
  /** With someone else's translation: the source's text, and transom's translation of it. */
  readonly rightTexts?: () => (readonly Token[])[];
}

export interface Outcome extends Pick<
  VerifyFinding,
  'status' | 'datasets' | 'counterexample' | 'check'
> {
  readonly diagnostics: readonly Diagnostic[];
  readonly score?: Score;
}

/** `onJob` is called before each job of the engine. It may throw, to stop the run. */
export async function examine(
  task: Examination,
  { sql, copiesOf }: Confined,
  engine: Engine,
  onJob: (round: number, rounds: number) => void,
): Promise<Outcome> {
  const { subject, timeout: seconds, collation } = task;
  const writing = subject instanceof WriteSubject ? subject : undefined;
  const source = writing?.write ?? subject.query;
  const reference = new Reference(source, task.now, task.use === 'query', task.zone);
  const writer = writing && new WriteRunner(writing, reference, engine);
  const datasets = new Datasets(subject, reference, task.given, task);
  let progress: [number, number] = [0, datasets.work.rounds];
  let returnedNames: readonly string[] | undefined;
  const run: Runner = async (data, maxRows) => {
    onJob(...progress);
    if (writer) return writer.run(data, { maxRows, seconds, collation });
    const tables = copiesOf(data).map(([name, table]) => subject.writer.table(name, table));
    const result = await engine.run({ tables, sql, maxRows, seconds, collation });
    returnedNames = result.columns;
    return inSourceOrder(result, task);
  };
  const leniency = {
    floatDecimals: subject.writer.target.profile.looseTypes,
    stored: task.use === 'insert',
    margins: marginsFor(task),
  };
  const trial = new Trial(reference, run, leniency);
  const found = await search(
    trial,
    datasets,
    (...next) => (progress = next),
    () => leadsOf(task),
  );

  const tally = { compared: found.compared, exercised: found.exercised, skipped: datasets.skipped };
  const misnamed = returnedNames ? columnFaults(returnedNames, task) : [];
  if (found.fault !== undefined) {
    const described = await describeFault(found.fault, misnamed, subject, trial, datasets);
    return { datasets: tally, ...described };
  }
  if (misnamed.length > 0) return { status: 'mismatch', datasets: tally, diagnostics: misnamed };
  const warnings = openChoices(found.ties, reference);
  if (found.exercised === 0) return unexercised(found, datasets, tally, warnings);
  const status = warnings.length > 0 ? 'unspecified' : 'agrees';
  const diagnostics = [...warnings, ...limitsMet(found, datasets)];
  return { status, datasets: tally, diagnostics, score: found.score };
}

function leadsOf({ subject, rightTexts }: Examination): Lead[] {
  if (rightTexts === undefined) return [];
  const stored = subject.inputs.flatMap(({ columns }) => columns.map(({ name }) => foldName(name)));
  const columns = new Set([...stored, ...namesIn(subject.query)]);
  return leadsIn(subject.translation.tokens, rightTexts(), columns);
}

function limitNote(message: string, help?: string): Diagnostic {
  return { code: 'verify-limit', severity: 'note', message, help, span: NO_SPAN };
}

function limitsMet({ ties, compared }: SearchOutcome, { work, isFixed }: Datasets): Diagnostic[] {
  const notes: Diagnostic[] = [];
  if (ties.size >= MOST_TIE_WARNINGS) {
    notes.push(
      limitNote(`verify looks for no more than ${MOST_TIE_WARNINGS} places where ties matter.`),
    );
  }
  if (work.isFull && !isFixed) {
    const limit = MOST_VALUES.toLocaleString('en-US');
    const message = `verify stopped after ${compared} datasets, at its limit of ${limit} computed values.`;
    notes.push(limitNote(message, 'Ask for more with --rounds.'));
  }
  return notes;
}

function marginsFor({ approximateDecimals, subject }: Examination): number[] {
  if (!approximateDecimals) return [];
  return subject instanceof WriteSubject ? marginsOfWrite(subject.write) : marginsOf(subject.query);
}

export function writeCheck(task: Examination): Outcome {
  const reference = new Reference(task.subject.query, task.now, false, task.zone);
  const datasets = new Datasets(task.subject, reference, task.given, task);
  const comparer = new Comparer({ margins: marginsFor(task) });
  const { sample, score } = bestSample(datasets, reference, comparer);
  const tally = { compared: 0, exercised: 0, skipped: datasets.skipped };
  if (sample?.exercises) {
    const check = checkQuery(sample, task.subject, marginsFor(task), task.zone);
    return { status: 'check-written', datasets: tally, diagnostics: [], check, score };
  }
  const first = datasets.isFixed ? datasets.first() : datasets.generated(0);
  const found = { compared: Number(!!sample), incomparable: Number(first?.exercises === true) };
  const warnings = openChoices(first?.exercises ? first.answer.tiedNodes : [], reference);
  return unexercised(found, datasets, tally, warnings);
}

function error(code: string, message: string, help?: string, span = NO_SPAN): Diagnostic {
  return { code, severity: 'error', message, help, span };
}

async function describeFault(
  fault: Fault,
  misnamed: readonly Diagnostic[],
  subject: Subject,
  trial: Trial,
  datasets: Datasets,
): Promise<Omit<Outcome, 'datasets'>> {
  const { data, verdict } = fault;
  if (verdict.kind === 'other-columns') return { status: 'mismatch', diagnostics: misnamed };
  const count = countRows(data);
  const where =
    subject.inputs.length === 0
      ? ''
      : ` on ${count === 0 ? 'empty tables' : `${count} row${count === 1 ? '' : 's'} of input`}`;
  if (verdict.kind === 'differs') {
    const isOrder = trial.comparer.same({ ...verdict.expected, runs: undefined }, verdict.actual);
    const what = isOrder ? 'the right rows in the wrong order' : 'other rows';
    const cause = await likelyCause(trial, data, verdict, datasets);
    const does =
      subject instanceof WriteSubject
        ? `leaves other rows in ${subject.written.name}`
        : `gives ${what}`;
    const mismatch = error('mismatch', `The translation ${does}${where}.`);
    return {
      status: 'mismatch',
      diagnostics: [mismatch, ...misnamed, ...(cause ? [cause] : [])],
      counterexample: counterexampleOf(fault, subject, trial),
    };
  }
  const ofWrite =
    subject instanceof WriteSubject && writeFault(fault, verdict.error, subject, trial);
  if (ofWrite) return ofWrite;
  const { stage, message } = verdict.error;
  if (stage === 'load' || stage === 'catalog') {
    const help =
      'Check the rights of the account, and that the engine has the types of the columns.';
    const failure = error('load-failed', `The tables could not be loaded: ${message}`, help);
    return { status: 'not-checked', diagnostics: [failure] };
  }
  if (stage === 'timeout') {
    const help = 'Look for a recursion with no end, or allow more time with --timeout.';
    return { status: 'engine-error', diagnostics: [error('timeout', message, help)] };
  }
  if (stage === 'memory') {
    const help =
      'Look for a recursion with no end. Hundreds of windows that each sort differently also take that much: verify them in parts.';
    return { status: 'engine-error', diagnostics: [error('engine-error', message, help)] };
  }
  const { title } = subject.writer.target;
  return {
    status: 'engine-error',
    diagnostics: [error('engine-error', `${title} fails${count === 0 ? '' : where}: ${message}`)],
    counterexample: count === 0 ? undefined : counterexampleOf(fault, subject, trial),
  };
}

/** An INSERT may list the same columns in another order. */
function inSourceOrder(result: EngineResult, { use, filled, subject }: Examination): EngineResult {
  const listed = subject.translation.columns?.map((name) => name.toLowerCase());
  const order = filled?.map((name) => listed?.indexOf(name.toLowerCase()) ?? -1) ?? [-1];
  if (use !== 'insert' || order.includes(-1) || order.length !== result.columns.length)
    return result;
  return { ...result, rows: result.rows.map((row) => order.map((column) => at(row, column))) };
}

function columnFaults(
  returned: readonly string[],
  { subject, use, filled }: Examination,
): Diagnostic[] {
  const known = subject.columnNames;
  const whole = tableOf(outputColumns(subject.query), []);
  const { columns } = shaped(whole, returned.length);
  const isSplit = columns !== whole.columns;
  const listed = subject.translation.columns;
  const isInsert = use === 'insert';
  const wanted = (isInsert && !isSplit && filled) || columns.map(({ name }) => name);
  const actual = listed?.length === returned.length ? listed : returned;
  const folded = actual.map((name) => name.toLowerCase());
  const isRight = (name: string, index: number): boolean => {
    if (isInsert) return !filled || !listed || isSplit || folded.includes(name.toLowerCase());
    const isInvented = whole.columns.some(
      (it, position) => known[position] === undefined && name.startsWith(it.name),
    );
    return (
      (isSplit ? isInvented : known[index] === undefined) || name.toLowerCase() === folded[index]
    );
  };
  if (wanted.length === actual.length && wanted.every(isRight)) return [];
  const message = `The translation has the columns (${actual.join(', ')}), and the source (${wanted.join(', ')}).`;
  return [error('column-mismatch', message, 'Give it the same columns, in the same order.')];
}

function unexercised(
  { compared, incomparable }: Pick<SearchOutcome, 'compared' | 'incomparable'>,
  { failure, isFixed, countsTooFar }: Datasets,
  datasets: Outcome['datasets'],
  warnings: readonly Diagnostic[],
): Outcome {
  const outcome = (status: Outcome['status'], ...reasons: Diagnostic[]): Outcome => {
    return { status, datasets, diagnostics: [...reasons, ...warnings] };
  };
  if (incomparable > 0) {
    const message = 'The source leaves so much of its result open that nothing can be compared.';
    return outcome('not-checked', error('result-open', message));
  }
  const cause = failure && { ...failure, message: `The source query fails: ${failure.message}` };
  if (compared === 0 && cause) return outcome('not-checked', cause);
  const help = isFixed
    ? 'Give rows that meet its conditions, or leave out --table to have some generated.'
    : 'Check that its conditions can be met. Then give such rows with --table, or try more --rounds.';
  const reason = error(
    'not-exercised',
    'No rows got through the query, so nothing is shown.',
    help,
  );
  return outcome(
    'not-exercised',
    reason,
    ...(cause ? [{ ...cause, severity: 'note' as const }] : []),
    ...(countsTooFar
      ? [limitNote(`verify generates no more than ${LARGEST} rows for a group.`)]
      : []),
  );
}

/** A warning for each thing that the source leaves open. */
export function openChoices(ties: Iterable<TiedNode>, { volatile }: Reference): Diagnostic[] {
  const warnings = Array.from(ties, tieWarning);
  if (volatile === undefined) return warnings;
  const message = 'This gives another value each time, so what depends on it was not compared.';
  return [
    ...warnings,
    { code: 'depends-on-random', severity: 'warning', message, span: volatile.span },
  ];
}

function tieWarning(tied: TiedNode): Diagnostic {
  const warning = (span: Span, choice: string, help: string): Diagnostic => {
    const message = `The result depends on ${choice}.`;
    return { code: 'depends-on-ties', severity: 'warning', message, help, span };
  };
  if (isFunctionCall(tied) && /^(minBy|maxBy|mode)$/.test(tied.name)) {
    const help = 'Rank the rows by a key that has no ties, and take the first.';
    return warning(tied.span, 'which of several equally good rows this picks', help);
  }
  const keys = sortKeysOf(tied).filter(({ span }) => hasPosition(span));
  const [first, last] = [keys[0], keys.at(-1)];
  if (first === undefined || last === undefined) {
    const span = (isQuery(tied) && tied.limit?.span) || tied.span;
    const help = 'Give it an ORDER BY that has no ties, or sort the array that it builds.';
    return warning(span, 'the order of rows, which nothing fixes here', help);
  }
  return warning(
    joinSpans(first.span, last.span),
    'the order among rows that tie in this ORDER BY',
    'Add a tie-breaker, such as a key column. Until then, any order of the ties counts as right.',
  );
}
