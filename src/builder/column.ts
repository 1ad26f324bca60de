import type { Column, ColumnLike, Constant, Operand, WindowSpec } from '#library/types/builder';
import type * as syntax from '#syntax/tree/index';
import { WindowError } from './errors.js';
import { asPublic } from './public.js';
import { constantNode, identifier, span } from './syntax.js';
import { specNode } from './window-spec.js';

interface Parts {
  readonly expression: syntax.Expression;
  readonly alias?: string;
  readonly direction?: 'asc' | 'desc';
  readonly nulls?: 'first' | 'last';
}

const PARTS = new WeakMap<BuiltColumn, Parts>();

class BuiltColumn {
  as(name: string): Column {
    return fromParts({ ...partsOf(this), alias: identifier(name).text });
  }

  over(window?: WindowSpec): Column {
    const { expression } = partsOf(this);
    if (expression.kind !== 'call' || expression.over !== undefined) {
      const message = 'Only a window function or an aggregate can take a window, and only one.';
      throw new WindowError('not-a-window-function', message);
    }
    return fromParts({ ...partsOf(this), expression: { ...expression, over: specNode(window) } });
  }

  asc(): Column {
    return sorted(this, 'asc');
  }

  desc(): Column {
    return sorted(this, 'desc');
  }

  ascNullsFirst(): Column {
    return sorted(this, 'asc', 'first');
  }

  ascNullsLast(): Column {
    return sorted(this, 'asc', 'last');
  }

  descNullsFirst(): Column {
    return sorted(this, 'desc', 'first');
  }

  descNullsLast(): Column {
    return sorted(this, 'desc', 'last');
  }

  plus(other: Operand): Column {
    return arithmetic(this, '+', other);
  }

  minus(other: Operand): Column {
    return arithmetic(this, '-', other);
  }

  multiply(other: Operand): Column {
    return arithmetic(this, '*', other);
  }

  divide(other: Operand): Column {
    return arithmetic(this, '/', other);
  }

  equalTo(other: Operand): Column {
    return comparison(this, '=', other);
  }

  notEqual(other: Operand): Column {
    return comparison(this, '<>', other);
  }

  lt(other: Operand): Column {
    return comparison(this, '<', other);
  }

  leq(other: Operand): Column {
    return comparison(this, '<=', other);
  }

  gt(other: Operand): Column {
    return comparison(this, '>', other);
  }

  geq(other: Operand): Column {
    return comparison(this, '>=', other);
  }

  isNull(): Column {
    return fromNode({ kind: 'is', test: 'null', negated: false, operand: valueNode(this), span });
  }

  isNotNull(): Column {
    return fromNode({ kind: 'is', test: 'null', negated: true, operand: valueNode(this), span });
  }

  and(other: Column): Column {
    return logical(this, 'and', other);
  }

  or(other: Column): Column {
    return logical(this, 'or', other);
  }
}

export function col(name: string): Column {
  return fromNode({ kind: 'column', parts: [identifier(name)], span });
}

export function lit(value: Constant): Column {
  return fromNode(constantNode(value));
}

function fromParts(parts: Parts): Column {
  const column = Object.freeze(new BuiltColumn());
  PARTS.set(column, parts);
  return asPublic<Column>(column);
}

export function fromNode(expression: syntax.Expression): Column {
  return fromParts({ expression });
}

export function partsOf(column: BuiltColumn | string): Parts {
  const parts = PARTS.get(typeof column === 'string' ? col(column) : column);
  if (parts !== undefined) return parts;
  throw new WindowError(
    'not-a-column',
    `Expected a column or its name, and got ${String(column)}.`,
  );
}

/** The column's value. A direction has a meaning only in `orderBy`. */
export function valueNode(column: BuiltColumn | string): syntax.Expression {
  const { expression, direction } = partsOf(column);
  if (direction === undefined) return expression;
  throw new WindowError('misplaced-order', `${direction}() belongs in orderBy, and nowhere else.`);
}

export function operandNode(operand: Operand): syntax.Expression {
  return isColumn(operand) ? valueNode(operand) : constantNode(operand);
}

function isColumn(operand: Operand): operand is Column {
  return operand instanceof BuiltColumn;
}

export function orderNode(columns: readonly ColumnLike[]): syntax.OrderBy | undefined {
  const items = columns.map(partsOf).map(({ expression, direction, nulls }) => {
    return { expression, direction, nulls, span };
  });
  return items.length === 0 ? undefined : { keyword: 'order', keywordSpan: span, items, span };
}

function sorted(column: BuiltColumn, direction: 'asc' | 'desc', nulls?: 'first' | 'last'): Column {
  return fromParts({ ...partsOf(column), direction, nulls });
}

function arithmetic(left: BuiltColumn, operator: syntax.ChainOperator, right: Operand): Column {
  const rest = [{ operator, operand: operandNode(right), span }];
  return fromNode({ kind: 'chain', first: valueNode(left), rest, span });
}

function comparison(
  left: BuiltColumn,
  operator: syntax.ComparisonOperator,
  right: Operand,
): Column {
  return fromNode({
    kind: 'comparison',
    operator,
    left: valueNode(left),
    right: operandNode(right),
    span,
  });
}

function logical(left: BuiltColumn, operator: 'and' | 'or', right: Column): Column {
  const terms = [left, right].map((column) => ({ expression: valueNode(column) }));
  return fromNode({ kind: 'logical', operator, terms, span });
}
