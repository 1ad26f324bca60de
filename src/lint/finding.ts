import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { locateSpan, type Range } from '../text/locate.js';
import type { Severity } from '../text/diagnostic.js';
import type { SourceText } from '../text/source-text.js';
import type { Change } from './rule.js';
import type { Report } from './run-rules.js';

export interface Finding extends Range {
  /** The name that the configuration and `transom-ignore` know it by. */
  readonly rule: string;
  /** The code that `translate` gives the same fault. Most often it is the rule's name. */
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly help?: string;
  /** For a portability rule: the targets that it holds for. */
  readonly targets?: readonly string[];
  /** An edit that keeps the result. */
  readonly fix?: LocatedChange;
  /** An edit that may change the result. */
  readonly suggestion?: LocatedChange;
  /** Made from the code and the marked text, so it stays the same when lines move. */
  readonly fingerprint: string;
}

export interface LocatedChange {
  readonly title: string;
  /** Each puts `text` in place of its range, which may be empty. */
  readonly edits: readonly (Range & { readonly text: string })[];
}

export function toFinding(report: Report, severity: Severity, source: SourceText): Finding {
  const { rule, code, span, message, help, targets, fix, suggestion } = report;
  const locate = ({ title, edits }: Change): LocatedChange => ({
    title,
    edits: edits.map((edit) => ({ ...locateSpan(edit.span, source), text: edit.text })),
  });
  return {
    rule: rule.name,
    code,
    severity,
    message,
    ...(help !== undefined && { help }),
    ...locateSpan(span, source),
    ...(targets && { targets }),
    ...(fix && { fix: locate(fix) }),
    ...(suggestion && { suggestion: locate(suggestion) }),
    fingerprint: fingerprintOf(code, source.text.slice(span.start, span.end)),
  };
}

/** Baseline files store it, so a change here needs a new version of their format. */
function fingerprintOf(code: string, marked: string): string {
  const unformatted = marked.replace(/\s+/g, '').toLowerCase();
  return bytesToHex(sha256(`${code} ${unformatted}`)).slice(0, 16);
}
