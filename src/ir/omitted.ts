import { DiagnosticError } from '#text';
import type { Omitted } from './statement.js';

/** The error for a statement that has no translation and cannot be done without. */
export function notTranslated({ clause, span }: Omitted): DiagnosticError {
  return new DiagnosticError(
    'unsupported-statement',
    span,
    `This ${clause?.keywords ?? 'statement'} cannot be translated, and it changes rows or columns.`,
    'Write it for the target by hand, or say the same with CREATE TABLE and INSERT.',
  );
}
