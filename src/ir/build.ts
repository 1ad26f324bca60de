// Short ways to make common nodes.
import { NO_SPAN, type Span } from '#text';
import type { AggregateName, ScalarName, WindowFunctionName } from './catalogue/index.js';
import { copyColumn, newColumn, type Column } from './column.js';
import type {
  Aggregate,
  Call,
  Case,
  Cast,
  ColumnReference,
  Expression,
  Frame,
  Literal,
  LiteralValue,
  SortKey,
  WindowCall,
  WindowSpec,
} from './expression.js';
import { flatMap } from './lists.js';
import { make, makeIn, makeTarget } from './nodes.js';
import { outputColumns } from './outputs.js';
import type { Lowered, Origin, Phase } from './phase.js';
import { mayBeNull, undeclaredColumns } from './properties.js';
import type {
  Derived,
  ExpressionItem,
  Grouping,
  Query,
  Relation,
  Select,
  SelectItem,
  StarItem,
  Unnest,
} from './query.js';
import { BIGINT, BOOLEAN, INT, NULL_TYPE, STRING, TIME_INTERVAL, type SqlType } from './types.js';

export { copy, make, makeTarget, updated, withFields } from './nodes.js';

export function literal(value: LiteralValue, type: SqlType, span: Span = NO_SPAN): Literal {
  return make.literal({ value, type, span });
}

export function nullLiteral(type: SqlType = NULL_TYPE): Literal {
  return literal(null, type);
}

export function integer(value: number | bigint): Literal {
  const whole = BigInt(value);
  return literal(whole, BigInt.asIntN(32, whole) === whole ? INT : BIGINT);
}

export function text(value: string): Literal {
  return literal(value, STRING);
}

export function boolean(value: boolean): Literal {
  return literal(value, BOOLEAN);
}

export function duration(microseconds: bigint): Literal {
  return literal(microseconds, TIME_INTERVAL);
}

export function reference(
  column: Column,
  span = NO_SPAN,
  origin: Origin = 'transom',
): ColumnReference {
  return make.column({ column, qualifier: undefined, origin, type: column.type, span });
}

/** A column that the author named there. */
export function writtenReference(column: Column, span: Span): ColumnReference {
  return reference(column, span, 'author');
}

export function qualifiedReference(
  { column, origin, type, span: ownSpan }: ColumnReference,
  qualifier: string | undefined,
  span: Span = ownSpan,
): ColumnReference {
  return make.column({ column, qualifier, origin, type, span });
}

export function call<P extends Phase = Lowered>(
  name: ScalarName,
  args: readonly Expression<P>[],
  type: SqlType,
  span: Span = NO_SPAN,
): Call<P> {
  return makeIn<P>().call({ name, args, type, span });
}

/** A call that gives a boolean. */
export function test<P extends Phase = Lowered>(
  name: ScalarName,
  ...args: Expression<P>[]
): Call<P> {
  return call(name, args, BOOLEAN);
}

/** Marks a call that the author did not write. */
export function added<P extends Phase = Lowered>(node: Call<P>): Call<P> {
  return makeIn<P>().call({ ...node, origin: 'transom' });
}

export function isNotNull<P extends Phase = Lowered>(operand: Expression<P>): Call<P> {
  return test('not', test('isNull', operand));
}

export function conjuncts<P extends Phase = Lowered>(
  condition: Expression<P> | undefined,
): readonly Expression<P>[] {
  if (condition === undefined) return [];
  return condition.kind === 'call' && condition.name === 'and' ? condition.args : [condition];
}

/** The conditions that are present, joined by AND. */
export function allOf<P extends Phase = Lowered>(
  conditions: readonly (Expression<P> | undefined)[],
): Expression<P> | undefined {
  const all = flatMap(conditions, conjuncts);
  return all.length <= 1 ? all[0] : call('and', all, BOOLEAN);
}

export function cast<P extends Phase = Lowered>(operand: Expression<P>, type: SqlType): Cast<P> {
  return makeTarget.cast({ operand, type, implicit: false, span: operand.span }) as Cast<P>;
}

export function caseWhen<P extends Phase = Lowered>(
  when: Expression<P>,
  then: Expression<P>,
  otherwise?: Expression<P>,
): Case<P> {
  const type = then.type.kind === 'null' && otherwise !== undefined ? otherwise.type : then.type;
  return makeIn<P>().case({ arms: [{ when, then }], otherwise, type, span: NO_SPAN });
}

