// The passes that changed a statement for its target, in words.
import type { Statement } from '#ir/target-tree';
import type { ExplainedRewrite } from '#library/types/explain';
import { FEATURE_TITLES, type PassDescription, type Target } from '#target';
import { hasPosition, locateSpan, type SourceText, type Span } from '#text';
import type { Trace } from '#translate/trace';

/** One for each pass, at its first use. Every statement is spelt and tidied, so that goes unsaid. */
export function explainRewrites(
  trace: Trace,
  target: Target,
  statement: Span,
  source: SourceText,
): ExplainedRewrite[] {
  const rewrites = new Map<string, ExplainedRewrite>();
  for (const [pass, before, after, at] of trace.changes()) {
    if (pass.phase === 'spell' || pass.phase === 'tidy' || rewrites.has(pass.name)) continue;
    if (pass.name === 'statement-forms' && isOnlyWorded(before, after)) continue;
    // The pass for a kind of time window also runs where the target keeps all of them native.
    const isForWindows = pass.phase === 'rewrite' && pass.occursIn?.timeWindow !== undefined;
    const span = isForWindows
      ? trace.expandedWindows.find(({ shape }) => shape.kind === pass.feature)?.span
      : at;
    if (span === undefined) continue;
    rewrites.set(pass.name, {
      feature: pass.feature ?? pass.name,
      pass: pass.name,
      summary: sentenceFor(pass, target),
      ...locateSpan(hasPosition(span) ? span : statement, source),
    });
  }
  return [...rewrites.values()];
}

/** Every statement gets the target's wording, too. It is news only where it becomes others. */
function isOnlyWorded(before: Statement, { kind }: Statement): boolean {
  return kind === before.kind || kind === 'command' || kind === 'verbatim';
}

function sentenceFor({ phase, feature, summary }: PassDescription, { title }: Target): string {
  if (phase !== 'rewrite' || feature === undefined) return summary;
  const how = summary.replace(/^./, (first) => first.toLowerCase());
  return `${FEATURE_TITLES[feature]}: ${title} has no form of its own for this, so transom ${how}`;
}
