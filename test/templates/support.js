import nunjucks from 'nunjucks';
import { schemaOf } from '../../golden/support/tables.js';
import { translate } from '../../src/translate/index.js';

export const SCHEMA = schemaOf('databricks');

export function translation(sql, options) {
  return translate(sql, { from: 'databricks', to: 'duckdb', schema: SCHEMA, ...options });
}

/** The SQL of a script that has no errors. */
export function translated(sql, options) {
  const { sql: output, diagnostics } = translation(sql, options);
  if (output === undefined) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  return output;
}

/** The same on one line. */
export function flat(sql, options) {
  return translated(sql, options).replace(/\s+/g, ' ').trim();
}

/** The warnings and errors of a one-line script, each as its code and the text that it points at. */
export function faults(sql, options) {
  return translation(sql, options)
    .diagnostics.filter(({ severity }) => severity !== 'note')
    .map(({ code, column, endColumn }) => `${code} @ ${sql.slice(column - 1, endColumn - 1)}`);
}

const JINJA = new nunjucks.Environment(null, { autoescape: false });

export function render(template, values) {
  return JINJA.renderString(template, { ref: (name) => name, ...values });
}
