// What transom makes of a case today.
import { translate } from '../../src/translate/index.js';
import { sourceOptionsOf } from './cases.js';
import { schemaOf } from './tables.js';

/** @returns {import('./case-file.js').Emitted} */
export function emit(golden, target, settings = {}) {
  const { sql, source, options } = golden;
  const translation = translate(`${sql}\n`, {
    ...sourceOptionsOf(golden),
    to: target,
    schema: options.schema === 'none' ? undefined : schemaOf(source),
    ...settings,
  });
  const diagnostics = translation.diagnostics.map(({ severity, code }) => `${severity}: ${code}`);
  return { sql: translation.sql?.trim(), diagnostics: [...new Set(diagnostics)] };
}
