// The schemas and options that from_json and its kin are given.
import { textValue } from '#ir/inspect';
import { childOf } from '#ir/json/path';
import { parseJson, type JsonNode } from '#ir/json/tree';
import { pairsOf } from '#ir/json/write';
import type { SqlType } from '#ir/types';
import type { CallSite } from '#lower/scalar/call-site';
import { isCallOf } from '#lower/scalar/nodes';
import { lowerType } from '#lower/scalar/type-names';
import { parseDataType } from '#syntax/parse';
import { Diagnostics } from '#text';
import { databricksGrammar } from '../grammar.js';

/** Reads a schema such as 'a INT, b STRING' or 'ARRAY<STRING>', or Spark's JSON form of one. */
export function schemaAt(site: CallSite, index: number): SqlType | undefined {
  const { context } = site;
  const schema = site.knownText(index);
  if (schema === undefined) return undefined;
  const ddl = ddlOf(parseJson(schema)) ?? schema;
  for (const written of [ddl, `STRUCT<${ddl}>`]) {
    const node = parseDataType(written, databricksGrammar);
    const diagnostics = new Diagnostics();
    const type = node && lowerType(node, { ...context, diagnostics });
    if (type !== undefined && diagnostics.all.length === 0) return type;
  }
  return undefined;
}

function ddlOf(node: JsonNode | undefined): string | undefined {
  if (node?.kind !== 'object') return node?.kind === 'string' ? node.text : undefined;
  const part = (key: string, of: JsonNode = node): string => ddlOf(childOf(of, key)) ?? '';
  if (part('type') === 'array') return `ARRAY<${part('elementType')}>`;
  if (part('type') === 'map') return `MAP<${part('keyType')}, ${part('valueType')}>`;
  const fields = childOf(node, 'fields');
  if (fields?.kind !== 'array') return undefined;
  const declared = fields.elements.map(
    (field) => `\`${part('name', field).replaceAll('`', '``')}\`: ${part('type', field)}`,
  );
  return `STRUCT<${declared.join(', ')}>`;
}

/** By name, in lower case. */
export type Options = ReadonlyMap<string, string>;

/** Undefined unless they are constants, and `known` has each name and matches its value. */
export function readOptions(
  site: CallSite,
  index: number,
  known: Readonly<Record<string, RegExp>>,
): Options | undefined {
  const options = new Map<string, string>();
  if (!site.has(index)) return options;
  const given = site.value(index);
  if (!isCallOf(given, 'map')) return undefined;
  for (const [name, value] of pairsOf(given.args.map(textValue))) {
    const key = name?.toLowerCase() ?? '';
    if (value === undefined || !Object.hasOwn(known, key) || !known[key]?.test(value))
      return undefined;
    options.set(key, value);
  }
  return options;
}
