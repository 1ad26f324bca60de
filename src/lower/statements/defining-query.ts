// The query of a view or of CREATE TABLE AS.
import { outputColumns } from '#ir/inspect';
import type { Query } from '#ir/source-tree';
import { UNKNOWN } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import { declareOutputs } from '../declared-outputs.js';
import { fold, refuse, type Environment } from '../environment.js';
import { lowerQuery } from '../query.js';
import { numberDuplicates, renameOutputs } from '../reshape.js';
import { lowerType } from '../scalar/index.js';
import { checkColumnNames, dropConstraint } from './columns.js';
import { dropClause, dropOption } from './options.js';

export type Creation = syntax.CreateTable | syntax.CreateView;

/** A query whose columns go out under the names that the source gives them. */
export function lowerResult(node: syntax.Query, env: Environment): Query {
  const query = lowerQuery(node, env);
  return env.source.names.numbersDuplicates ? numberDuplicates(query, env) : query;
}

/** A pipeline's tables and views are defined by their queries, whose columns go by name. */
export function isPipeline(node: Creation): boolean {
  const isMaterialized = node.kind === 'create-view' && node.materialized;
  return isMaterialized || node.modifiers.some((word) => /REFRESH|LIVE|STREAMING/.test(word));
}

/** `SELECT names FROM from WHERE where`, or `SELECT *` without names. */
export function selectFrom(
  from: syntax.Relation,
  where?: syntax.Expression,
  names?: readonly syntax.Identifier[],
): syntax.Query {
  const { span } = from;
  const items: syntax.SelectItem[] = names?.map((name) => ({
    expression: { kind: 'column', parts: [name], span: name.span },
    span: name.span,
  })) ?? [{ expression: { kind: 'star', qualifier: [], except: [], span }, span }];
  const body = { kind: 'select', distinct: false, items, from, where, windows: [], span } as const;
  return { kind: 'query', body, span };
}

export function selectFromQuery(
  query: syntax.Query,
  where?: syntax.Expression,
  names?: readonly syntax.Identifier[],
): syntax.Query {
  const inner = { ...query, with: undefined };
  const from = { kind: 'derived', query: inner, lateral: false, span: query.span } as const;
  return { ...selectFrom(from, where, names), with: query.with };
}

export function dropsRows(element: syntax.TableElement): element is syntax.TableConstraint {
  return element.kind === 'constraint' && element.onViolation === 'drop';
}

/** The query without the rows that fail an expectation that says DROP ROW. */
export function withExpectations(query: syntax.Query, node: Creation): syntax.Query {
  const conditions = node.elements.filter(dropsRows).flatMap(({ condition }) => condition ?? []);
  const [first, second] = conditions;
  if (first === undefined) return query;
  if (second === undefined) return selectFromQuery(query, first);
  const terms = conditions.map((expression) => ({ expression, span: expression.span }));
  return selectFromQuery(query, { kind: 'logical', operator: 'and', terms, span: first.span });
}

/** The query under the names and types of any column list. */
export function lowerDefiningQuery(given: syntax.Query, node: Creation, env: Environment): Query {
  const { span } = node.name;
  const written = withExpectations(given, node);
  let query = lowerResult(written, env);
  node.elements.forEach((element) => reportDropped(element, env));
  const listed = node.elements.filter((element) => element.kind === 'column-definition');
  const names = listed.map(({ name }) => name);
  const outputs = outputColumns(query);
  const isSameList =
    names.length === outputs.length &&
    names.every(({ text }, index) => fold(text, env) === fold(outputs[index]?.name ?? '', env));
  if (listed.length > 0 && !isSameList) {
    if (isPipeline(node) && listed.every(({ type }) => type !== undefined)) {
      query = lowerResult(selectFromQuery(written, undefined, names), env);
    } else if (node.kind === 'create-table') {
      const what = 'CREATE TABLE AS with a column list that differs from the query';
      refuse(env, 'unsupported-column-list', span, what, 'Use CREATE TABLE, then INSERT.');
      return query;
    }
  }
  if (listed.length > 0) {
    const types = listed.map(({ type }) => (type === undefined ? UNKNOWN : lowerType(type, env)));
    query = renameOutputs(declareOutputs(query, types, env), names, span, env);
  }
  const named = outputColumns(query).filter((column) => column.wildcard !== true);
  checkColumnNames(named, span, env);
  return query;
}

function reportDropped(element: syntax.TableElement, env: Environment): void {
  const { span } = element;
  if (element.kind === 'placeholder') {
    const message = 'Assumed that this list of columns says just what the query gives.';
    env.diagnostics.warning('column-list-dropped', span, message, 'Write the columns out.');
  } else if (element.kind === 'column-definition') {
    element.options.forEach((option) => dropOption(option, env));
    if (element.primaryKey) dropClause('PRIMARY KEY', span, env);
    if (element.comment) dropClause('COMMENT', span, env, `The COMMENT on ${element.name.text}`);
    if (element.computed ?? element.generated ?? element.identity) {
      const what = 'A generated column beside this kind of query';
      refuse(env, 'unsupported-column-list', span, what, 'Compute the column in the query.');
    }
  } else if (element.kind === 'watermark') {
    dropClause('WATERMARK', span, env, 'The watermark');
  } else if (element.onViolation !== 'drop') {
    dropConstraint(element, env);
  }
}
