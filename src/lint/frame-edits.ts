// The edits to a window's frame that several rules offer. Each touches only a window that is spelt
// out at its call, as a named one may serve other functions.
import type * as syntax from '#syntax/tree/index';
import type { Diagnostic } from '#text';
import type { Change, Problem } from './rule.js';
import type { CheckedStatement } from './statement.js';
import { insertion, type Written } from './written.js';

export function addFrame(
  { over }: syntax.Call,
  frame: string,
  written: Written,
): Change | undefined {
  if (over?.orderBy === undefined || written.holdsTemplate(over.span)) return undefined;
  const { span } = over.orderBy;
  const text = written.spaceBefore(span) + written.inCaseOf(span, frame);
  return { title: `Add ${frame}`, edits: [insertion(span.end, text)] };
}

export function removeFrame({ over }: syntax.Call, written: Written): Change | undefined {
  if (over?.frame === undefined) return undefined;
  if (written.holdsTemplate(over.span) || written.holdsComment(over.frame.span)) return undefined;
  return { title: 'Remove the frame', edits: [written.removal(over.frame.span)] };
}

/** For a function that pays no heed to its frame. */
export function removeRejectedFrame(
  { span }: Diagnostic,
  { written }: CheckedStatement,
): Partial<Problem> {
  const call = written.all('call').find(({ over }) => over?.frame?.span.start === span.start);
  return { fix: call && removeFrame(call, written) };
}
