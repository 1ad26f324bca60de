import { call, caseWhen, isNotNull } from '#ir/build';
import { textValue } from '#ir/inspect';
import type { Expression } from '#ir/source-tree';
import { STRING, UNKNOWN, type SqlType } from '#ir/types';
import { jsonPart, readJsonPath } from '#lower/scalar/access';
import type { CallSite } from '#lower/scalar/call-site';
import { converts } from '#lower/scalar/coercion';
import type { TypingContext } from '#lower/scalar/context';
import { castNode } from '#lower/scalar/conversion';
import { scalar, type FunctionGroup } from '#lower/scalar/definition';
import { lowerType } from '#lower/scalar/type-names';
import { keepUnportable } from '#lower/scalar/verbatim';
import { parseDataType } from '#syntax/parse';
import { Diagnostics } from '#text';
import { databricksGrammar } from '../grammar.js';

function getJsonObject(site: CallSite): Expression {
  const steps = readJsonPath(textValue(site.value(1)) ?? '');
  if (steps !== undefined) return jsonPart('jsonText', site.text(0), steps);
  return keepUnportable(site, STRING, 'get_json_object with this path');
}

/** Reads a schema such as 'a INT, b STRING' or 'ARRAY<STRING>'. */
function readSchema(schema: string, context: TypingContext): SqlType | undefined {
  for (const written of [schema, `STRUCT<${schema}>`]) {
    const node = parseDataType(written, databricksGrammar);
    const diagnostics = new Diagnostics();
    const type = node && lowerType(node, { ...context, diagnostics });
    if (type !== undefined && diagnostics.all.length === 0) return type;
  }
  return undefined;
}

/** Builds a struct from the values at its fields' paths. Arrays and maps cannot be built so. */
function readValue(document: Expression, path: string[], type: SqlType): Expression | undefined {
  const found = jsonPart('jsonText', document, path);
  if (type.kind === 'string') return found;
  if (converts(STRING, type) && type.kind !== 'binary') {
    return castNode(found, type, { implicit: false, lenient: true });
  }
  if (type.kind !== 'struct') return undefined;
  const values = type.fields.map((field) => readValue(document, [...path, field.name], field.type));
  if (!values.every((value) => value !== undefined)) return undefined;
  return caseWhen(isNotNull(path.length === 0 ? document : found), call('struct', values, type));
}

function fromJson(site: CallSite): Expression {
  const type = readSchema(textValue(site.value(1)) ?? '', site.context);
  const value = type && !site.has(2) ? readValue(site.text(0), [], type) : undefined;
  if (value === undefined) return keepUnportable(site, type ?? UNKNOWN, 'from_json of this schema');
  const message = 'Assumed that each value in the JSON has the type that the schema gives it.';
  const help = 'To convert whatever is there, read each field with get_json_object and try_cast.';
  site.warn('assumed-json-types', message, help);
  return value;
}

export const DATABRICKS_JSON: FunctionGroup = {
  get_json_object: scalar(2, getJsonObject),
  from_json: scalar([2, 3], fromJson),
};
