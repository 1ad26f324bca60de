import { call, text } from '#ir/build';
import { csvFields } from '#ir/csv';
import { partTypes } from '#ir/nested';
import type { Expression } from '#ir/source-tree';
import { isNumeric, isTemporal, STRING, UNKNOWN, type SqlType } from '#ir/types';
import type { CallSite } from '#lower/scalar/call-site';
import { scalar, type FunctionGroup } from '#lower/scalar/definition';
import { keepUnportable } from '#lower/scalar/verbatim';
import { readOptions, schemaAt, type Options } from './json-schemas.js';
import { TIME_OPTIONS, TimeFormats } from './time-formats.js';

/** None of these occurs in a number or a time, which therefore need no quotes. */
const SEPARATORS = { sep: /^[,;|\t]$/, delimiter: /^[,;|\t]$/ };

function separatorOf(options: Options): string {
  return options.get('sep') ?? options.get('delimiter') ?? ',';
}

function isFlat(type: SqlType | undefined): type is SqlType {
  const isSingle = (it: SqlType): boolean =>
    isNumeric(it) || isTemporal(it) || ['string', 'boolean', 'null'].includes(it.kind);
  return type?.kind === 'struct' && partTypes(type).every(isSingle);
}

function fromCsv(site: CallSite): Expression {
  const type = schemaAt(site, 1);
  const options = readOptions(site, 2, { ...TIME_OPTIONS, ...SEPARATORS });
  if (!isFlat(type) || options === undefined) return keepUnportable(site, type ?? UNKNOWN);
  const formats = new TimeFormats(options, 'parse', site);
  const fields = call('fromCsv', [site.text(0), text(separatorOf(options))], formats.asText(type));
  return formats.read(fields, type);
}

function toCsv(site: CallSite): Expression {
  const value = site.value(0);
  const options = readOptions(site, 1, { ...TIME_OPTIONS, ...SEPARATORS });
  if (!isFlat(value.type) || options === undefined) return keepUnportable(site, STRING);
  const fields = new TimeFormats(options, 'format', site).written(value);
  return call('toCsv', [fields, text(separatorOf(options))], STRING);
}

/** The first that matches a field is its type. Spark tries many more spellings of numbers and times. */
const INFERRED: readonly (readonly [RegExp, string])[] = [
  [/^[+-]?\d{1,9}$/, 'INT'],
  [/^[+-]?(?:[3-9]\d{9}|[1-9]\d{10,17})$/, 'BIGINT'],
  [/^[+-]?\d*\.\d+$/, 'DOUBLE'],
  [/^(?:true|false)$/i, 'BOOLEAN'],
  [/^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])$/, 'DATE'],
  [/^(?!\s*(?:NaN|-?Inf))\D*$/, 'STRING'],
];

/** Spark needs a constant here too. */
function schemaOfCsv(site: CallSite): Expression {
  const [sample, options] = [site.knownText(0), readOptions(site, 1, SEPARATORS)];
  const fields = sample && options ? csvFields(sample, separatorOf(options)) : [];
  const types = fields.map((field) => INFERRED.find(([pattern]) => pattern.test(field ?? ''))?.[1]);
  if (types.length === 0 || types.includes(undefined)) return keepUnportable(site, STRING);
  return text(`STRUCT<${types.map((type, index) => `_c${index}: ${type}`).join(', ')}>`);
}

export const DATABRICKS_CSV: FunctionGroup = {
  from_csv: scalar([2, 3], fromCsv),
  to_csv: scalar([1, 2], toCsv),
  schema_of_csv: scalar([1, 2], schemaOfCsv),
};
