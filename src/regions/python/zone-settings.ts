// Where Python sets the session's time zone, as in `spark.conf.set("spark.sql.session.timeZone", z)`.
import type { FoundZone } from '../found.js';
import type { PythonCode, PythonNode } from './code.js';
import { ancestorsOf, callOf } from './nodes.js';
import type { Strings } from './strings.js';
import { outlineOf } from './template.js';

/** A cheap test, which spares most Python the search. */
export const ZONE_WORDS = /session\.timeZone|local[-_]time[-_]?zone/;
const KEY = /^(?:spark\.sql\.session\.timeZone|table\.local-time-zone)$/;
const SETTERS = /^(?:set|config|setConf|set_string)$/;
const BRANCHES = /^(?:If|For|While|Match)Statement$/;
const MAIN_GUARD = /^if\s+__name__\s*==/;
const FIELD = '${value}';

export function findZoneSettings(code: PythonCode, strings: Strings): FoundZone[] {
  if (!ZONE_WORDS.test(code.text)) return [];
  const constantOf = (node: PythonNode | undefined): string | undefined => {
    const [only, another] = (node && strings.templatesOf(node)) ?? [];
    const text = only && !another ? outlineOf(only, FIELD) : FIELD;
    return text.includes(FIELD) ? undefined : text;
  };
  const isKey = (node: PythonNode | undefined): boolean =>
    node !== undefined && KEY.test(constantOf(node) ?? '');

  function valueSetBy(node: PythonNode): PythonNode | undefined {
    if (node.type === 'DictionaryExpression') {
      const key = node.children.findIndex(
        (it, at) => node.children[at + 1]?.type === ':' && isKey(it),
      );
      return key < 0 ? undefined : node.children[key + 2];
    }
    const { name = '', positional = [] } = callOf(node) ?? {};
    if (name === 'set_local_timezone') return positional[0];
    return SETTERS.test(name) && isKey(positional[0]) ? positional[1] : undefined;
  }

  const settings = [...code.all('CallExpression'), ...code.all('DictionaryExpression')].flatMap(
    (node): FoundZone[] => {
      const value = valueSetBy(node);
      if (value === undefined) return [];
      const { span } = value;
      const isUnsure = ancestorsOf(node).some(
        ({ type, text }) => BRANCHES.test(type) && !MAIN_GUARD.test(text),
      );
      return [{ value: constantOf(value), span, isUnsure, at: code.excerpt.originOf(span).start }];
    },
  );
  return settings.sort((a, b) => a.at - b.at);
}
