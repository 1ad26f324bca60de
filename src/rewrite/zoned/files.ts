// Files of text that the target reads into its zoned type.
import type { Files } from '#ir/files';
import { holdsInstants } from '#ir/nested';
import type { SqlType } from '#ir/target-tree';
import type { RewriteContext } from '#target';
import type { Span } from '#text';

/**
 * The target reads a time with no offset in its session's zone. `columns` are those that the fields
 * become, where they are known.
 */
export function warnOfLocalTimes(
  files: Files,
  columns: readonly { readonly type: SqlType }[] | undefined,
  span: Span,
  context: RewriteContext,
): void {
  const zone = files.zone ?? context.options.zone ?? 0;
  const mayHoldInstants =
    columns?.some(({ type }) => holdsInstants(type) || type.kind === 'unknown') ?? true;
  // Of files in any other zone, lowering has given this warning.
  const isAtRisk = zone === 0 && context.target.storesZoned;
  if (!isAtRisk || !['csv', 'json'].includes(files.format) || !mayHoldInstants) return;
  const message = `Assumed that each timestamp in these files has an offset. ${context.target.title} does not read one without as a time in UTC.`;
  const help = 'Read such a column as STRING, and cast it to TIMESTAMP in the query.';
  context.warn(span, 'file-time-zone', message, help);
}
