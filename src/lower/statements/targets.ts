// The table that a statement writes to.
import type { Expression } from '../../ir/expression.js';
import { copy, withFields } from '../../ir/nodes.js';
import type { Table, TableName } from '../../ir/query.js';
import { isRoutineCall } from '../../ir/routines.js';
import type { ColumnDefinition } from '../../ir/statement.js';
import { transformExpressions, walk, type Node } from '../../ir/traverse.js';
import type * as syntax from '../../syntax/tree/index.js';
import { NO_SPAN } from '../../text/span.js';
import { endsAlike, type Declaration, type DeclaredColumn } from '../catalog.js';
import type { Environment } from '../environment.js';
import { lowerTable } from '../from/tables.js';
import type { Scope } from '../names/scope.js';

export interface TargetTable {
  readonly target: Table;
  readonly scope: Scope;
}

/** A CTE of the same name does not hide it. */
export function lowerTarget(
  name: syntax.Name,
  alias: syntax.TableAlias | undefined,
  env: Environment,
): TargetTable {
  const plainAlias = alias && { ...alias, columns: undefined };
  const node = { kind: 'table', name, stream: false, alias: plainAlias, span: name.span } as const;
  const { relation, scope } = lowerTable(node, {
    env: withFields(env, { ctes: undefined }),
    padded: false,
  });
  if (relation.kind !== 'table') throw new Error('The target of a statement is not a table.');
  return { target: relation, scope };
}

/** An expression from a declaration, which may be in another file. */
export function withoutPositions(expression: Expression): Expression {
  return transformExpressions(expression, (node) => copy(node, { span: NO_SPAN }));
}

export function storedDefinition(declared: DeclaredColumn): ColumnDefinition {
  const { name, type, nullable } = declared.column;
  const { identity, comment } = declared;
  const value = declared.default && withoutPositions(declared.default);
  const generated = declared.generated && withoutPositions(declared.generated);
  return { name, type, nullable, default: value, generated, identity, comment, span: NO_SPAN };
}

/** The stored columns, if all of them are known. */
export function definitionOf(declaration: Declaration | undefined): ColumnDefinition[] | undefined {
  if (declaration?.columns.every(({ column }) => column.wildcard !== true) !== true) return;
  return declaration.columns.filter(({ computed }) => !computed).map(storedDefinition);
}

type Path = readonly string[];

function pathOf({ parts }: TableName): Path {
  return parts.map(({ text }) => text);
}

/** The names of all that these nodes read, through views and functions too. */
export function namesRead(nodes: readonly (Node | undefined)[], env: Environment): Path[] {
  const paths = new Map<string, Path>();
  const visit = (node: Node): boolean => {
    if (isRoutineCall(node)) walk(node.routine.body, visit);
    if (node.kind !== 'table') return true;
    const own = pathOf(node.name);
    const through = env.catalog.find(own, env.source.names, env.schema)?.reads ?? [];
    for (const path of [own, ...through]) paths.set(path.join('.'), path);
    return true;
  };
  for (const node of nodes) if (node !== undefined) walk(node, visit);
  return [...paths.values()];
}

/** A longer or shorter form of the name counts, since it may be the same table. */
export function mayRead(
  nodes: readonly (Node | undefined)[],
  table: TableName,
  env: Environment,
): boolean {
  return namesRead(nodes, env).some((path) => endsAlike(path, pathOf(table), env.source.names));
}
