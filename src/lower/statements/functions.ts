// CREATE FUNCTION, and the calls of functions that the user has defined or declared.
import { copy, make, withFields } from '#ir/build';
import { newColumn, type Column } from '#ir/column';
import { outputColumns } from '#ir/inspect';
import { bodyFor } from '#ir/routines';
import type { Expression, Query, Statement } from '#ir/source-tree';
import { contains, isQuery, walk } from '#ir/traverse';
import { UNKNOWN, type SqlType } from '#ir/types';
import { parseDataType } from '#syntax/parse';
import type * as syntax from '#syntax/tree/index';
import { entryWithBody } from '../bodies/body.js';
import { lowerRowsCall, lowerValueCall } from '../bodies/calls.js';
import { endsAlike, type DeclaredFunction } from '../catalog.js';
import { lowerRowValue, lowerValue, newClause, type Clause } from '../clause.js';
import { declareOutputs } from '../declared-outputs.js';
import { assumeOf, fold, nameOf, type Environment } from '../environment.js';
import {
  derivedTable,
  lateralEnvironment,
  namedSource,
  unknownRelation,
} from '../from/relations.js';
import type { Position, Source } from '../from/relations.js';
import { writtenName } from '../names/table-names.js';
import { lowerQuery } from '../query.js';
import { hasWildcard, renameOutputs, replaceColumns } from '../reshape.js';
import { CallSite } from '../scalar/call-site.js';
import { lowerType, type ScalarContext } from '../scalar/index.js';
import { withoutPositions } from '../scalar/nodes.js';
import { reject } from '../scalar/report.js';
import { verbatim } from '../scalar/verbatim.js';
import { builtInName, fullName, isPlainCall } from '../syntax-search.js';
import { checkZoneOfFunction, inOwnZone } from '../zones/definitions.js';
import { argumentsFor } from './arguments.js';
import { checkDistinctNames } from './columns.js';
import { selectFromQuery } from './defining-query.js';
import { omit } from './housekeeping.js';
import { sourceClause } from './options.js';
import { toDeclaredType } from './variables.js';

export const WRITTEN_OUT = 'the body in the configuration is written out at each call';

export function hasConfiguredBody(path: readonly string[], env: Environment): boolean {
  return path.some((_, start) => entryWithBody(path.slice(start).join('.'), env));
}

export function lowerCreateFunction(node: syntax.CreateFunction, env: Environment): Statement {
  const { span, temporary } = node;
  const { name, path } = writtenName(node.name, env);
  if (node.body === undefined) {
    env.catalog.declareFunction(path, undefined);
    if (hasConfiguredBody(path, env)) return omit('CREATE FUNCTION', span, WRITTEN_OUT, env);
    const message = 'Assumed that the target has this function, which is not written in SQL.';
    const help =
      'Port it to the target, or give it a "body" under "functions" in the configuration.';
    env.diagnostics.warning('foreign-function', span, message, help);
    return { kind: 'omitted', clause: sourceClause('CREATE FUNCTION', span, env), span };
  }
  const own = path.at(-1) ?? '';
  const names = node.parameters.map((parameter) => parameter.name);
  checkDistinctNames(names, env);
  const written = node.parameters.map((it) => newColumn(nameOf(it.name, env), typeOf(it, env)));
  const byName = new Map(written.map((column) => [fold(column.name, env), column]));
  const inner = withFields(env, { routine: { name: fold(own, env), parameters: byName } });
  const body = lowerBody(node, node.body, inner);
  const routine = { name: own.replace(/\W+/g, '_'), ...apartFromColumns(written, body) };
  const defaults = node.parameters.map(({ default: value }) => {
    return value && withoutPositions(lowerRowValue(value, newClause(env), 'DEFAULT'));
  });
  const faults = env.diagnostics.all.filter(({ severity }) => severity !== 'note');
  const whenExists = node.orReplace ? 'replace' : node.ifNotExists ? 'keep' : 'fail';
  const created = { kind: 'createFunction', name, temporary, whenExists, routine, span } as const;
  const declared = { path, names: [...byName.keys()], defaults, faults, zone: env.zone };
  const isKept = node.ifNotExists && findRoutine(path, env) !== undefined;
  if (!isKept)
    env.catalog.declareFunction(path, { ...declared, routine: inOwnZone(created, env).routine });
  return created;
}

function typeOf({ type }: syntax.ColumnDefinition, env: Environment): SqlType {
  return type === undefined ? UNKNOWN : lowerType(type, env);
}

function lowerBody(
  { returns, returnsTable, name }: syntax.CreateFunction,
  body: syntax.Expression | syntax.Query,
  env: Environment,
): Expression | Query {
  if (returnsTable !== undefined && body.kind === 'query') {
    let query = lowerQuery(body, env);
    if (returnsTable.length === 0) return query;
    const types = returnsTable.map((column) => typeOf(column, env));
    const names = returnsTable.map((column) => column.name);
    if (hasWildcard(outputColumns(query))) {
      const message = 'Assumed that the query gives the columns of RETURNS TABLE, in that order.';
      assumeOf(env, { code: 'assumed-columns', span: body.span, message });
      query = lowerQuery(selectFromQuery(body, undefined, names), env);
    }
    return renameOutputs(declareOutputs(query, types, env), names, name.span, env);
  }
  const written: syntax.Expression =
    body.kind === 'query' ? { kind: 'subquery', query: body, span: body.span } : body;
  const value = lowerRowValue(written, newClause(env), 'RETURN');
  return returns === undefined ? value : toDeclaredType(value, lowerType(returns, env), env);
}

