import { check } from '../../src/lint/index.js';
import { EXAMPLE_TABLES } from '../../src/lint/examples.js';

/** Options under which the tables of the rules' examples are declared. */
export function withTables(from = 'databricks', more = {}) {
  return { from, schema: EXAMPLE_TABLES.get(from), ...more };
}

/** Each finding as `rule: the text that it marks`. */
export function marked(sql, options) {
  const lines = sql.split('\n');
  return check(sql, options).findings.map(({ rule, line, column, endLine, endColumn }) => {
    const end = endLine === line ? endColumn - 1 : undefined;
    return `${rule}: ${[...lines[line - 1]].slice(column - 1, end).join('')}`;
  });
}

export function rulesFired(sql, options) {
  return check(sql, options).findings.map(({ rule }) => rule);
}

/** The text with a located change made to it. It takes ASCII text with LF line ends. */
export function changed(sql, { edits }) {
  const offset = (line, column) =>
    sql.split('\n', line - 1).join('\n').length + Number(line > 1) + column - 1;
  return edits
    .map((edit) => ({
      ...edit,
      start: offset(edit.line, edit.column),
      end: offset(edit.endLine, edit.endColumn),
    }))
    .sort((a, b) => b.start - a.start)
    .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), sql);
}
