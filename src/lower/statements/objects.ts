// Schemas and catalogs, and DROP.
import type { Statement } from '#ir/source-tree';
import type * as syntax from '#syntax/tree/index';
import type { Environment } from '../environment.js';
import { resolveTable, writtenName } from '../names/table-names.js';
import { findRoutine } from './functions.js';
import { omit, type Session } from './housekeeping.js';
import { dropClause, dropOption, sourceClause } from './options.js';

const CATALOGS = 'each catalog is left for you to set up on the target';

export function lowerCreateSchema(node: syntax.CreateSchema, env: Environment): Statement {
  const { span } = node;
  if (node.object === 'catalog') return omit('CREATE CATALOG', span, CATALOGS, env);
  if (node.comment !== undefined) dropClause('COMMENT', node.name.span, env, 'The COMMENT');
  const options = node.options.map((option) => dropOption(option, env));
  const whenExists = node.ifNotExists ? 'keep' : 'fail';
  const { name } = writtenName(node.name, env);
  return { kind: 'createSchema', name, temporary: false, whenExists, options, span };
}

export function lowerUse(node: syntax.Use, session: Session, env: Environment): Statement {
  const { name, path } = writtenName(node.name, env);
  const schema = node.object === 'schema' ? path.at(-1) : undefined;
  const isDefault = schema?.toLowerCase() === env.source.names.defaultSchema;
  session.schema = isDefault ? undefined : schema;
  return { kind: 'use', object: node.object, name, isDefault, span: node.span };
}

export function lowerDrop(node: syntax.Drop, env: Environment): Statement {
  const { ifExists, cascade, temporary, span } = node;
  const head = { kind: 'drop', ifExists, temporary, span } as const;
  if (node.object === 'catalog') {
    const message = 'Assumed that the tables in this catalog need not be dropped.';
    if (cascade) env.diagnostics.warning('drop-omitted', span, message, 'Drop them on the target.');
    return omit('DROP CATALOG', span, CATALOGS, env);
  }
  if (node.object === 'schema') {
    const { name, path } = writtenName(node.name, env);
    for (const declaration of env.catalog.ownDeclarations()) {
      const isInside = declaration.path.at(-2)?.toLowerCase() === path.at(-1)?.toLowerCase();
      if (isInside && cascade) env.catalog.remove(declaration);
    }
    return { ...head, object: 'schema', name, cascade };
  }
  if (node.object === 'function') {
    const { name, path } = writtenName(node.name, env);
    const routine = findRoutine(path, env)?.routine;
    env.catalog.declareFunction(path, undefined);
    return { ...head, object: 'function', name, routine };
  }
  const { name, declaration } = resolveTable(node.name, env);
  if (declaration !== undefined) env.catalog.remove(declaration);
  if (cascade) dropClause('CASCADE', span, env);
  // DROP TABLE drops a view as well, where most targets would take it for a mistake.
  const isView = node.object !== 'table' || declaration?.reads !== undefined;
  const isMaterialized = node.object === 'materialized-view' || declaration?.materialized;
  const materialized = isMaterialized
    ? sourceClause('MATERIALIZED', node.name.span, env)
    : undefined;
  return { ...head, object: isView ? 'view' : 'table', name, materialized };
}
