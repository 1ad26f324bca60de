import { integer } from '../../ir/build.js';
import { isUncounted, type Column } from '../../ir/column.js';
import type { Expression } from '../../ir/target-tree.js';

/** Columns that can be looked up by name and by place, however many there are. */
export class ColumnList {
  /** Whether it has a wildcard, which may stand for a column of any name. */
  readonly isOpen: boolean;
  private readonly byName = new Map<string, Column[]>();
  private readonly positions = new Map<Column, number>();

  constructor(columns: readonly Column[]) {
    this.isOpen = columns.some(({ wildcard }) => wildcard);
    let isCounted = true;
    for (const [index, column] of columns.entries()) {
      isCounted &&= !isUncounted(column);
      if (isCounted && !this.positions.has(column)) this.positions.set(column, index + 1);
      const name = column.name.toLowerCase();
      const namesakes = this.byName.get(name);
      if (namesakes === undefined) this.byName.set(name, [column]);
      else namesakes.push(column);
    }
  }

  /** Its ordinal, unless the number of columns before it is unknown. */
  positionOf(column: Column): Expression | undefined {
    const position = this.positions.get(column);
    return position === undefined ? undefined : integer(position);
  }

  hasNamesake(column: Column): boolean {
    const namesakes = this.byName.get(column.name.toLowerCase()) ?? [];
    return namesakes.some((other) => other !== column && !(other.guard && column.guard));
  }
}
