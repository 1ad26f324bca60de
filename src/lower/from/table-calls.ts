// Table functions that transom does not know, which are kept as written.
import { newColumn, newWildcard } from '../../ir/column.js';
import { make } from '../../ir/nodes.js';
import type { Table } from '../../ir/query.js';
import { UNKNOWN } from '../../ir/types.js';
import type * as syntax from '../../syntax/tree/index.js';
import { lowerRowValue, newClause } from '../clause.js';
import { nameOf } from '../environment.js';
import { lateralEnvironment, namedSource, type Position, type Source } from './relations.js';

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
  const listed = names.map((name) => newColumn(nameOf(name, env), UNKNOWN));
  const relation: Table = make.table({
    name: { parts: [{ text, templated: true }], key: text, span },
    alias: alias ? nameOf(alias, env) : listed.length > 0 ? text : undefined,
    columns: listed.length > 0 ? listed : [newWildcard([text])],
    computed: [],
    source: lowerRowValue(node, newClause(lateralEnvironment(position)), 'FROM'),
    listsColumns: listed.length > 0,
    span,
  });
  return namedSource(relation, env);
}