export function aggregate<P extends Phase = Lowered>(
  name: AggregateName,
  args: readonly Expression<P>[],
  type: SqlType,
): Aggregate<P> {
  return makeTarget.aggregate({ name, args, type, span: NO_SPAN }) as Aggregate<P>;
}

export function windowCall<P extends Phase = Lowered>(
  name: WindowFunctionName | AggregateName,
  args: readonly Expression<P>[],
  over: WindowSpec<P>,
  type: SqlType,
): WindowCall<P> {
  return makeIn<P>().window({ name, args, over, type, span: NO_SPAN });
}

export function groupKey<P extends Phase = Lowered>(expression: Expression<P>): Grouping<P> {
  return { kind: 'key', expression, span: NO_SPAN };
}

export function ascending<P extends Phase = Lowered>(expression: Expression<P>): SortKey<P> {
  return { expression, descending: false, nullsFirst: true, span: NO_SPAN };
}

/** The frame of an ordered window that names none. With no order, it is the whole partition. */
export const DEFAULT_FRAME: Frame = {
  unit: 'range',
  start: { kind: 'unboundedPreceding' },
  end: { kind: 'currentRow' },
};

export const WHOLE_PARTITION: Frame = {
  unit: 'rows',
  start: { kind: 'unboundedPreceding' },
  end: { kind: 'unboundedFollowing' },
};

export function windowSpec<P extends Phase = Lowered>(
  partitionBy: readonly Expression<P>[],
  orderBy: readonly SortKey<P>[] = [],
  frame = (orderBy.length === 0 ? WHOLE_PARTITION : DEFAULT_FRAME) as Frame<P>,
): WindowSpec<P> {
  return { partitionBy, orderBy, frame, span: NO_SPAN };
}

/** A new column that holds the expression's values. */
export function columnFor(name: string, expression: Expression<Phase>): Column {
  const { type } = expression;
  const undeclared = type.kind === 'unknown' ? undeclaredColumns(expression) : undefined;
  return newColumn(name, type, mayBeNull(expression), undeclared);
}

export function item<P extends Phase = Lowered>(
  name: string,
  expression: Expression<P>,
): ExpressionItem<P> {
  const keepsName = expression.kind === 'column' && expression.column.name === name;
  const naming = keepsName ? 'implied' : 'alias';
  const column = columnFor(name, expression);
  return {
    kind: 'expression',
    expression,
    column,
    naming,
    origin: 'transom',
    span: expression.span,
  };
}

/** One of a star's columns as an item of its own, which is there whenever the column was. */
export function itemOfStar<P extends Phase = Lowered>(
  { span, guard: ofStar }: StarItem,
  column: Column,
  value: Expression<P> = reference(column),
): ExpressionItem<P> {
  const plain = { ...item(column.name, value), origin: 'author', span } as const;
  const guard = ofStar ?? column.guard;
  return guard === undefined ? plain : { ...plain, guard, column: { ...plain.column, guard } };
}

export function star(columns: readonly Column[]): StarItem {
  return { kind: 'star', columns, except: [], span: NO_SPAN };
}

export function select<P extends Phase = Lowered>(
  items: readonly SelectItem<P>[],
  from?: Relation<P>,
  where?: Expression<P>,
): Select<P> {
  return makeTarget.select({
    ctes: [],
    distinct: false,
    items,
    from,
    where,
    orderBy: [],
    span: NO_SPAN,
  }) as Select<P>;
}

export function derived<P extends Phase = Lowered>(query: Query<P>, alias?: string): Derived<P> {
  const columns = outputColumns(query).map((column) => copyColumn(column));
  return makeTarget.derived({ query, alias, columns, span: query.span }) as Derived<P>;
}

/** A table with a row for each element of an array. */
export function unnest(
  collection: Expression<Phase>,
  column: Column,
  alias?: string,
): Unnest<Phase> {
  return makeTarget.unnest({ collection, alias, columns: [column], span: NO_SPAN });
}

export function exists(query: Query<Phase>): Expression<Phase> {
  return makeTarget.subquery({ test: 'exists', operands: [], query, type: BOOLEAN, span: NO_SPAN });
}
