// The session's zone at each window, from the settings in the file's Python and in its SQL.
import type { SqlDocument } from '#document/document';
import { asZoneSet, isZoneReset } from '#document/zone-statements';
import type * as syntax from '#syntax/tree/index';
import { encloses } from '#text';

/** Gives each statement the last setting above it, and puts them in the order of the file. */
export function withZoneSettings(
  statements: readonly syntax.Statement[],
  { host, source, dialect, options, syntax: script }: SqlDocument,
): readonly syntax.Statement[] {
  const positionOf = ({ span }: syntax.Statement): number => source.inFile(span).start;
  const inSql = script.statements.flatMap((it) => {
    const at = positionOf(it);
    if (isZoneReset(it, dialect.settings))
      return { value: options.timeZone ?? 'UTC', span: it.span, at };
    const set = asZoneSet(it, dialect.settings);
    return set ? { value: set.value.trim(), offset: set.offset, span: set.valueSpan, at } : [];
  });
  const inPython = host?.zones ?? [];
  const settings = [...inPython, ...inSql].sort((a, b) => a.at - b.at);
  if (settings.length === 0) return statements;
  const isInFunction = (statement: syntax.Statement): boolean =>
    (host?.python?.all('FunctionDefinition') ?? []).some(({ span }) =>
      encloses(span, statement.span),
    );
  return statements
    .toSorted((a, b) => positionOf(a) - positionOf(b))
    .map((statement) => {
      const above = settings.findLast(({ at }) => at < positionOf(statement));
      // A job often sets the zone last, in its `main`, and then calls the functions above.
      const zoneBefore = above ?? (isInFunction(statement) ? inPython[0] : undefined);
      return { ...statement, zoneBefore };
    });
}
