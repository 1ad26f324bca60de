// The PARTITION clause of INSERT and TRUNCATE.
import { allOf, reference, test } from '../../ir/build.js';
import type { Column } from '../../ir/column.js';
import type { Expression } from '../../ir/expression.js';
import type * as syntax from '../../syntax/tree/index.js';
import { lowerRowValue, newClause } from '../clause.js';
import { nameOf, type Environment } from '../environment.js';
import { requireColumn } from '../names/resolve.js';
import { coerce } from '../scalar/index.js';
import type { TargetTable } from './targets.js';

export interface Partition {
  readonly entries: readonly { readonly column: Column; readonly expression?: Expression }[];
  /** Holds for the rows that have the given values. */
  readonly where?: Expression;
}

export function lowerPartition(
  nodes: readonly syntax.PartitionValue[],
  { scope }: TargetTable,
  env: Environment,
): Partition {
  const entries = nodes.flatMap(({ column: name, value }) => {
    const column = requireColumn({ text: nameOf(name, env), span: name.span }, scope, env);
    if (column === undefined) return [];
    const given = value && lowerRowValue(value, newClause(env), 'PARTITION');
    return [{ column, expression: given && coerce(given, column.type, env) }];
  });
  const conditions = entries.map(({ column, expression }) => {
    const isNull = expression?.kind === 'literal' && expression.value === null;
    if (isNull) return test('isNull', reference(column));
    return expression && test('equal', reference(column), expression);
  });
  return { entries, where: allOf(conditions) };
}
