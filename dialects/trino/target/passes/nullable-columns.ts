import type { Pass } from '#target';

export const nullableColumns: Pass = {
  name: 'nullable-columns',
  summary: "NOT NULL is left out with a note, since several of Trino's connectors reject it.",
  phase: 'finish',
  apply(statement, context) {
    if (statement.kind !== 'createTable' || statement.query !== undefined) return statement;
    const { columns, span } = statement;
    if (columns.every(({ nullable }) => nullable)) return statement;
    const message = "NOT NULL is left out, since several of Trino's connectors reject it.";
    context.note(span, 'not-null-dropped', message, 'Put it back if yours supports it.');
    return { ...statement, columns: columns.map((it) => ({ ...it, nullable: true })) };
  },
};
