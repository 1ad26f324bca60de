import { copy, writtenReference } from '#ir/build';
import type { Column, Expression, StarItem } from '#ir/source-tree';
import type * as syntax from '#syntax/tree/index';
import { newClause, type Clause } from '../clause.js';
import {
  assumeOf,
  fold,
  nameOf,
  needsSchema,
  refuse,
  unlessFailed,
  wordOf,
} from '../environment.js';
import { fieldOf } from '../scalar/index.js';
import {
  reportFaults,
  reportUnknownColumn,
  reportUnknownQualifier,
  requireColumn,
  resolveName,
} from './resolve.js';
import type { Scope } from './scope.js';

export interface NamedValue {
  readonly name: string;
  readonly value: Expression;
}

/** A star over tables, or the fields that a star over a struct stands for. */
export function lowerStar(node: syntax.Star, clause: Clause): StarItem | NamedValue[] {
  const { env } = clause;
  const path = node.qualifier.map((part) => nameOf(part, env));
  const scope =
    path.length === 0 ? clause.scope : clause.scope.qualified(path.map((part) => fold(part, env)));
  if (scope === undefined) return structFields(node, clause);
  if (scope.ranges.length === 0) {
    const help = 'Add a FROM clause, or list the values.';
    env.diagnostics.error('star-without-from', node.span, 'There is no table for * to read.', help);
  }
  const excepted = node.except.flatMap((name) => exceptedColumn(name, scope, clause) ?? []);
  const origins = new Set(excepted.map((column) => scope.origin(column)));
  const all = scope === clause.scope ? scope.columns : tableColumns(scope, node, clause);
  const columns = all.filter((column) => !origins.has(scope.origin(column)));
  const except = new Set(excepted);
  if (scope.ranges.some((range) => range.faults !== undefined)) {
    for (const column of columns) reportFaults(column, scope, node.span, env);
  }
  return { kind: 'star', qualifier: path.at(-1), columns, except: [...except], span: node.span };
}

/** The columns of `t.*`. Spark moves those of USING to the front, any that `*` lacks first. */
function tableColumns(table: Scope, node: syntax.Star, { env, scope }: Clause): readonly Column[] {
  if (!env.source.names.usingColumnsLead) return table.columns;
  const dropped = scope.merges.flatMap(({ left, right, kept }) =>
    [left, right].filter((side) => side !== kept),
  );
  const leading = [...dropped, ...scope.merges.flatMap(({ kept }) => kept ?? [])]
    .map((column) => scope.origin(column))
    .filter((column) => table.owns(column));
  const members = [...new Set(leading.filter((column) => column.within !== undefined))];
  if (members.length > 0) {
    const names = members.map(({ name }) => name).join(', ');
    const message = `Assumed that this table starts with ${names}, as its * does after USING.`;
    const undeclared = members.flatMap((column) => column.undeclared ?? []);
    assumeOf(env, { code: 'assumed-column-order', message, span: node.span, undeclared });
  }
  const declared = leading.filter((column) => column.within === undefined);
  return [...new Set([...declared, ...table.columns])];
}

function exceptedColumn(name: syntax.Name, scope: Scope, clause: Clause): Column | undefined {
  const { env } = clause;
  const [first] = name.parts;
  if (name.parts.length === 1) {
    return requireColumn(wordOf(first, env), scope, env);
  }
  const value = unlessFailed(env, () =>
    resolveName({ kind: 'column', ...name }, newClause(env, scope)),
  );
  if (value === undefined || value.kind === 'column') return value?.column;
  const help = 'Build the struct from the fields that you keep.';
  return refuse(env, 'unsupported-except-field', name.span, "EXCEPT of a struct's field", help);
}

function structFields(node: syntax.Star, clause: Clause): NamedValue[] {
  const { env, scope } = clause;
  const { span } = node;
  const [first, ...rest] = node.qualifier;
  if (first === undefined) return [];
  const name: syntax.Column = { kind: 'column', parts: [first, ...rest], span };
  const key = fold(first.text, env);
  const isKnown = scope.known(key).length > 0 || clause.timeWindow?.valueNamed(key) !== undefined;
  if (rest.length === 0 && !isKnown && !scope.isOpen) {
    reportUnknownQualifier(first, scope, env);
    return [];
  }
  const struct = unlessFailed(env, () => resolveName(name, clause));
  if (struct === undefined) return [];
  if (struct.type.kind !== 'struct') {
    if (struct.type.kind === 'unknown') needsSchema(env, span, `${first.text}.*`);
    else reportUnknownQualifier(first, scope, env);
    return [];
  }
  const names = struct.type.fields.map((field) => field.name);
  const kept = new Map(names.map((text) => [fold(text, env), text]));
  for (const { parts, span } of node.except) {
    const text = parts.map((part) => part.text).join('.');
    if (!kept.delete(fold(text, env))) reportUnknownColumn({ text, span }, names, env);
  }
  return [...kept.values()].map((text) => ({
    name: text,
    value:
      clause.timeWindow?.fieldOf(struct, text) ??
      fieldOf(struct, { text, quoted: true, span }, env),
  }));
}

/** The values of a star among a call's arguments. */
export function starValues(node: syntax.Star, clause: Clause): Expression[] {
  const star = lowerStar(node, clause);
  if (Array.isArray(star)) return star.map(({ value }) => value);
  if (star.columns.some((column) => column.wildcard)) needsSchema(clause.env, node.span, 'This *');
  const declared = star.columns.filter((column) => column.wildcard !== true);
  return declared.map((column) =>
    copy(writtenReference(column, node.span), { qualifier: star.qualifier }),
  );
}
