// Relations that a template decides.
import { select, star } from '../../ir/build.js';
import { copyColumn, newWildcard } from '../../ir/column.js';
import { copy, make } from '../../ir/nodes.js';
import { exposedName } from '../../ir/outputs.js';
import type { Query, Table } from '../../ir/query.js';
import type * as syntax from '../../syntax/tree/index.js';
import type { Environment } from '../environment.js';
import { refuseTemplateBlock } from '../guards.js';
import { keepHiddenSql } from '../scalar/placeholders.js';
import { lowerRelation } from './from.js';
import {
  derivedTable,
  namedSource,
  unknownRelation,
  type Position,
  type Source,
} from './relations.js';

/** All the rows of a query that a placeholder stands for. */
export function lowerHiddenQuery(node: syntax.Placeholder, env: Environment): Query {
  const { text, span } = node;
  const table: Table = make.table({
    name: { parts: [{ text, templated: true }], key: text, span },
    columns: [newWildcard([text])],
    computed: [],
    source: keepHiddenSql(node, env),
    span,
  });
  return copy(select([star(table.columns)], table), { span });
}

/** `{% if x %} a {% else %} b {% endif %}` is the union of its branches, only one of which runs. */
export function lowerConditionalRelation(
  node: syntax.ConditionalRelation,
  position: Position,
): Source {
  const { env } = position;
  const { block, span } = node;
  const sources = node.branches.map((branch) => lowerRelation(branch, { env, padded: false }));
  const relations = sources.flatMap(({ relation }) =>
    relation.kind === 'join' || relation.kind === 'timeWindow' ? [] : [relation],
  );
  const names = new Set(relations.map(exposedName));
  const isAliased = relations.some(({ alias }) => alias !== undefined);
  if (relations.length < sources.length || (isAliased && names.size > 1)) {
    refuseTemplateBlock(block, env);
    return unknownRelation(node, position);
  }
  const lists = sources.map(({ scope }) => scope.columns);
  const described = new Set(lists.map((columns) => JSON.stringify(columns.map(nameAndType))));
  const tables = lists.flat().flatMap((column) => (column.wildcard && column.undeclared) || []);
  const [first = []] = lists;
  const columns =
    described.size === 1 && tables.length === 0
      ? first.map((column) => copyColumn(column, column.name, true))
      : [
          newWildcard(
            tables.length > 0 ? [...new Set(tables)] : [...names].flatMap((it) => it ?? []),
          ),
        ];
  const query: Query = make.setOperation({
    operator: 'union',
    all: true,
    branches: sources.map(({ relation, scope }) => select([star(scope.columns)], relation)),
    guards: sources.map((_, branch) => ({ block, branch })),
    columns,
    ctes: [],
    orderBy: [],
    span,
  });
  const table = derivedTable(query, node.alias, position, span);
  const isTemplated = relations.some(
    (it) => it.kind === 'table' && !it.alias && it.name.parts.at(-1)?.templated,
  );
  const [shared] = names.size === 1 && !isTemplated ? names : [];
  return namedSource(copy(table, { alias: table.alias ?? shared }), env);
}

function nameAndType({ name, type }: Table['columns'][number]): unknown {
  return [name, type];
}
