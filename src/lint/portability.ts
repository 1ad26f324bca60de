// What `translate` would refuse or assume, as reports.
import type { SourceText } from '../text/source-text.js';
import { translate, type TranslateOptions } from '../translate/index.js';
import { assumedOnTarget } from './rules/portability/assumed-on-target.js';
import { refusedOnTarget } from './rules/portability/refused-on-target.js';
import type { Report } from './run-rules.js';

/** What several targets say in the same words is one report. */
export function checkPortability(
  source: SourceText,
  targets: readonly string[],
  options: Omit<TranslateOptions, 'to'>,
): Report[] {
  const reports = new Map<string, Report>();
  for (const to of new Set(targets)) {
    for (const diagnostic of translate(source.text, { ...options, to }).diagnostics) {
      const { code, severity, message, help, line, column, endLine, endColumn } = diagnostic;
      if (severity === 'note') continue;
      const rule = severity === 'error' ? refusedOnTarget : assumedOnTarget;
      const start = offsetAt(source, line, column);
      const span = { start, end: offsetAt(source, endLine, endColumn) };
      const key = `${code} ${start} ${message}`;
      const earlier = reports.get(key)?.targets ?? [];
      reports.set(key, { rule, code, span, message, help, targets: [...earlier, to] });
    }
  }
  return [...reports.values()];
}

function offsetAt(source: SourceText, line: number, column: number): number {
  let offset = source.lineStart(line);
  for (let at = 1; at < column; at++)
    offset += (source.text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  return offset;
}
