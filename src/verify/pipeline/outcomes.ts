// What came of each statement of a pipeline.
import { at } from '#interpret/value';
import { queryOf } from '#ir/traverse';
import { encloses, NO_SPAN, type Diagnostic } from '#text';
import { openChoices, type Outcome } from '../examine.js';
import { countRows } from '../rows.js';
import { cannotWrite } from '../writes/faults.js';
import { isWriteStatement } from '../writes/write.js';
import { counterexampleOf } from './counterexample.js';
import type { Pipeline } from './pipeline.js';
import type { Fault, PipelineSearch, Tally } from './search.js';
import type { Unit } from './units.js';

export interface UnitOutcome extends Outcome {
  /** The spans of its diagnostics are in the given translation. */
  readonly inTranslation?: boolean;
}

/** Undefined for a statement that has no rows to compare and went well, such as a definition. */
export function outcomeOf(
  unit: Unit,
  search: PipelineSearch,
  pipeline: Pipeline,
): UnitOutcome | undefined {
  const tally = search.tallyOf(unit);
  const { compared, exercised, skipped, fault } = tally;
  const datasets = { compared, exercised, skipped };
  const obstacle = pipeline.obstacles.get(unit);
  const misfit = search.program.misfits.get(unit);
  if (obstacle !== undefined || misfit !== undefined) {
    const reasons = (obstacle?.diagnostics ?? [misfit as Diagnostic]).filter(
      (it) => it.severity === 'error',
    );
    return {
      status: 'not-checked',
      datasets,
      diagnostics: reasons,
      inTranslation: obstacle?.inTranslation,
    };
  }
  if (fault !== undefined) {
    const { diagnostics, ...described } = describeFault(fault, pipeline);
    const { warnings } = pipeline.translations.of(unit);
    return { ...described, datasets, diagnostics: [...diagnostics, ...warnings] };
  }
  const { statement } = unit;
  const movesRows =
    statement !== undefined && (isWriteStatement(statement) || queryOf(statement) !== undefined);
  const isNeedless =
    tally.action === undefined &&
    statement !== undefined &&
    'whenExists' in statement &&
    statement.whenExists === 'keep';
  if (!movesRows || isNeedless) return undefined;
  const { status, diagnostics } = withoutFault(tally, unit);
  // What a view of another file leaves open is located at that view.
  const own = diagnostics.map((it) =>
    encloses(unit.lowered.span, it.span) ? it : { ...it, span: NO_SPAN },
  );
  const standIns = unit.file.plan.standIns?.within(unit.lowered.span);
  return {
    status,
    datasets,
    diagnostics: [...own, ...(standIns?.warnings ?? []), ...keyNotes(unit, pipeline)],
  };
}

function keyNotes({ target, statement }: Unit, { translations }: Pipeline): Diagnostic[] {
  const keys =
    target && statement && isWriteStatement(statement) ? translations.keysOf(target.key) : [];
  return keys.map((columns) => {
    const message = `The translation has (${columns.join(', ')}) as a key of this table, so it was tried only on rows that do not repeat one.`;
    return { code: 'assumed-key', severity: 'note', message, span: NO_SPAN };
  });
}

function withoutFault(tally: Tally, { target }: Unit): Pick<Outcome, 'status' | 'diagnostics'> {
  const { action, ties, failure, compared, exercised, incomparable } = tally;
  const warnings = action?.check ? openChoices(ties, action.check.reference) : [];
  if (exercised > 0)
    return { status: warnings.length > 0 ? 'unspecified' : 'agrees', diagnostics: warnings };
  const cause = failure && { ...failure, message: `The source fails: ${failure.message}` };
  const notChecked = (reason: Diagnostic): Pick<Outcome, 'status' | 'diagnostics'> => ({
    status: 'not-checked',
    diagnostics: [reason, ...warnings],
  });
  if (incomparable > 0) {
    return notChecked(
      error(
        'result-open',
        'The source leaves so much of its result open that nothing can be compared.',
      ),
    );
  }
  if (compared === 0 && cause) return notChecked(cause);
  if (compared === 0 && action !== undefined) {
    return notChecked(
      error(
        'not-reached',
        'On no seed could the tables that this reads be made.',
        'See the statements before it.',
      ),
    );
  }
  const message =
    action === undefined
      ? `This has nothing to do, since ${target?.title ?? 'its table'} or what it reads is not as it expects.`
      : 'No seed gave this statement any rows to work on, so nothing is shown.';
  const help =
    'Check that rows can meet its conditions and those before it. Then give such rows with --table, or try more --rounds.';
  const notes = cause ? [{ ...cause, severity: 'note' as const }] : [];
  return {
    status: 'not-exercised',
    diagnostics: [error('not-exercised', message, help), ...notes, ...warnings],
  };
}

function describeFault(fault: Fault, pipeline: Pipeline): Omit<Outcome, 'datasets'> {
  const { actions, data, judged } = fault;
  const { verdict, answer, returned, trial } = judged;
  const { unit, role } = at(actions, actions.length - 1);
  const count = countRows(data);
  const seed = count === 0 ? 'an empty seed' : `a seed of ${count} row${count === 1 ? '' : 's'}`;
  const where = data.size === 0 ? '' : ` from ${seed}`;
  const table = unit.target?.title;
  if (verdict.kind === 'engine-fails') {
    const { stage, message } = verdict.error;
    if (stage === 'catalog')
      return { status: 'not-checked', diagnostics: [cannotWrite(message, pipeline.plan.target)] };
    if (stage === 'load' || role === 'definition') {
      const help =
        'Check the rights of the account, and that the engine has the types of the columns.';
      const reason = `The tables could not be loaded: ${message}`;
      return { status: 'not-checked', diagnostics: [error('load-failed', reason, help)] };
    }
    if (stage === 'timeout') {
      const help = 'Look for a recursion with no end, or allow more time with --timeout.';
      return { status: 'engine-error', diagnostics: [error('timeout', message, help)] };
    }
    const when = role === 'seed' ? ' when rows are put in this table' : '';
    const failure = error(
      'engine-error',
      `${pipeline.plan.target.title} fails${when}${count === 0 ? '' : where}: ${message}`,
    );
    return {
      status: 'engine-error',
      diagnostics: [failure],
      counterexample: count === 0 ? undefined : counterexampleOf(fault, pipeline),
    };
  }
  if (verdict.kind !== 'differs') {
    const wanted = answer?.table.columns.map(({ name }) => name) ?? [];
    const message = `The translation has the columns (${returned?.columns.join(', ')}), and the source (${wanted.join(', ')}).`;
    return {
      status: 'mismatch',
      diagnostics: [error('column-mismatch', message, 'Give it the same columns.')],
    };
  }
  const isOrder = trial?.comparer.same({ ...verdict.expected, runs: undefined }, verdict.actual);
  const what = table
    ? `leaves other rows in ${table}`
    : `gives ${isOrder ? 'the right rows in the wrong order' : 'other rows'}`;
  return {
    status: 'mismatch',
    diagnostics: [error('mismatch', `The translation ${what}${where}.`)],
    counterexample: counterexampleOf(fault, pipeline),
  };
}

function error(code: string, message: string, help?: string): Diagnostic {
  return { code, severity: 'error', message, help, span: NO_SPAN };
}
