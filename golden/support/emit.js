// What transom makes of a case today.
import { translate } from '../../src/translate/index.js';
import { schemaOf } from './tables.js';

/** @returns {import('./case-file.js').Emitted} */
export function emit({ sql, source, options }, target, settings = {}) {
  const translation = translate(`${sql}\n`, {
    from: source,
    to: target,
    schema: options.schema === 'none' ? undefined : schemaOf(source),
    rowtime: options.rowtime,
    proctime: options.proctime,
    timeZone: options.zone,
    ...settings,
  });
  const diagnostics = translation.diagnostics.map(({ severity, code }) => `${severity}: ${code}`);
  return { sql: translation.sql?.trim(), diagnostics: [...new Set(diagnostics)] };
}
