import type { SqlDocument } from '#document/document';
import { scanRulesOf } from '#syntax/scanner';
import { DiagnosticError, type Span } from '#text';
import { orDiagnostic } from '../data/evaluate.js';
import { tokenize, type Token } from '../sql/tokens.js';

/** None where the span cuts through a quote. */
export function sourceTokens({ start, end }: Span, { source, dialect }: SqlDocument): Token[] {
  const text = source.text.slice(start, end);
  const tokens = orDiagnostic(() => tokenize(text, scanRulesOf(dialect.grammar)));
  return tokens instanceof DiagnosticError ? [] : tokens;
}
