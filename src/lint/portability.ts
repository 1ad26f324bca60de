// What `translate` would refuse or assume, as reports.
import type { SqlDocument } from '#document/document';
import { hasPosition } from '#text';
import { translateDocument, type TranslateOptions } from '#translate/index';
import { assumedOnTarget } from './rules/portability/assumed-on-target.js';
import { refusedOnTarget } from './rules/portability/refused-on-target.js';
import type { Report } from './run-rules.js';

/** What several targets say in the same words is one report. */
export function checkPortability(
  document: SqlDocument,
  targets: readonly string[],
  options: Omit<TranslateOptions, 'to'>,
): Report[] {
  const reports = new Map<string, Report>();
  for (const to of new Set(targets)) {
    for (const piece of translateDocument(document, { ...options, to }).pieces) {
      for (const { code, severity, message, help, span: own } of piece.diagnostics) {
        if (severity === 'note' || piece.isTag) continue;
        const rule = severity === 'error' ? refusedOnTarget : assumedOnTarget;
        const span = hasPosition(own) ? own : piece.span;
        const key = `${code} ${span.start} ${message}`;
        const earlier = reports.get(key)?.targets ?? [];
        reports.set(key, { rule, code, span, message, help, targets: [...earlier, to] });
      }
    }
  }
  return [...reports.values()];
}
