// The ways of going wrong that only a write has.
import { displayName } from '#interpret/relation';
import { at } from '#interpret/value';
import type { Counterexample } from '#library/types/verify';
import type { Target } from '#target';
import { NO_SPAN, type Diagnostic } from '#text';
import { commented, counterexampleOf, reproduction, shown } from '../counterexample.js';
import type { QueryError } from '../engines/engine.js';
import type { Outcome } from '../examine.js';
import { rowsOf } from '../rows.js';
import type { Fault } from '../search.js';
import type { Trial } from '../trial.js';
import { SideEffect } from './run-write.js';
import type { WriteSubject } from './write-subject.js';

/** Gives nothing for a failure that a query could have too. */
export function writeFault(
  fault: Fault,
  error: QueryError,
  subject: WriteSubject,
  trial: Trial,
): Omit<Outcome, 'datasets'> | undefined {
  const reason = (code: string, message: string, help?: string): Diagnostic[] => [
    { code, severity: 'error', message, help, span: NO_SPAN },
  ];
  if (error instanceof SideEffect) {
    const counterexample = error.changed && ofOtherTable(fault, error, subject, trial);
    return { status: 'mismatch', diagnostics: reason(error.code, error.message), counterexample };
  }
  if (error.stage !== 'catalog') return undefined;
  return {
    status: 'not-checked',
    diagnostics: [cannotWrite(error.message, subject.writer.target)],
  };
}

export function cannotWrite(reason: string, { title }: Target): Diagnostic {
  const message = `${title} cannot run this write where verify keeps its tables, which says nothing of the translation: ${reason}`;
  const help =
    'Check the rights of the account. On Trino, name a catalog that can change rows, such as one of Iceberg: the memory catalog cannot.';
  return { code: 'engine-cannot-write', severity: 'error', message, help, span: NO_SPAN };
}

/** Its results are the table that should have stayed as it was. */
function ofOtherTable(
  fault: Fault,
  { changed, message }: SideEffect,
  subject: WriteSubject,
  trial: Trial,
): Counterexample | undefined {
  if (changed === undefined) return undefined;
  const { zone } = trial.reference;
  const table = subject.stored(subject.before(changed.input.key, fault.data));
  const result = { columns: table.columns, rows: rowsOf(table) };
  const marks = trial.comparer.marks(result, changed.rows);
  return {
    tables: counterexampleOf(fault, subject, trial).tables,
    written: displayName(at(changed.input.names, 0)),
    expected: { ...shown(result, result.rows, zone), differing: marks.expected },
    actual: { ...shown(result, changed.rows, zone), differing: marks.actual },
    script: commented([message]) + reproduction(fault.data, subject),
  };
}