/** Engines differ on whether a parameter hides a column, so no two of them share a name. */
function apartFromColumns(
  written: readonly Column[],
  body: Expression | Query,
): { parameters: Column[]; body: Expression | Query } {
  const taken = new Set<string>();
  let isOpen = false;
  walk(body, (node) => {
    const columns = isQuery(node) ? outputColumns(node) : 'columns' in node ? node.columns : [];
    for (const { name } of node.kind === 'lambda' ? node.parameters : columns) {
      taken.add(name.toLowerCase());
    }
    isOpen ||= columns.some(({ wildcard }) => wildcard);
    return true;
  });
  const renamed = new Map<Column, Column>();
  for (const column of written) {
    if (!isOpen && !taken.has(column.name.toLowerCase())) continue;
    renamed.set(column, newColumn(`${column.name}_argument`, column.type));
  }
  const parameters = written.map((column) => renamed.get(column) ?? column);
  return { parameters, body: replaceColumns(body, renamed) };
}

export function findRoutine(
  path: readonly string[],
  env: Environment,
): DeclaredFunction | undefined {
  const found = env.catalog.findFunction(path);
  return found && endsAlike(found.path, path, env.source.names) ? found : undefined;
}

function calledRoutine(
  node: syntax.Call,
  name: string,
  env: Environment,
): DeclaredFunction | undefined {
  if (env.rules.functions.has(name) || env.source.generators.has(name)) return undefined;
  const path = [...node.qualifier, node.name].map(({ text }) => text);
  return isPlainCall(node) ? findRoutine(path, env) : undefined;
}

/** Undefined where the user has said nothing of the function. */
export function lowerUserCall(
  node: syntax.Call,
  name: string,
  clause: Clause,
  contextOf: (clause: Clause) => ScalarContext,
): Expression | undefined {
  const { env } = clause;
  const { span } = node;
  const spelling = fullName(node);
  const key = name || spelling.toLowerCase();
  const entry = entryWithBody(key, env);
  if (entry !== undefined) return lowerValueCall({ node, entry, key, env }, contextOf(clause));
  const setting = env.functions?.get(key);
  if (setting?.returns !== undefined || setting?.aggregate) {
    const isAggregate = setting.aggregate === true || node.distinct || node.filter !== undefined;
    const aggregates = isAggregate && node.over === undefined;
    const context = contextOf(clause);
    const site = new CallSite(node, aggregates ? context.insideAggregate() : context);
    return verbatim(site, configuredType(setting.returns, node, env), aggregates);
  }
  const declared = setting === undefined ? calledRoutine(node, name, env) : undefined;
  if (declared === undefined) return undefined;
  const { body } = declared.routine;
  if (isQuery(body)) {
    const message = `${spelling} gives rows, so it cannot be part of an expression.`;
    return reject(env, 'misplaced-generator', span, message, 'Call it in FROM.');
  }
  const args = lowerArguments(node, declared, clause);
  const routine = { ...declared.routine, body };
  return make.call({ name: 'verbatim', spelling, args, routine, type: body.type, span });
}

function configuredType(text: string | undefined, node: syntax.Call, env: Environment): SqlType {
  if (text === undefined) return UNKNOWN;
  const type = parseDataType(text, env.source.grammar);
  if (type !== undefined) return lowerType({ ...type, span: node.span }, env);
  const message = `The configuration says that ${node.name.text} returns ${text}, which is not a type.`;
  const help = `Write the type as ${env.rules.engine} does, such as DOUBLE or ARRAY<STRING>.`;
  env.diagnostics.error('invalid-return-type', node.span, message, help);
  return UNKNOWN;
}

/** The call of a table function is its query, written out. */
export function lowerUserTable(node: syntax.TableFunction, position: Position): Source | undefined {
  const { env } = position;
  const key = fullName(node.call).toLowerCase();
  const entry = entryWithBody(key, env);
  if (entry !== undefined) {
    const clause = newClause(lateralEnvironment(position));
    const lowerArgument = (it: syntax.Expression): Expression => lowerRowValue(it, clause, 'FROM');
    const rows = lowerRowsCall({ node: node.call, entry, key, env, lowerArgument });
    return rows
      ? asRelation(node, rows.query, rows.args, position)
      : unknownRelation(node, position);
  }
  const declared = calledRoutine(node.call, builtInName(node.call), env);
  const body = declared?.routine.body;
  if (declared === undefined || body === undefined || !isQuery(body)) return undefined;
  const args = lowerArguments(node.call, declared, newClause(lateralEnvironment(position)));
  const query = bodyFor({ ...declared.routine, body }, args, node.span);
  checkZoneOfFunction(body, declared.zone, node.span, env);
  return asRelation(node, query, args, position);
}

function asRelation(
  node: syntax.TableFunction,
  query: Query,
  args: readonly Expression[],
  position: Position,
): Source {
  const { env } = position;
  const readsRow = args.some((arg) => contains(arg, ({ kind }) => kind === 'column'));
  const alias = node.alias ?? { name: node.call.name, span: node.span };
  const derived = derivedTable(query, alias, position, node.span);
  return namedSource(copy(derived, { lateral: readsRow && position.left !== undefined }), env);
}

function lowerArguments(
  node: syntax.Call,
  { routine, names, defaults, faults }: DeclaredFunction,
  clause: Clause,
): Expression[] {
  const { env } = clause;
  const { span } = node;
  for (const fault of faults) {
    env.diagnostics.add({ ...fault, message: `In ${node.name.text}: ${fault.message}`, span });
  }
  const types = routine.parameters.map(({ type }) => type);
  return argumentsFor(node, { names, types, defaults }, (it) => lowerValue(it, clause), env);
}
