// Which values of unknown type a query shows to be numbers, by what it does with them.
import { alikeValues, argumentsOf } from '#ir/alike-values';
import { FUNCTIONS } from '#ir/catalogue/index';
import type { CatalogueEntry } from '#ir/catalogue/entry';
import { Lineage } from '#ir/lineage';
import type { Call, Column, Expression, Phase, Query } from '#ir/target-tree';
import { isFunctionCall, nodesOf } from '#ir/traverse';
import { isNumeric } from '#ir/types';

const ENTRIES: Readonly<Record<string, CatalogueEntry>> = FUNCTIONS;

const NUMBERS: readonly string[] = ['number', 'integer', 'float'];

export function mayCountDays(node: Expression): node is Call & { readonly mayCountDays: true } {
  return node.kind === 'call' && node.mayCountDays === true;
}

export class NumberEvidence {
  /** The undeclared columns, as `table.column`, that are used as numbers. */
  private readonly numbers = new Set<string>();
  private readonly marked = new Set<Column>();
  private readonly answers = new Map<Column, boolean>();
  private readonly lineage: Lineage<Phase>;

  constructor(query: Query) {
    this.lineage = new Lineage([query]);
    const nodes = nodesOf(query, 'call', 'aggregate', 'window', 'case');
    for (const node of nodes) {
      if (node.kind !== 'case' && !mayCountDays(node))
        argumentsOf(node, NUMBERS).forEach(this.mark);
    }
    const beside = nodes.map(alikeValues).filter((values) => values.some(this.isNumber));
    beside.flat().forEach(this.mark);
    this.answers.clear();
  }

  readonly isNumber = (value: Expression): boolean => {
    if (value.type.kind !== 'unknown') return isNumeric(value.type);
    if (value.kind === 'column') return this.isNumberColumn(value.column);
    if (mayCountDays(value)) {
      // A number of days can be taken from a date, but no date from a number.
      return value.args.slice(0, value.name === 'subtract' ? 1 : undefined).every(this.isNumber);
    }
    const gives = isFunctionCall(value) ? ENTRIES[value.name]?.gives.split(' | ')[0] : undefined;
    return NUMBERS.includes(gives ?? '') || alikeValues(value).some(this.isNumber);
  };

  private isNumberColumn(column: Column): boolean {
    let answer = this.answers.get(column);
    if (answer !== undefined) return answer;
    // A recursive query reads its own columns.
    this.answers.set(column, false);
    answer = column.within
      ? this.numbers.has(keyOf(column))
      : this.lineage.valuesOf(column).some(this.isNumber);
    this.answers.set(column, answer);
    return answer;
  }

  /** Takes note that the value is a number, and so is what it gets its type from. */
  private readonly mark = (value: Expression): void => {
    if (value.kind === 'cast' && value.implicit) return this.mark(value.operand);
    if (value.type.kind !== 'unknown') return;
    if (value.kind !== 'column') {
      return (mayCountDays(value) ? value.args : alikeValues(value)).forEach(this.mark);
    }
    const { column } = value;
    if (this.marked.has(column)) return;
    this.marked.add(column);
    if (column.within) this.numbers.add(keyOf(column));
    this.lineage.valuesOf(column).forEach(this.mark);
  };
}

/** The same for each mention of a table. */
function keyOf({ undeclared, id }: Column): string {
  return undeclared?.length ? undeclared.join().toLowerCase() : String(id);
}
