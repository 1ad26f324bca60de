// Says what each window of a script does, and what a target needs rewritten.
import { TARGETS } from '#dialects/index';
import { SqlDocument } from '#document/document';
import { findDialect, type WithCatalog } from '#document/read-source';
import type { Statement } from '#ir/source-tree';
import { walkStatement } from '#ir/statement-parts';
import type {
  ExplainedRewrite,
  ExplainedStatement,
  ExplainedWindow,
  ExplainOptions,
  Explanation,
} from '#library/types/explain';
import { dataFrameWindows } from '#pyspark/index';
import { locateUnread } from '#regions/index';
import { emitStatement } from '#rewrite/emit';
import { withInstants } from '#rewrite/zoned/target';
import type { Target } from '#target';
import {
  byPosition,
  Diagnostics,
  gradeOf,
  hasPosition,
  locateAll,
  locateSpan,
  NO_SPAN,
} from '#text';
import type { Fill, SourceText } from '#text';
import { Trace } from '#translate/trace';
import { explainOver } from './over.js';
import { explainRewrites } from './rewrites.js';
import { explainTimeWindow } from './time-windows.js';

type Options = WithCatalog<Omit<ExplainOptions, 'to'>> & { readonly to?: string | Target };

/** The codes of a window that is valid, and has a part that only a run would show. */
const IS_OPEN = /^(?:unread-window|needs-variable|constant-required)$/;

export function explain(text: string, options: Options): Explanation {
  const target =
    options.to === undefined ? undefined : withInstants(findDialect(TARGETS, options.to), options);
  const document = SqlDocument.read(text, options);
  const { source } = document;
  const statements: ExplainedStatement[] = [];
  const diagnostics = locateUnread(document.host);
  for (const lowered of document.statements) {
    const { statement, span } = lowered;
    diagnostics.push(...locateAll(lowered.diagnostics, span, source));
    if (statement === undefined || gradeOf(lowered.diagnostics) === 'refused') continue;
    let rewrites: ExplainedRewrite[] = [];
    if (target !== undefined) {
      const observer = new Trace({ text: source.text, target });
      const emitted = emitStatement(statement, target, { zone: lowered.zone, observer });
      diagnostics.push(...locateAll(emitted.diagnostics, span, source));
      rewrites = explainRewrites(observer, target, span, source);
    }
    const windows = windowsOf(statement, source, lowered.fills);
    if (windows.length + rewrites.length > 0)
      statements.push({ ...locateSpan(span, source), windows, rewrites });
  }
  const inPython = explainDataFrames(document);
  if (inPython === undefined) return { statements, diagnostics };
  return {
    statements: [...statements, ...inPython.statements].sort(byPosition),
    diagnostics: [...diagnostics, ...inPython.diagnostics].sort(byPosition),
  };
}

/** These are never translated, so they have no rewrites, and no warning about them applies. */
function explainDataFrames(document: SqlDocument): Explanation | undefined {
  const read = dataFrameWindows(document);
  if (read === undefined) return undefined;
  const { source } = document;
  const statements: ExplainedStatement[] = [];
  const diagnostics = new Diagnostics();
  for (const { statement, span, diagnostics: all } of read.statements) {
    const errors = all.filter(({ severity }) => severity === 'error');
    for (const error of errors) {
      diagnostics.add(IS_OPEN.test(error.code) ? { ...error, severity: 'warning' } : error);
    }
    if (statement === undefined || errors.length > 0) continue;
    statements.push({
      ...locateSpan(span, source),
      windows: windowsOf(statement, source),
      rewrites: [],
    });
  }
  for (const note of read.assumptions) diagnostics.add(note);
  return { statements, diagnostics: locateAll(diagnostics.all, NO_SPAN, source) };
}

function windowsOf(
  statement: Statement,
  source: SourceText,
  fills?: readonly Fill[],
): ExplainedWindow[] {
  // Lowering may repeat a window, as where GROUP BY names a select item.
  const byStart = new Map<number, ExplainedWindow>();
  walkStatement(statement, (node) => {
    if ((node.kind !== 'window' && node.kind !== 'timeWindow') || !hasPosition(node.span))
      return true;
    const facts =
      node.kind === 'window'
        ? explainOver(node, { text: source.text, fills })
        : explainTimeWindow(node, { text: source.text, fills });
    if (!byStart.has(node.span.start))
      byStart.set(node.span.start, { ...facts, ...locateSpan(node.span, source) });
    return true;
  });
  return [...byStart].sort(([a], [b]) => a - b).map(([, window]) => window);
}
