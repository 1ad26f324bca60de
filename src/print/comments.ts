// Puts each comment back, exactly once, beside the part of the output that it described.
import type { Syntax } from '#target';
import { countWhile, hasPosition, type Comment, type Span } from '#text';
import { asWritten, breakParent, hardline, join, lineSuffix, type Doc } from './layout.js';

/** A part of the output that can take comments. Its two lists are filled once all are known. */
interface Anchor {
  readonly span: Span;
  readonly before: Doc[];
  readonly after: Doc[];
}

/** In characters. It also keeps a long line of comments from being searched once for each. */
const FARTHEST_NEIGHBOUR = 1000;

export class CommentPlacer {
  private readonly anchors: Anchor[] = [];
  private readonly printed = new Set<Comment>();

  constructor(
    private readonly comments: readonly Comment[],
    private readonly source: string,
    private readonly syntax: Syntax,
  ) {}

  /** `doc` must be able to start a line. */
  anchor(span: Span | undefined, doc: Doc): Doc {
    if (this.comments.length === 0 || span === undefined || !hasPosition(span)) return doc;
    const anchor: Anchor = { span, before: [], after: [] };
    this.anchors.push(anchor);
    return [anchor.before, doc, anchor.after];
  }

  /** Text that is copied from the source brings the comments inside it along. */
  copied(span: Span, text: string): Doc {
    const first = countWhile(this.comments, (comment) => comment.span.start < span.start);
    const last = countWhile(this.comments, (comment) => comment.span.start < span.end);
    for (const comment of this.comments.slice(first, last)) {
      if (text.includes(comment.text)) this.printed.add(comment);
    }
    return asWritten(text);
  }

  /** The finished statement with its comments. */
  place(statement: Doc): Doc {
    if (this.comments.length === 0) return statement;
    // Parts are anchored before the wholes that hold them, so reversing puts the outermost first.
    const byStart = this.anchors.toReversed().sort((a, b) => a.span.start - b.span.start);
    const byEnd = this.anchors.toReversed().sort((a, b) => a.span.end - b.span.end);
    const top: Doc[] = [];
    for (const comment of this.comments) {
      if (this.printed.has(comment)) continue;
      const { start } = comment.span;
      const previous = byEnd[countWhile(byEnd, ({ span }) => span.end <= start) - 1];
      if (previous && !comment.ownLine && this.areNeighbours(previous.span.end, start)) {
        previous.after.push(trailingComment(comment, this.syntax));
        continue;
      }
      const index = countWhile(byStart, ({ span }) => span.start < start);
      const around = byStart[index - 1];
      const next = byStart[index];
      const isInside = around !== undefined && around.span.end > start;
      const owner = isInside && (!next || next.span.start >= around.span.end) ? around : next;
      if (owner === undefined && previous)
        previous.after.push(trailingComment(comment, this.syntax));
      else (owner?.before ?? top).push(printComment(comment, this.syntax), hardline);
    }
    return [top, statement];
  }

  /** Whether nothing but punctuation and small words parts the two places. */
  private areNeighbours(from: number, to: number): boolean {
    return to - from <= FARTHEST_NEIGHBOUR && !/\n|\bselect\b/i.test(this.source.slice(from, to));
  }
}

function trailingComment(comment: Comment, syntax: Syntax): Doc {
  return [
    lineSuffix([comment.ownLine ? hardline : ' ', printComment(comment, syntax)]),
    breakParent,
  ];
}

const LINE_BREAK = /\r\n|[\n\r\u0085\u2028\u2029]/;

/** Several engines stop reading a script at a NUL, and would run what came before it. */
function withoutNul(text: string): string {
  return text.replaceAll('\0', '\\0');
}

export function printComment({ style, text }: Comment, { plainComments }: Syntax): Doc {
  const body = withoutNul(text).replace(/\r\n/g, '\n');
  if (style === 'template') return asWritten(`{#${body}#}`);
  // A notebook's own lines are read by the notebook, and never reach an engine.
  const isKept = plainComments || /^ (MAGIC|DBTITLE)\b/.test(body);
  if (style === 'line' && isKept && !LINE_BREAK.test(body)) return `--${body}`;
  // Engines differ on nested comments, and some run what follows `/*!` or `/*+`.
  // Flink finds no end to a comment of one star.
  const isInert = !/\/\*|\*\/|\/$|^\*$/.test(body);
  if (style === 'line' || !isInert) return lineComments(body);
  if (plainComments) return asWritten(`/*${style === 'hint' ? '+' : ''}${body}*/`);
  return asWritten(/^[!+]|^M!/.test(body) ? `/* ${body}*/` : `/*${body}*/`);
}

/** Text as `--` comments. MySQL takes the dashes for a comment only before a space. */
export function lineComments(text: string): Doc {
  const lines = withoutNul(text).split(LINE_BREAK);
  return join(
    hardline,
    // In Spark, a backslash at the end of a comment's line carries the comment on to the next.
    lines.map(
      (each) => `--${/^([ \t]|$)/.test(each) ? '' : ' '}${each.replace(/\\\s*$/, '$& --')}`,
    ),
  );
}
