// Gives a query the types that a view or a function declares for its columns.
import { assumeType } from '#ir/assume';
import { cast, columnFor, reference } from '#ir/build';
import type { Column } from '#ir/column';
import { outputColumns } from '#ir/inspect';
import { copy, withFields } from '#ir/nodes';
import { changeItems } from '#ir/output-names';
import type { Query } from '#ir/source-tree';
import type { SqlType } from '#ir/types';
import type { Environment } from './environment.js';
import { convertOutputs, countedColumns, dependsOn, selectAllOf } from './reshape.js';

type Kind = SqlType['kind'];

const CAST_TO: readonly Kind[] = ['decimal', 'float', 'date'];
/** A cast to one of these would itself have to assume what it is given. */
const ASSUMED: Partial<Record<Kind, string>> = { integer: 'an integer', timestamp: 'a TIMESTAMP' };

/** No target converts them as it does for an INSERT, so a value of unknown type counts too. */
export function declareOutputs(given: Query, types: readonly SqlType[], env: Environment): Query {
  const query = convertOutputs(given, types, env);
  const outputs = outputColumns(query);
  const casts = new Map<Column, SqlType>();
  for (const [index, column] of outputs.slice(0, countedColumns(outputs)).entries()) {
    const type = types[index];
    if (type === undefined || column.type.kind !== 'unknown') continue;
    if (CAST_TO.includes(type.kind)) casts.set(column, type);
    const assumed = ASSUMED[type.kind];
    if (assumed) assumeType(env.diagnostics, reference(column), assumed, query.span);
  }
  if (casts.size === 0) return query;
  const isInPlace = query.kind === 'select' && !dependsOn(query, new Set(casts.keys()));
  return changeItems(isInPlace ? query : selectAllOf(query), (before, index) => {
    const type = outputs[index] && casts.get(outputs[index]);
    if (type === undefined) return before;
    const expression = copy(cast(before.expression, type), { span: before.expression.span });
    return withFields(before, { expression, column: columnFor(before.column.name, expression) });
  });
}
