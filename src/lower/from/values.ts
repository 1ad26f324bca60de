import { copy, make, nullLiteral } from '#ir/build';
import { newColumn, type Column } from '#ir/column';
import { mayBeNull } from '#ir/inspect';
import { holdsInstants } from '#ir/nested';
import type { Expression, Values } from '#ir/source-tree';
import { describeType, UNKNOWN, type SqlType } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import type { Span } from '#text';
import type { DeclaredColumn } from '../catalog.js';
import { lowerRowValue, newClause } from '../clause.js';
import { nameOf, needsSchema, plural, type Environment } from '../environment.js';
import { guardsOf } from '../guards.js';
import { hasColumnCount } from '../reshape.js';
import { storedIn } from '../scalar/char.js';
import { coerce, commonType } from '../scalar/index.js';

interface ValuesOptions {
  readonly alias?: syntax.TableAlias;
  readonly padded?: boolean;
  /** The columns that an INSERT fills with them. */
  readonly targets?: readonly DeclaredColumn[];
}

export function isBareValues(query: syntax.Query): query is syntax.Query & { body: syntax.Values } {
  const clause = query.with ?? query.orderBy ?? query.distributeBy ?? query.limit ?? query.offset;
  return query.body.kind === 'values' && clause === undefined && !query.trailing?.length;
}

export function lowerValues(node: syntax.Values, env: Environment, options: ValuesOptions): Values {
  const { alias } = options;
  const clause = newClause(env);
  const width = node.rows[0]?.values.length ?? 0;
  const targets = options.targets?.length === width ? options.targets : undefined;
  const lowerCell = (cell: syntax.Expression, index: number): Expression => {
    const target = targets?.[index];
    const isDefault = cell.kind === 'keyword' && cell.word === 'DEFAULT';
    if (isDefault && target === undefined) needsSchema(env, cell.span, 'DEFAULT');
    const value = isDefault
      ? copy(target?.default ?? nullLiteral(), { span: cell.span })
      : lowerRowValue(cell, clause, 'VALUES');
    return target === undefined ? value : storedIn(target.column, value, env);
  };
  const rows = node.rows.flatMap(({ values, span }) => {
    if (values.length === width) return [values.map(lowerCell)];
    const message = `This row has ${plural(values.length, 'value')}, and the first has ${width}.`;
    env.diagnostics.error('values-arity', span, message, 'Give every row the same columns.');
    return [];
  });
  if (alias?.columns !== undefined) hasColumnCount(alias.columns, width, alias.span, env);
  const names = Array.from({ length: width }, (_, index) => {
    const written = alias?.columns?.[index];
    return written ? nameOf(written, env) : env.source.names.valuesColumnName(index);
  });
  const values = valuesOf(rows, names, options.padded === true, node.span, env);
  return copy(values, { guards: guardsOf(node.rows), alias: alias && nameOf(alias.name, env) });
}

/** Rows of one width as a relation, with each column's values converted to one type. */
export function valuesOf(
  rows: readonly (readonly Expression[])[],
  names: readonly string[],
  padded: boolean,
  span: Span,
  env: Environment,
): Values {
  const columns = names.map((name, index): Column => {
    const cells = rows.flatMap((row) => row[index] ?? []);
    const type = sharedType(cells, `The values of ${name}`, span, env);
    return newColumn(name, type, padded || cells.some(mayBeNull));
  });
  const convert = (cell: Expression, index: number): Expression =>
    coerce(cell, columns[index]?.type ?? UNKNOWN, env);
  return make.values({ rows: rows.map((row) => row.map(convert)), columns, span });
}

/** The type that all of these convert to. Reports where there is none. */
export function sharedType(
  values: readonly { readonly type: SqlType }[],
  what: string,
  span: Span,
  env: Environment,
): SqlType {
  const first = values[0]?.type;
  if (first !== undefined && values.every(({ type }) => type === first)) return first;
  const distinct = new Map(
    values.map(({ type }) => [`${describeType(type)} ${holdsInstants(type)}`, type]),
  );
  // An interval's description leaves out its fields.
  const intervals = values.flatMap(({ type }) => (type.kind === 'interval' ? [type] : []));
  const shared = commonType([...distinct.values(), ...intervals], env.rules);
  if (shared !== undefined) return shared;
  const names = new Set([...distinct.values()].map(describeType));
  const message = `${what} have no type in common: ${[...names].join(', ')}.`;
  env.diagnostics.error('incompatible-types', span, message, 'Cast them to one type.');
  return UNKNOWN;
}
