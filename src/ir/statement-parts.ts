// Reaches the queries, relations and expressions that a statement holds.
import type { Alteration } from './alter.js';
import { mapList } from './lists.js';
import { copy, withFields, type Node } from './nodes.js';
import type { Constructed, Lowered, Phase } from './phase.js';
import { isRoutineCall } from './routines.js';
import type { Constraint, Statement } from './statement.js';
import type * as wide from './target-tree.js';
import { queryOf, transform, walk } from './traverse.js';

type Change = <Part extends wide.Node>(part: Part) => Part;

/** Replaces each outermost node. `change` must give back the class of node that it is given. */
export function mapParts<S extends wide.Statement>(
  statement: S,
  change: (node: wide.Node) => wide.Node,
): S {
  return withParts(statement, change as Change) as S;
}

function withParts(statement: wide.Statement, change: Change): wide.Statement {
  const assigned = (assignments: readonly wide.Assignment[]): readonly wide.Assignment[] =>
    mapList(assignments, (it) => withFields(it, { expression: change(it.expression) }));
  const defined = (columns: readonly wide.ColumnDefinition[]): readonly wide.ColumnDefinition[] =>
    mapList(columns, (it) =>
      withFields(it, {
        default: it.default && change(it.default),
        generated: it.generated && change(it.generated),
      }),
    );
  const written = (it: wide.Change): Pick<wide.Change, 'ctes' | 'target' | 'definition'> => ({
    ctes: mapList(it.ctes, (cte) => withFields(cte, { query: change(cte.query) })),
    target: change(it.target),
    definition: it.definition && defined(it.definition),
  });
  switch (statement.kind) {
    case 'query':
    case 'export':
    case 'createView':
      return withFields(statement, { query: change(statement.query) });
    case 'createTable': {
      const { columns, constraints, query } = statement;
      return withFields(statement, {
        columns: defined(columns),
        constraints:
          constraints &&
          mapList(constraints, (it) =>
            it.kind === 'check' ? withFields(it, { expression: change(it.expression) }) : it,
          ),
        query: query && change(query),
      });
    }
    case 'alter':
      return withFields(statement, { change: altered(statement.change, defined, change) });
    case 'command':
      return statement.query
        ? withFields(statement, { query: change(statement.query) })
        : statement;
    case 'createFunction': {
      const { routine } = statement;
      return withFields(statement, {
        routine: withFields(routine, { body: change(routine.body) }),
      });
    }
    case 'insert': {
      const { query, partition, replaces, definition } = statement;
      return withFields(statement, {
        query: change(query),
        partition:
          partition &&
          mapList(partition, (it) =>
            withFields(it, { expression: it.expression && change(it.expression) }),
          ),
        replaces:
          replaces &&
          withFields(replaces, {
            target: change(replaces.target),
            where: replaces.where && change(replaces.where),
          }),
        definition: definition && defined(definition),
      });
    }
    case 'update':
      return withFields(statement, {
        ...written(statement),
        source: statement.source && change(statement.source),
        assignments: assigned(statement.assignments),
        where: statement.where && change(statement.where),
      });
    case 'delete':
      return withFields(statement, {
        ...written(statement),
        where: statement.where && change(statement.where),
      });
    case 'merge':
      return withFields(statement, {
        ...written(statement),
        source: change(statement.source),
        on: change(statement.on),
        clauses: mapList(statement.clauses, (it) =>
          withFields(it, {
            where: it.where && change(it.where),
            assignments: assigned(it.assignments),
          }),
        ),
      });
    case 'setVariable':
      return withFields(statement, { expression: change(statement.expression) });
    case 'sequence': {
      const statements = mapList(statement.statements, (it) => withParts(it, change));
      return withFields(statement, { statements });
    }
    default:
      return statement;
  }
}

function altered(
  given: Alteration<wide.TargetPhase>,
  defined: (columns: readonly wide.ColumnDefinition[]) => readonly wide.ColumnDefinition[],
  change: Change,
): Alteration<wide.TargetPhase> {
  if (given.kind === 'addColumn') return withFields(given, { column: defined([given.column])[0] });
  if (given.kind !== 'changeColumn' || typeof given.default !== 'object') return given;
  return withFields(given, { default: change(given.default) });
}

export type SingleStatement = Exclude<Statement<Lowered>, { kind: 'sequence' }>;

/** The statement itself, or those of a sequence at any depth. */
export function singleStatements(statement: Statement<Lowered> | undefined): SingleStatement[] {
  if (statement === undefined) return [];
  return statement.kind === 'sequence'
    ? statement.statements.flatMap(singleStatements)
    : [statement];
}

/** The outermost nodes. */
export function partsOf<P extends Phase>(statement: Statement<P>): Node<P>[] {
  const query = queryOf(statement);
  if (statement.kind === 'query' && query !== undefined) return [query];
  const parts: Node<P>[] = [];
  mapParts(statement, (part) => {
    parts.push(part as Node<P>);
    return part;
  });
  return parts;
}

/** Those of its outermost nodes that only pick rows. */
export function conditionsOf(statement: wide.Statement): ReadonlySet<wide.Node | undefined> {
  switch (statement.kind) {
    case 'insert':
      return new Set([statement.replaces?.where]);
    case 'update':
    case 'delete':
      return new Set([statement.where]);
    case 'merge':
      return new Set([statement.on, ...statement.clauses.map(({ where }) => where)]);
    default:
      return new Set();
  }
}

/** Rebuilds every node of the statement, children first. */
export function transformStatement<P extends Phase>(
  statement: Statement<P>,
  change: (node: Node<P>) => Node<P>,
): Statement<P> {
  const rebuild = (part: wide.Node): wide.Node =>
    transform(part as Node<P> & Constructed<P>, change);
  return mapParts<wide.Statement>(statement, rebuild) as Statement<P>;
}

export function walkStatement<P extends Phase>(
  statement: Statement<P>,
  visit: (node: Node<P>) => boolean | undefined,
): void {
  for (const part of partsOf(statement)) walk(part, visit);
}

/** The same as `transformStatement`, and in the bodies of the functions that it calls too. */
export function transformWithBodies(statement: Statement, change: (node: Node) => Node): Statement {
  const visit = (node: Node): Node => {
    if (!isRoutineCall(node)) return change(node);
    const body = transform(node.routine.body, visit);
    return change(copy(node, { routine: { ...node.routine, body } }));
  };
  return transformStatement(statement, visit);
}

export function primaryKeyIn(
  constraints: readonly Constraint<Phase>[] = [],
): readonly string[] | undefined {
  return constraints.find((it) => it.kind === 'primaryKey')?.columns;
}

/** Only in such a MERGE do Delta and Spark let several rows of the source meet one row's clause. */
export function deletesEveryMatch(merge: {
  readonly clauses: readonly { when: string; action: string; where?: unknown }[];
}): boolean {
  const first = merge.clauses.find(({ when }) => when === 'matched');
  return first?.action === 'delete' && first.where === undefined;
}
