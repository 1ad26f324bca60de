// A subquery may select one column twice. To Spark both are that column: its name is not ambiguous.
import { newColumn, type Column } from '../../ir/column.js';
import type { Guard } from '../../text/template.js';

export function originalOf(column: Column): Column {
  return column.repeats ?? column;
}

/** New identities for a query's outputs, as the columns of one mention of it in FROM. */
export function exposeColumns(
  outputs: readonly Column[],
  padded: boolean,
  guard?: Guard,
): Column[] {
  const firsts = new Map<Column, Column>();
  return outputs.map((output) => {
    const first = firsts.get(originalOf(output));
    const column = exposeColumn(output, padded, guard, first);
    if (first === undefined) firsts.set(originalOf(output), column);
    return column;
  });
}

export function exposeColumn(
  column: Column,
  padded: boolean,
  guard = column.guard,
  repeats?: Column,
): Column {
  const { name, type, nullable, undeclared, wildcard } = column;
  return newColumn(name, type, nullable || padded, undeclared, { wildcard, guard, repeats });
}
