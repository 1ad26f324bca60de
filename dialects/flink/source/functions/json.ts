import { text } from '../../../../src/ir/build.js';
import type { Expression } from '../../../../src/ir/expression.js';
import { describeType, isNumeric, STRING } from '../../../../src/ir/types.js';
import { jsonPart, readJsonPath } from '../../../../src/lower/scalar/access.js';
import type { CallSite } from '../../../../src/lower/scalar/call-site.js';
import { castNode, widen } from '../../../../src/lower/scalar/conversion.js';
import { MANY, scalar, type FunctionGroup } from '../../../../src/lower/scalar/definition.js';
import { textCall } from '../../../../src/lower/scalar/functions/text.js';
import { assume } from '../../../../src/lower/scalar/report.js';
import { lowerType } from '../../../../src/lower/scalar/type-names.js';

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
