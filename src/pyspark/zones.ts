// The session's zone at each window, from the settings in the file's Python and in its SQL.
import type { SqlDocument } from '#document/document';
import type * as syntax from '#syntax/tree/index';
import { encloses } from '#text';

/** Gives each statement the last setting above it, and puts them in the order of the file. */
export function withZoneSettings(
  statements: readonly syntax.Statement[],
  { host, source, dialect, syntax: script }: SqlDocument,
): readonly syntax.Statement[] {
  const positionOf = ({ span }: syntax.Statement): number => source.inFile(span).start;
  const inSql = script.statements.flatMap((it) =>
    it.kind === 'set' && dialect.settings.timeZone.has(it.key.toLowerCase())
      ? { value: it.value.trim(), offset: it.offset, span: it.valueSpan, at: positionOf(it) }
      : [],
  );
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
