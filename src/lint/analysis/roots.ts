// Finds the table or the time window that a column comes from, through the script's views too.
import { reference } from '#ir/build';
import { outputColumns } from '#ir/inspect';
import { Lineage } from '#ir/lineage';
import type { Column, Expression, Query, Table, TimeWindow } from '#ir/source-tree';
import type { CheckedStatement } from '../statement.js';
import { asWritten } from './values.js';

export interface Root {
  readonly column: Column;
  readonly relation: Table | TimeWindow;
}

/** The column that the expression passes on. A grouping passes none on. */
export function rootOf(expression: Expression, statement: CheckedStatement): Root | undefined {
  const entered = new Set<Query>();
  let { lineage } = statement;
  let current: Expression | undefined = asWritten(expression);
  while (current?.kind === 'column') {
    const column: Column = current.column;
    const definer = lineage.definerOf(column);
    if (definer?.kind === 'timeWindow') return { column, relation: definer };
    if (definer?.kind === 'select' && definer.groupBy !== undefined) return undefined;
    if (definer?.kind !== 'table') {
      const definition = lineage.definitionOf(column);
      current = definition && asWritten(definition);
      continue;
    }
    const view = statement.script.viewOf(definer.name);
    if (view === undefined) return { column, relation: definer };
    // A view that was replaced may seem to read itself.
    if (entered.has(view)) return undefined;
    entered.add(view);
    lineage = new Lineage([view]);
    const output = outputColumns(view).find(({ name }) => name === column.name);
    current = output && reference(output);
  }
  return undefined;
}
