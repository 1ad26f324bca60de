// Where Python sets the session's time zone, as in `spark.conf.set("spark.sql.session.timeZone", z)`.
import type { FoundZone } from '../found.js';
import type { PythonCode, PythonNode } from './code.js';
import { argumentOf, callOf, commaSeparated, isInBranch } from './nodes.js';
import type { Strings } from './strings.js';
import { outlineOf } from './template.js';

/** A cheap test, which spares most Python the search. */
export const ZONE_WORDS = /session\.timeZone|local[-_]time[-_]?zone/;
const KEY = /^(?:spark\.sql\.session\.timeZone|(?:table|sql)\.local-time-zone)$/;
const SETTERS = /^(?:set|config|setConf|set_string)$/;
const HOLDERS = ['CallExpression', 'DictionaryExpression', 'ArrayExpression', 'AssignStatement'];
const FIELD = '${value}';

type Pair = readonly [key: PythonNode | undefined, value: PythonNode | undefined];

export function findZoneSettings(code: PythonCode, strings: Strings): FoundZone[] {
  if (!ZONE_WORDS.test(code.text)) return [];
  const constantOf = (node: PythonNode | undefined): string | undefined => {
    const [only, another] = (node && strings.templatesOf(node)) ?? [];
    const text = only && !another ? outlineOf(only, FIELD) : FIELD;
    return text.includes(FIELD) ? undefined : text;
  };
  const isKey = (node: PythonNode | undefined): boolean =>
    node !== undefined && KEY.test(constantOf(node) ?? '');
  const valueOf = ([key, value]: Pair): PythonNode | undefined => (isKey(key) ? value : undefined);

  function settingIn(node: PythonNode): Pick<FoundZone, 'value' | 'resets' | 'span'> | undefined {
    const call = callOf(node);
    if (call?.name === 'unset') {
      const key = argumentOf(call, 0, 'key');
      return key && isKey(key) ? { resets: true, span: key.span } : undefined;
    }
    const value =
      call?.name === 'set_local_timezone'
        ? argumentOf(call, 0, 'timezone_id')
        : pairsIn(node).map(valueOf).findLast(Boolean);
    return value && { value: constantOf(value), span: value.span };
  }

  return HOLDERS.flatMap((type) => code.all(type))
    .flatMap((node): FoundZone[] => {
      const setting = settingIn(node);
      if (setting === undefined) return [];
      const at = code.excerpt.originOf(setting.span).start;
      return [{ ...setting, isUnsure: isInBranch(node), at }];
    })
    .sort((a, b) => a.at - b.at);
}

/** The keys and values in `set(k, v)`, `{k: v}`, `[(k, v)]` and `settings[k] = v`. */
function pairsIn(node: PythonNode): Pair[] {
  const call = callOf(node);
  if (call !== undefined) {
    const pair = [argumentOf(call, 0, 'key'), argumentOf(call, 1, 'value')] as const;
    return SETTERS.test(call.name) ? [pair] : [];
  }
  if (node.type === 'AssignStatement') {
    const index = node.children[0]?.children.at(-1);
    return index?.type === 'Subscript' ? [[index.children[1], node.children.at(-1)]] : [];
  }
  return commaSeparated(node).flatMap(([first, colon, value]): Pair[] => {
    if (colon?.type === ':') return [[first, value]];
    const items = first.type === 'TupleExpression' ? commaSeparated(first) : [];
    return items.length === 2 ? [[items[0]?.[0], items[1]?.[0]]] : [];
  });
}
