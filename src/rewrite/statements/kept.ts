// The parts of a statement that go to a target of the source's own kind as they were written.
import { filledSlice, type Comment, type Diagnostic, type Fill, type Span } from '#text';

/** Gives the source's text at a span, without its comments: the printer places those. */
export type SourceReader = (span: Span) => string;

export function sourceReader(
  text: string,
  comments: readonly Comment[],
  fills: readonly Fill[] = [],
): SourceReader {
  const slice = (start: number, end: number): string => filledSlice(text, { start, end }, fills);
  return ({ start, end }) => {
    let result = '';
    let position = start;
    for (const { span } of comments.filter((it) => it.span.start >= start && it.span.end <= end)) {
      result += `${slice(position, span.start).trimEnd()} `;
      position = span.end;
    }
    return (result + slice(position, end)).replace(/ ?\r?\n/g, '\n');
  };
}

/** What lowering says of a part on the grounds that no target has it. */
const REPORTS_OF_LOSS: ReadonlySet<string> = new Set([
  ...['option-dropped', 'option-changes-rows', 'watermark-dropped', 'statement-omitted'],
  ...['drop-omitted', 'drops-rows', 'foreign-function', 'assumed-new-keys', 'assumed-columns'],
  ...['assumed-files', 'file-option-dropped', 'copied-files', 'dependent-view', 'file-time-zone'],
]);

const REPORTS_OF_CALLS: ReadonlySet<string> = new Set(['unknown-function', 'unportable-function']);

/** Lowering's diagnostics, less those about what the target or the configuration provides for. */
export function withoutKept(
  diagnostics: readonly Diagnostic[],
  { kept, vouched }: { kept: readonly Span[]; vouched: readonly Span[] },
): readonly Diagnostic[] {
  if (kept.length + vouched.length === 0) return diagnostics;
  const calls = new Set(vouched.map(({ start }) => start));
  return diagnostics.filter(({ code, span: { start, end } }) =>
    REPORTS_OF_LOSS.has(code)
      ? !kept.some((span) => span.start <= start && end <= span.end)
      : !(REPORTS_OF_CALLS.has(code) && calls.has(start)),
  );
}
