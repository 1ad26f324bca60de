// The SQL that a file's Python hands to an engine, and what of it cannot be read.
import type { Diagnostic, ScanRules } from '#text';
import { dynamicSql, otherEngine, unreadSql, type FoundSql, type FoundZone } from '../found.js';
import { Bindings } from './bindings.js';
import { findSqlCalls, SQL_CALL, type SqlCall } from './calls.js';
import type { PythonCode, PythonNode } from './code.js';
import { withBraces, withMarkers } from './formatting.js';
import { Functions } from './functions.js';
import { ancestorsOf, holdsError } from './nodes.js';
import { Placeholders, type Values } from './placeholders.js';
import { sqlOfString, statementOf, type Use } from './string-sql.js';
import { Strings } from './strings.js';
import { outlineOf, type Template } from './template.js';
import {
  lineMagics,
  strayStatements,
  UNCALLED_METHOD,
  uncalledMethods,
  unparsed,
  unparsedCalls,
} from './unread.js';
import { findZoneSettings, ZONE_WORDS } from './zone-settings.js';

export interface PythonOptions extends Values {
  /** The source dialect and its engine. Without them, the calls of every engine are read. */
  readonly source?: { readonly name: string; readonly engine: string };
  readonly rules: ScanRules;
}

export interface PythonSql {
  readonly found: FoundSql[];
  /** Their spans are in the Python. */
  readonly unread: Diagnostic[];
  readonly zones?: readonly FoundZone[];
}

const STARTS_AS_SQL = /^\s*(?:\(|--|\/\*|[a-z]+\s+\S)/i;

/** `file` is the whole text that the code was taken from. */
export function findSqlInPython(code: PythonCode, file: string, options: PythonOptions): PythonSql {
  const unread = lineMagics(code);
  if (UNCALLED_METHOD.test(code.text)) unread.push(...uncalledMethods(code));
  if (!SQL_CALL.test(code.text) && !ZONE_WORDS.test(code.text)) return { found: [], unread };
  const bindings = new Bindings(code);
  const functions = new Functions(code, bindings);
  const strings = new Strings(code, bindings, functions, options.rules);
  const calls = findSqlCalls(code, bindings, functions, file);
  const statements = calls.map(({ node }) => statementOf(node));
  const usesByHome = new Map<PythonNode, [Use, ...Use[]]>();

  for (const [index, call] of calls.entries()) {
    const templates = templatesOf(call, strings, options);
    if (!Array.isArray(templates)) unread.push(templates);
    if (!Array.isArray(templates) || call.engine === undefined) continue;
    const sharesStatement = [index - 1, index + 1].some(
      (at) => statements[at] === statements[index],
    );
    for (const template of templates) {
      const isOneOfSeveral = templates.length > 1;
      const use = {
        call: { ...call, engine: call.engine },
        template,
        isOneOfSeveral,
        sharesStatement,
      };
      const earlier = usesByHome.get(template.home);
      if (earlier === undefined) usesByHome.set(template.home, [use]);
      else if (earlier[0].template.formatting === template.formatting) earlier.push(use);
      else unread.push(dynamicSql(call.node.span, 'Format the string the same way for each call.'));
    }
  }
  for (const home of nestedHomes(usesByHome)) {
    usesByHome.delete(home);
    const reason = 'This SQL stands inside the string of other SQL';
    unread.push(unreadSql(home.span, reason, 'Give its result to a variable first.'));
  }
  unread.push(...unparsedCalls(code, calls));
  if (calls.length > 0) unread.push(...strayStatements(code, strings.seen));

  const placeholders = new Placeholders(file, strings, bindings, options);
  const found = [...usesByHome.values()].map((uses) => {
    const [first, ...others] = uses;
    const reading = placeholders.read([first.template, ...others.map((it) => it.template)]);
    return sqlOfString(uses, reading, code);
  });
  return { found, unread, zones: findZoneSettings(code, strings) };
}

/** The strings that lie in code which the translation of another may rewrite. */
function nestedHomes(usesByHome: ReadonlyMap<PythonNode, readonly Use[]>): PythonNode[] {
  const uses = [...usesByHome.values()].flat();
  const rewritten = new Set(uses.flatMap(({ template }) => [template.home, ...template.values]));
  return [...usesByHome.keys()].filter((home) => ancestorsOf(home).some((it) => rewritten.has(it)));
}

/** The strings that a call can be given, or why they are not read. */
function templatesOf(
  call: SqlCall,
  strings: Strings,
  { source, rules }: PythonOptions,
): Template[] | Diagnostic {
  const { node, engine, sql } = call;
  const written = sql && strings.templatesOf(sql);
  if (engine === undefined) {
    const help = 'If it is a SparkSession, name it spark or annotate its type.';
    return unreadSql(node.span, 'Nothing shows whether this call gives its SQL to Spark', help);
  }
  if (source && engine !== source.engine) {
    return otherEngine(node.span, 'call', engine, source.name);
  }
  if (holdsError(call.argumentList)) return unparsed(node.span);

  const given = written?.filter((template) => outlineOf(template).trim() !== '');
  const templates = given
    ?.map((template) => (call.formats ? withBraces(template, call) : template))
    .filter((template) => template !== undefined)
    .filter((template) => {
      const outline = outlineOf(template, '?').trim();
      return !outline.startsWith('?') && (given.length === 1 || STARTS_AS_SQL.test(outline));
    })
    .map((template) => (call.values ? withMarkers(template, call.values, rules) : template));
  if (templates !== undefined && templates.length === given?.length) return templates;
  return dynamicSql(node.span, 'Port it by hand, or write it as one string with fields.');
}
