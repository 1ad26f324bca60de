import { boolean, call, nullLiteral, text } from '#ir/build';
import { isNullValue } from '#ir/inspect';
import { isDefinite, readJsonPath } from '#ir/json/path';
import { schemaOfJson } from '#ir/json/schema';
import { JSON_BY_PATH, JSON_BY_SCHEMA, parseJson } from '#ir/json/tree';
import { holdsKind, isNested, partTypes } from '#ir/nested';
import type { Expression } from '#ir/source-tree';
import { arrayType, INT, STRING, UNKNOWN, VARIANT, type SqlType } from '#ir/types';
import type { CallSite } from '#lower/scalar/call-site';
import { widen } from '#lower/scalar/conversion';
import { scalar, type FunctionGroup } from '#lower/scalar/definition';
import { isJsonType, jsonPart, standardised } from '#lower/scalar/json';
import { lenientIf } from '#lower/scalar/nodes';
import { keepUnportable } from '#lower/scalar/verbatim';
import { readOptions, schemaAt } from './json-schemas.js';
import { TIME_OPTIONS, TimeFormats } from './time-formats.js';

function documentOf(site: CallSite): Expression {
  return standardised(site.text(0), JSON_BY_PATH);
}

function getJsonObject(site: CallSite): Expression {
  const written = site.knownText(1);
  const path = written === undefined ? undefined : readJsonPath(written, 'wildcards');
  if (path !== undefined && isDefinite(path)) return jsonPart('jsonText', documentOf(site), path);
  if (isNullValue(site.value(1))) return widen(nullLiteral(), STRING);
  if (written === undefined || path !== undefined) {
    const given = written === undefined ? site.text(1) : text(written);
    return call('jsonMatches', [documentOf(site), given], STRING);
  }
  const message = `${site.engine} finds nothing by this path, so the result is always NULL.`;
  const help = "Write it like '$.a[0].b' or '$.a[*].b'.";
  site.context.diagnostics.note('empty-json-path', site.spanOf(1), message, help);
  return widen(nullLiteral(), STRING);
}

/** FAILFAST differs only on the data on which it fails. */
const READING_OPTIONS = { ...TIME_OPTIONS, mode: /^(?:permissive|failfast)$/i };

function fromJson(site: CallSite): Expression {
  const type = schemaAt(site, 1);
  const options = readOptions(site, 2, READING_OPTIONS);
  const formats = options && new TimeFormats(options, 'parse', site);
  if (type === undefined || !isReadable(type) || !formats?.canReach(type)) {
    const what = options === undefined ? 'with these options' : 'of this schema';
    return keepUnportable(site, type ?? UNKNOWN, `from_json ${what}`);
  }
  const document = standardised(site.text(0), JSON_BY_SCHEMA);
  if (type.kind === 'variant') return lenientIf(true, call('parseVariant', [document], VARIANT));
  return formats.read(call('fromJson', [document], formats.asText(type)), type);
}

/** The field `_corrupt_record` would receive the text that is malformed. */
function isReadable(type: SqlType): boolean {
  if (type.kind === 'struct' && type.fields.some(({ name }) => name === '_corrupt_record'))
    return false;
  return (
    (isNested(type) || type.kind === 'variant') && isJsonType(type) && !holdsKind(type, 'binary')
  );
}

const WRITING_OPTIONS = { ...TIME_OPTIONS, ignorenullfields: /^(?:true|false)$/i, mode: /./ };

function toJson(site: CallSite): Expression {
  const value = site.value(0);
  const { type } = value;
  const options = readOptions(site, 1, WRITING_OPTIONS);
  const formats = options && new TimeFormats(options, 'format', site);
  const isWhole = isNested(type) || type.kind === 'variant';
  if (!isWhole || !isWritable(type) || !formats?.canReach(type)) {
    const what = options === undefined ? 'with these options' : 'of this type';
    return keepUnportable(site, STRING, `to_json ${what}`);
  }
  if (type.kind === 'variant') return call('variantText', [value], STRING);
  const keepsNulls = options?.get('ignorenullfields')?.toLowerCase() === 'false';
  return call('toJson', [formats.written(value), boolean(keepsNulls)], STRING);
}

/** Spark writes other keys of a map as it holds them in memory, such as a date as its number. */
function isWritable(type: SqlType): boolean {
  const plainKeys = ['string', 'integer', 'boolean', 'decimal', 'float', 'unknown', 'null'];
  if (type.kind === 'map' && !plainKeys.includes(type.key.kind)) return false;
  return !['interval', 'binary', 'other'].includes(type.kind) && partTypes(type).every(isWritable);
}

/** Spark needs a constant here too. */
function schemaOf(site: CallSite): Expression {
  const sample = site.count === 1 ? parseJson(site.knownText(0) ?? '', JSON_BY_SCHEMA) : undefined;
  return sample === undefined ? keepUnportable(site, STRING) : text(schemaOfJson(sample));
}

export const DATABRICKS_JSON: FunctionGroup = {
  get_json_object: scalar(2, getJsonObject),
  from_json: scalar([2, 3], fromJson),
  to_json: scalar([1, 2], toJson),
  schema_of_json: scalar([1, 2], schemaOf),
  json_object_keys: scalar(1, (site) => call('jsonKeys', [documentOf(site)], arrayType(STRING))),
  json_array_length: scalar(1, (site) => call('jsonLength', [documentOf(site)], INT)),
};
