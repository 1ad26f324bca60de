// Lets a rewrite ask for a value that must be computed first, and adds the steps that compute it.
import { columnFor, copy, integer, item, reference } from '#ir/build';
import { copyColumn, type Column } from '#ir/column';
import { ExpressionMap, isVolatile } from '#ir/inspect';
import type {
  ColumnReference,
  Derived,
  Expression,
  ExpressionItem,
  Helper,
  Select,
} from '#ir/target-tree';
import type { RewriteContext } from '#target';
import { NO_SPAN } from '#text';
import { replaceColumns, usedColumns } from './columns.js';
import { expressionItems, transformClauses } from './expressions.js';
import { wrapAggregation, wrapInput } from './wrap.js';

export type Reader = Helper['readBy'];

const MOST_MERGED_STEPS = 4;

/** The helper columns that one block has asked for. */
export class Helpers {
  private readonly all: Helper[] = [];
  private readonly columns = new Map<Reader, ExpressionMap<Column>>();
  /** The name of the step that computes each. */
  private readonly stepNames = new Map<Column, string>();

  constructor(private readonly context: RewriteContext) {}

  /** A column that holds the expression, which may itself hold windows and read other helpers. */
  add(
    name: string,
    expression: Expression,
    stepName: string,
    readBy: Reader = 'output',
  ): ColumnReference {
    const known = this.columns.get(readBy)?.get(expression);
    if (known !== undefined && !isVolatile(expression)) return reference(known);
    return this.addAnew(name, expression, stepName, readBy);
  }

  /** The same, and never a column that was added before, as a random value needs. */
  addAnew(name: string, expression: Expression, stepName: string, readBy: Reader): ColumnReference {
    const column = columnFor(this.context.freshName(name), expression);
    const helper: Helper = {
      ...item(name, expression),
      column,
      naming: 'alias',
      readBy,
      span: NO_SPAN,
    };
    this.keep(helper, stepName);
    return reference(column);
  }

  private keep(helper: Helper, stepName: string): void {
    const { expression, column, readBy } = helper;
    this.all.push(helper);
    this.stepNames.set(column, stepName);
    if (!this.columns.has(readBy)) this.columns.set(readBy, new ExpressionMap());
    this.columns.get(readBy)?.add(expression, column);
  }

  /** Computes select items in an earlier step, along with the items that they read in turn. */
  computeItemsFirst(select: Select, wanted: ReadonlySet<Column>): Select {
    const needed = new Set(wanted);
    const early = new Map<Column, ExpressionItem>();
    for (const item of expressionItems(select).reverse()) {
      if (!needed.has(item.column)) continue;
      usedColumns(item.expression).forEach((column) => needed.add(column));
      early.set(item.column, item);
    }
    for (const item of [...early.values()].reverse()) {
      this.keep({ ...item, readBy: 'output' }, 'computed');
    }
    const items = select.items.map((item) =>
      item.kind === 'star' || !early.has(item.column)
        ? item
        : { ...item, expression: reference(item.column), column: copyColumn(item.column) },
    );
    return copy(select, { items });
  }

  /** The block, after as few steps as the helpers need. */
  applyTo(select: Select): Select {
    if (this.all.length === 0) return select;
    const read = usedColumns(...this.all.map(({ expression }) => expression));
    let result: Select = copy(this.computeItemsFirst(select, read), { helpers: this.all });
    result = this.addSteps(result, ['where']);
    if (result.groupBy !== undefined) {
      result = this.addSteps(result, ['rows']);
      if (result.helpers?.length === 0) return copy(result, { helpers: undefined });
      const havingOutside = this.all.some(({ readBy }) => readBy === 'having');
      result = this.addSteps(wrapAggregation(result, { havingOutside }, this.context), ['having']);
    }
    return copy(this.addSteps(result, ['rows', 'output']), { helpers: undefined });
  }

  private addSteps(select: Select, readers: readonly Reader[]): Select {
    const beforeWhere = readers.includes('where') || readers.includes('having');
    let result = select;
    for (;;) {
      const pending = result.helpers ?? [];
      const missing = new Set(pending.map(({ column }) => column));
      const isReady = ({ readBy, expression }: Helper): boolean =>
        readers.includes(readBy) && ![...usedColumns(expression)].some((it) => missing.has(it));
      const items = pending.filter(isReady);
      if (items[0] === undefined) return result;
      const name = this.stepNames.get(items[0].column) ?? 'computed';
      const ready = new Set(items);
      const helpers = pending.filter((helper) => !ready.has(helper));
      result = wrapInput(copy(result, { helpers }), { name, items, beforeWhere }, this.context);
      if (this.context.target.syntax.inlinesSteps) result = fenced(result);
    }
  }
}

/** An engine that merges steps would double their values again, unless an OFFSET stops it. */
function fenced(select: Select): Select {
  let step = select.from;
  for (let count = 0; count < MOST_MERGED_STEPS; count++) {
    if (step?.kind !== 'derived' || step.stepName !== 'computed') return select;
    if (step.query.kind !== 'select' || step.query.offset !== undefined) return select;
    step = step.query.from;
  }
  const last = select.from as Derived;
  return copy(select, { from: copy(last, { query: copy(last.query, { offset: integer(0) }) }) });
}

/** Rewrites the expressions after FROM, children first, with helper columns to draw on. */
export function rewriteClauses(
  select: Select,
  context: RewriteContext,
  change: (expression: Expression, helpers: Helpers) => Expression,
): Select {
  const helpers = new Helpers(context);
  return helpers.applyTo(transformClauses(select, (expression) => change(expression, helpers)));
}

/** The expression with the block's own select items written out where it reads them. */
export function withItemsInlined(expression: Expression, select: Select): Expression {
  const inlined = new Map<Column, Expression>();
  for (const item of expressionItems(select)) {
    inlined.set(item.column, replaceColumns(item.expression, inlined));
  }
  return replaceColumns(expression, inlined);
}
