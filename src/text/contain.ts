import { DiagnosticError, type Diagnostic } from './diagnostic.js';
import type { Span } from './span.js';

/** What to report of an exception, so that it refuses one statement and stops nothing else. */
export function diagnosticFor(error: unknown, span: Span): Diagnostic {
  if (error instanceof DiagnosticError) return error.diagnostic;
  const cause = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && cause.includes('call stack')) {
    const help = 'Move some of its parts into CTEs or views.';
    const message = 'This statement is nested too deeply.';
    return { code: 'too-deep', severity: 'error', message, help, span };
  }
  const help = 'This is a fault in transom, not in your SQL. Please report it with this statement.';
  return { code: 'internal-error', severity: 'error', message: cause, help, span };
}
