// The statements of a script, in the plain forms that verify compares.
import { copy, derived, item, select, star } from '#ir/build';
import { soleRelation } from '#ir/inspect';
import { withoutUnusedTimes } from '#ir/processing-times';
import { inlineCall } from '#ir/routines';
import type { Column, Insert, Statement } from '#ir/source-tree';
import { partsOf, transformStatement } from '#ir/statement-parts';
import { nodesOf, queryOf, type Node } from '#ir/traverse';
import type { LoweredStatement } from '#lower/script';
import { inRunOrder } from '#lower/streams/statement-sets';
import { diagnosticFor } from '#text';
import { isWriteStatement } from './writes/write.js';

/** Starts the name of a table that stands for some files. */
export const FILES_PREFIX = 'files_';

export interface FlatStatement extends LoweredStatement {
  /** What is omitted, where that is a table or a view that only stands for some files. */
  readonly overFiles?: Statement;
}

/**
 * One entry for each statement of a sequence, with the script's own functions written out.
 * What goes to a directory is compared as the rows of its query.
 */
export function flattened(script: readonly LoweredStatement[]): FlatStatement[] {
  return inRunOrder(script).flatMap((lowered): FlatStatement[] => {
    const { statement } = lowered;
    if (statement !== undefined && onlyLoads(statement)) {
      return [{ ...lowered, statement: { kind: 'omitted', needed: true, span: statement.span } }];
    }
    if (statement?.kind === 'sequence') {
      return flattened(statement.statements.map((inner) => ({ ...lowered, statement: inner })));
    }
    if (statement?.kind === 'export') {
      const { query, span } = statement;
      return flattened([{ ...lowered, statement: { kind: 'query', query, span } }]);
    }
    if (statement === undefined || !hasRows(statement)) return [lowered];
    if (isOverFiles(statement)) {
      return [
        { ...lowered, statement: { kind: 'omitted', span: statement.span }, overFiles: statement },
      ];
    }
    try {
      const read = new Set(
        partsOf(statement).flatMap((it) => nodesOf(it, 'column').map(({ column }) => column)),
      );
      const plain = transformStatement(statement, (node) => asTable(inlineCall(node), read));
      return [{ ...lowered, statement: withoutUnusedTimes(plain) }];
    } catch (error) {
      const diagnostics = [...lowered.diagnostics, diagnosticFor(error, lowered.span)];
      return [{ ...lowered, diagnostics }];
    }
  });
}

/** Whether it is a table or a view that only stands for some files, and so has nothing to compare. */
function isOverFiles(statement: Statement): boolean {
  const isDefinition = statement.kind === 'createTable' || statement.kind === 'createView';
  return isDefinition && statement.original !== undefined;
}

/** Whether it is a COPY INTO or a LOAD DATA that computes nothing. */
function onlyLoads(statement: Statement): boolean {
  if (statement.kind === 'sequence')
    return statement.original !== undefined && statement.statements.some(copiesFiles);
  return statement.kind === 'insert' && statement.original !== undefined && copiesFiles(statement);
}

function copiesFiles(statement: Statement): boolean {
  const from = statement.kind === 'insert' ? soleRelation(statement.query) : undefined;
  return from?.kind === 'table' && from.files !== undefined;
}

/** Files get generated rows as any table does, unless the query asks for their paths. */
function asTable(node: Node, read: ReadonlySet<Column>): Node {
  if (node.kind !== 'table' || !node.files || read.has(node.files.pathColumn)) return node;
  const text = `${FILES_PREFIX}${node.name.key.replace(/\W+/g, '_').slice(-40)}`;
  return copy(node, { name: { ...node.name, parts: [{ text }] }, files: undefined });
}

/** Whether it gives or writes rows, which can be compared. */
export function hasRows(statement: Statement): boolean {
  return isWriteStatement(statement) || queryOf(statement) !== undefined;
}

/** Just the new rows of an INSERT, with the values of its PARTITION clause, and where they go. */
export function plainInsert(insert: Insert): Insert {
  const { table, columns, query, partition = [], definition, span } = insert;
  const fixed = partition.flatMap(({ name, expression }) =>
    expression ? item(name, expression) : [],
  );
  const fixedNames = fixed.map(({ column }) => column.name);
  const own =
    columns ?? definition?.map(({ name }) => name).filter((it) => !fixedNames.includes(it));
  const rows = derived(query, 'new_rows');
  return {
    kind: 'insert',
    table,
    columns: own && [...own, ...fixedNames],
    query: fixed.length === 0 ? query : select([star(rows.columns), ...fixed], rows),
    overwrite: false,
    span,
  };
}
