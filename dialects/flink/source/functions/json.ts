import { text } from '#ir/build';
import type { Expression } from '#ir/source-tree';
import { describeType, isNumeric, STRING } from '#ir/types';
import { jsonPart, readJsonPath } from '#lower/scalar/access';
import type { CallSite } from '#lower/scalar/call-site';
import { castNode, widen } from '#lower/scalar/conversion';
import { MANY, scalar, type FunctionGroup } from '#lower/scalar/definition';
import { textCall } from '#lower/scalar/functions/text';
import { assume } from '#lower/scalar/report';
import { lowerType } from '#lower/scalar/type-names';

/** `JSON_VALUE(doc, path [RETURNING type])`: a scalar, and NULL for an object or an array. */
function jsonValue(site: CallSite): Expression {
  const { node, context } = site;
  const steps = readJsonPath(site.constantText(1).replace(/^\s*(?:lax|strict)\s+/i, ''));
  const option = node.options?.find(({ words }) => !/^(?:NULL|ERROR) ON/.test(words));
  if (steps === undefined || option !== undefined) {
    const what = option ? `with ${option.words}` : 'with this path';
    const help = 'Use a path of keys and indexes, and COALESCE for a default.';
    site.fail('unsupported-call', `Cannot translate ${site.name} ${what}.`, help);
  }
  const found = jsonPart('jsonScalar', site.text(0), steps);
  const type = node.returning ? lowerType(node.returning, context) : STRING;
  return type.kind === 'string' ? found : castNode(found, type, { implicit: false, lenient: true });
}

/** Flink writes the keys in order. */
function jsonObject(site: CallSite): Expression {
  if (site.node.options?.some(({ words }) => words === 'ABSENT ON NULL')) {
    const message = `Cannot translate ${site.name} with ABSENT ON NULL.`;
    site.fail('unsupported-call', message, 'Use NULL ON NULL.');
  }
  const entries = new Map<string, Expression>();
  for (let index = 0; index < site.count; index += 2) {
    entries.set(site.constantText(index), member(site, index + 1));
  }
  const sorted = [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
  return textCall('jsonObject', ...sorted.flatMap(([key, value]) => [text(key), value]));
}

function member(site: CallSite, index: number): Expression {
  const value = site.value(index);
  const { kind } = value.type;

  if (kind === 'unknown') assume(value, 'text, an integer or a boolean', site.context);
  if (kind === 'timestamp') return textCall('replace', widen(value, STRING), text(' '), text('T'));
  if (['string', 'boolean', 'null', 'unknown'].includes(kind) || isNumeric(value.type))
    return value;
  const message = `Cannot translate ${site.name} of ${describeType(value.type)}.`;
  return site.fail('unsupported-call', message, 'Give it single values.', index);
}

export const FLINK_JSON: FunctionGroup = {
  json_value: scalar(2, jsonValue),
  json_object: scalar([0, MANY], jsonObject),
};
