import type { Pass } from '../../../../src/target/pass.js';

export const columnConstraints: Pass = {
  name: 'column-constraints',
  summary:
    "Refuses a column's DEFAULT, which Trino lacks. NOT NULL is left out with a note, since " +
    'several connectors reject it.',
  phase: 'finish',
  apply(statement, context) {
    if (statement.kind !== 'createTable' || statement.query !== undefined) return statement;
    const { columns, span } = statement;
    if (columns.some((column) => column.default)) {
      context.refuse(span, "a column's DEFAULT", 'Remove it, and give the value in each INSERT.');
    }
    if (columns.every(({ nullable }) => nullable)) return statement;
    context.note(
      span,
      'not-null-dropped',
      "NOT NULL is left out, since several of Trino's connectors reject it.",
      'Put it back if yours supports it.',
    );
    return { ...statement, columns: columns.map((it) => ({ ...it, nullable: true })) };
  },
};
