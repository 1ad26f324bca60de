// Where a column's values come from, for targets whose faults depend on that.
import { reference } from '../../src/ir/build.js';
import type { Column } from '../../src/ir/column.js';
import type { Expression } from '../../src/ir/expression.js';
import { itemColumns, outputColumns } from '../../src/ir/outputs.js';
import type { Query, Select } from '../../src/ir/query.js';
import { isQuery, nodesOf } from '../../src/ir/traverse.js';
import { replaceColumns } from '../../src/rewrite/blocks/columns.js';

export class Origins {
  private readonly definitions = new Map<Column, Expression[]>();
  private isRead = false;

  constructor(private readonly query: Query) {}

  /** Every expression that gives the column a value. None for a stored column. */
  of(column: Column): readonly Expression[] {
    if (!this.isRead) this.read();
    return this.definitions.get(column) ?? [];
  }

  private read(): void {
    this.isRead = true;
    const ctes = new Map<number, Query>();
    for (const node of nodesOf(this.query, 'select', 'setOperation', 'cte', 'derived', 'values')) {
      if (isQuery(node)) node.ctes.forEach((cte) => ctes.set(cte.id, cte.query));
      const source = node.kind === 'cte' ? ctes.get(node.cteId) : undefined;
      if (node.kind === 'cte' && source) this.pass(source, node.columns);
      if (node.kind === 'derived') this.pass(node.query, node.columns);
      if (node.kind === 'setOperation') node.branches.forEach((it) => this.pass(it, node.columns));
      if (node.kind === 'values') node.rows.forEach((row) => this.define(node.columns, row));
      for (const item of node.kind === 'select' ? node.items : []) {
        if (item.kind === 'expression') this.define([item.column], [item.expression]);
      }
    }
  }

  private pass(query: Query, columns: readonly Column[]): void {
    const outputs = outputColumns(query).map((column) => reference(column));
    this.define(columns, outputs);
  }

  private define(columns: readonly Column[], values: readonly Expression[]): void {
    columns.forEach((column, index) => {
      const value = values[index];
      if (value === undefined) return;
      const known = this.definitions.get(column);
      if (known === undefined) this.definitions.set(column, [value]);
      else known.push(value);
    });
  }
}

/** Changes each value that a query gives. A star comes apart where one of its columns changes. */
export function mapOutputs(query: Query, change: (value: Expression) => Expression): Query {
  if (query.kind === 'setOperation') {
    return { ...query, branches: query.branches.map((branch) => mapOutputs(branch, change)) };
  }
  const items = query.items.flatMap((item) => {
    if (item.kind === 'expression') return [{ ...item, expression: change(item.expression) }];
    const values = itemColumns(item).map((column) => [column, change(reference(column))] as const);
    const changed = new Map(values.filter(([, value]) => value.kind !== 'column'));
    const alone: Select = { ...query, ctes: [], from: undefined, items: [item] };
    return replaceColumns(alone, changed).items;
  });
  return { ...query, items };
}
