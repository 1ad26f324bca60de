// What the parts of FROM have in common.
import { derived, integer, item, select, star } from '#ir/build';
import { newWildcard } from '#ir/column';
import { outputColumns } from '#ir/inspect';
import { make, withFields, type Fields } from '#ir/nodes';
import type { Derived, NamedRelation, Query, Relation, Table } from '#ir/source-tree';
import type * as syntax from '#syntax/tree/index';
import type { Span } from '#text';
import type { Clause } from '../clause.js';
import { nameOf, type Environment } from '../environment.js';
import { exposeColumns, newRange, Scope } from '../names/scope.js';
import { renameOutputs } from '../reshape.js';

/** A relation, and the names by which its columns are read. */
export interface Source {
  readonly relation: Relation;
  readonly scope: Scope;
}

/** Where a relation stands in its FROM clause. */
export interface Position {
  readonly env: Environment;
  /** The relations to its left, where there are any. */
  readonly left?: Clause;
  /** An outer join or a grouping set can put NULL in any of its columns. */
  readonly padded: boolean;
  /** The branch of a template that joins it. */
  readonly guard?: syntax.Guard;
}

export function withPadding({ env, left, guard }: Position, padded: boolean): Position {
  return { env, left, guard, padded };
}

/** The environment of what can read the relations to its left. */
export function lateralEnvironment({ env, left }: Position): Environment {
  return left === undefined ? env : withFields(env, { outer: left });
}

export function namedSource(
  relation: NamedRelation,
  env: Environment,
  name = relation.alias,
): Source {
  const range = newRange(name === undefined ? [] : [name], relation.columns, env);
  return { relation, scope: Scope.of(range) };
}

export function derivedTable(
  query: Query,
  alias: syntax.TableAlias | undefined,
  { env, padded, guard }: Position,
  span: Span,
): Derived {
  const named = alias?.columns ? renameOutputs(query, alias.columns, alias.span, env) : query;
  const columns = exposeColumns(outputColumns(named), padded, guard);
  return make.derived({ query: named, alias: alias && nameOf(alias.name, env), columns, span });
}

/** `(SELECT * FROM source) alias`, for an alias that the relation itself cannot carry. */
export function asSubquery(
  { relation, scope }: Source,
  alias: syntax.TableAlias | undefined,
  position: Position,
): Source {
  const query = select([star(scope.columns)], relation);
  return namedSource(derivedTable(query, alias, position, relation.span), position.env);
}

/** Stands in for a relation whose error has been reported. It has every column. */
export function unknownRelation(
  { alias, span }: { readonly alias?: Pick<syntax.TableAlias, 'name'>; readonly span: Span },
  { env }: Pick<Position, 'env'>,
): Source {
  const text = alias?.name.text ?? 'unknown';
  const name = { parts: [{ text }], key: text, span };
  const columns = [newWildcard([text])];
  return namedSource(make.table({ name, columns, computed: [], span }), env, text);
}

/** What a block without FROM reads, where something must be joined to it. */
export function oneRow(): Relation {
  return derived(select([item('one', integer(1))]));
}

/** A table that is written as this text, and that no catalog has. */
export function writtenTable(
  text: string,
  fields: Omit<Fields<Table>, 'name' | 'computed'>,
): Table {
  const name = { parts: [{ text, templated: true }], key: text, span: fields.span };
  return make.table({ name, computed: [], ...fields });
}

export function isNamed(relation: Relation): relation is NamedRelation {
  return relation.kind !== 'join' && relation.kind !== 'timeWindow';
}
