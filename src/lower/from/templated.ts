// Relations that cannot be seen into: those that a template decides, and unknown table functions.
import { copy, make, select, star } from '#ir/build';
import { copyColumn, newColumn, newWildcard } from '#ir/column';
import { exposedName } from '#ir/inspect';
import type { Query } from '#ir/source-tree';
import { UNKNOWN } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import { lowerRowValue, newClause } from '../clause.js';
import { fold, nameOf, type Environment } from '../environment.js';
import { refuseTemplateBlock } from '../guards.js';
import { undeclaredIn } from '../names/open-columns.js';
import { selectAll } from '../reshape.js';
import { keepHiddenSql } from '../scalar/placeholders.js';
import { lowerRelation } from './from.js';
import {
  derivedTable,
  isNamed,
  lateralEnvironment,
  namedSource,
  unknownRelation,
  writtenTable,
} from './relations.js';
import type { Position, Source } from './relations.js';

/** All the rows of a query that a placeholder stands for. */
export function lowerHiddenQuery(node: syntax.Placeholder, env: Environment): Query {
  const { text, span } = node;
  const columns = [newWildcard([text])];
  return selectAll(writtenTable(text, { columns, source: keepHiddenSql(node, env), span }), span);
}

/** `{% if x %} a {% else %} b {% endif %}` is the union of its branches, only one of which runs. */
export function lowerConditionalRelation(
  node: syntax.ConditionalRelation,
  position: Position,
): Source {
  const { env } = position;
  const { block, span } = node;
  const sources = node.branches.map((branch) => lowerRelation(branch, { env, padded: false }));
  const relations = sources.map(({ relation }) => relation).filter(isNamed);
  const names = new Set(relations.map(exposedName));
  const isAliased = relations.some(({ alias }) => alias !== undefined);
  if (relations.length < sources.length || (isAliased && names.size > 1)) {
    refuseTemplateBlock(block, env);
    return unknownRelation(node, position);
  }
  const lists = sources.map(({ scope }) => scope.columns);
  const described = new Set(
    lists.map((list) => JSON.stringify(list.map((it) => [it.name, it.type]))),
  );
  const tables = undeclaredIn(lists.flat().filter((column) => column.wildcard));
  const [first = []] = lists;
  const open = tables.length > 0 ? tables : [...names].flatMap((it) => it ?? []);
  const columns =
    described.size === 1 && tables.length === 0
      ? first.map((column) => copyColumn(column, column.name, true))
      : [newWildcard(open)];
  const branches = sources.map(({ relation, scope }) => select([star(scope.columns)], relation));
  const guards = sources.map((_, branch) => ({ block, branch }));
  const union = { operator: 'union', all: true, ctes: [], orderBy: [] } as const;
  const query = make.setOperation({ ...union, branches, guards, columns, span });
  const table = derivedTable(query, node.alias, position, span);
  const isTemplated = relations.some(
    (it) => it.kind === 'table' && !it.alias && it.name.parts.at(-1)?.templated,
  );
  const [shared] = names.size === 1 && !isTemplated ? names : [];
  return namedSource(copy(table, { alias: table.alias ?? shared }), env);
}

/** Whether a call of that form could mean the same on a target that has the function. */
export function canBeKept({ args }: syntax.Call): boolean {
  const values = args.map((arg) => (arg.kind === 'named-argument' ? arg.value : arg));
  return values.every(({ kind }) => kind !== 'table-argument');
}

export function keepTableCall(
  node: syntax.Call,
  alias: syntax.Identifier | undefined,
  names: readonly syntax.Identifier[],
  position: Position,
): Source {
  const { env } = position;
  const { span } = node;
  const { text } = node.name;
  const source = lowerRowValue(node, newClause(lateralEnvironment(position)), 'FROM');
  // The configuration may say what it returns: a struct with a field for each column.
  const fields = source.type.kind === 'struct' ? source.type.fields : [];
  const listed = names.map((written, at) => {
    const name = nameOf(written, env);
    const field = fields.find((it) => fold(it.name, env) === fold(name, env)) ?? fields[at];
    return newColumn(name, field?.type ?? UNKNOWN);
  });
  const own = fields.map(({ name, type }) => newColumn(name, type));
  const relation = writtenTable(text, {
    alias: alias ? nameOf(alias, env) : listed.length > 0 ? text : undefined,
    columns: listed.length > 0 ? listed : own.length > 0 ? own : [newWildcard([text])],
    source,
    listsColumns: listed.length > 0,
    span,
  });
  return namedSource(relation, env);
}
