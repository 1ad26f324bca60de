import { DiagnosticError, type Span } from '#text';

/**
 * Thrown by code that works on values and knows no position. The expression that was being
 * evaluated turns it into a located error, or into NULL where it is lenient.
 */
export class Failure {
  constructor(
    readonly code: string,
    readonly message: string,
    readonly help?: string,
  ) {}
}

/** One of the interpreter's own limits, which says nothing of the data and so never gives NULL. */
export class LimitFailure extends Failure {}

/** Whether a lenient call or cast gives NULL in place of this error. */
export function isForgivable(error: unknown): boolean {
  return error instanceof Failure && !(error instanceof LimitFailure);
}

/** V8 refuses a Map or a Set more than 2^24 keys, which is fewer than the rows of a step. */
function isFullCollection(error: unknown): boolean {
  return error instanceof RangeError && /^(?:Map|Set) maximum size exceeded/.test(error.message);
}

const TOO_MANY_DISTINCT = new LimitFailure(
  'too-many-rows',
  'This would keep more than 16,777,216 distinct values.',
  'Run it on less data, or translate it and run it on an engine.',
);

/** The error to throw on for one that was caught while evaluating the node at `span`. */
export function located(error: unknown, span: Span): unknown {
  if (isFullCollection(error)) return located(TOO_MANY_DISTINCT, span);
  if (!(error instanceof Failure)) return error;
  // The data is at fault, so the stack tells nothing, and taking it costs more than the evaluation.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const placed = new DiagnosticError(error.code, span, error.message, error.help);
  Error.stackTraceLimit = stackTraceLimit;
  return placed;
}

export function overflow(typeName: string): Failure {
  return new Failure(
    'overflow',
    `The result does not fit in ${typeName}.`,
    'Cast the operands to a wider type, or filter out the rows that cause it.',
  );
}

export function divisionByZero(): Failure {
  return new Failure(
    'division-by-zero',
    'Division by zero.',
    'Write NULLIF(divisor, 0) to get NULL for those rows.',
  );
}

export function invalidArgument(message: string): Failure {
  return new Failure('invalid-argument', message, 'Guard the call with CASE, or fix the value.');
}

export function notRunnable(call: { spelling?: string; span: Span }): DiagnosticError {
  const help = /^current_watermark$/i.test(call.spelling ?? '')
    ? 'Only a stream has a watermark: give --replay.'
    : 'Give it a SQL "body" under "functions" in the configuration, or write it with built-in functions.';
  return new DiagnosticError(
    'not-runnable',
    call.span,
    `The interpreter does not know what ${call.spelling ?? 'this function'} computes.`,
    help,
  );
}

/** `subject` starts a sentence, as in "The placeholder ${day}". */
export function unfilled(subject: string, span: Span): DiagnosticError {
  const help = 'Give it one with --var NAME=VALUE.';
  return new DiagnosticError('unfilled-placeholder', span, `${subject} has no value.`, help);
}

export function unreadableColumn(reason: string, span: Span): DiagnosticError {
  const help = 'Leave the column out of the query, or export it with another type.';
  return new DiagnosticError('unreadable-column', span, reason, help);
}
