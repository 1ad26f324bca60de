// What a statement's own text settles about its values. A mutant that only such values could tell
// apart is the same statement, and is left out.
import { conjuncts } from '#ir/build';
import { SCALAR_FUNCTIONS } from '#ir/catalogue/index';
import { hasGroupingSets, INNER_TYPES, isCatalogued, mayBeNull } from '#ir/inspect';
import { namedRelations, outputColumns, RANKS, relationColumns } from '#ir/inspect';
import type { Column, Expression, NamedRelation, Query, Select } from '#ir/source-tree';
import type { Statement } from '#ir/source-tree';
import { partsOf } from '#ir/statement-parts';
import { nodesOf } from '#ir/traverse';
import { constantValue } from '../data/evaluate.js';
import type { Site } from './sites.js';

/** Where a column's values come from: an expression, or another column, in a block. */
interface Origin {
  readonly block: Select;
  readonly value: Expression | Column;
}

export class Known {
  private readonly origins = new Map<Column, Origin>();
  private readonly relations = new Map<Column, NamedRelation>();
  private readonly required = new Map<Select, readonly Column[]>();

  constructor(
    statement: Statement,
    private readonly now: bigint,
  ) {
    const parts = partsOf(statement);
    const queries = parts.flatMap((part) => nodesOf(part, 'select', 'setOperation'));
    const ctes = [
      ...('ctes' in statement ? statement.ctes : []),
      ...queries.flatMap((it) => it.ctes),
    ];
    for (const relation of parts.flatMap((part) => nodesOf(part, 'table', 'cte', 'derived'))) {
      for (const column of relation.columns) this.relations.set(column, relation);
      if (relation.kind === 'derived') this.noteOrigins(relation.columns, relation.query);
      const cte = relation.kind === 'cte' && ctes.find(({ id }) => id === relation.cteId);
      if (cte) this.noteOrigins(relation.columns, cte.query);
    }
  }

  constant(expression: Expression): ReturnType<typeof constantValue> {
    return expression.kind === 'literal' ? expression.value : constantValue(expression, this.now);
  }

  /** The other columns of the same table or subquery, from the next one on. */
  neighbours(column: Column): Column[] {
    const columns = this.relations.get(column)?.columns ?? [];
    const at = columns.indexOf(column);
    return [...columns.slice(at + 1), ...columns.slice(0, at)];
  }

  /** Whether NULL there could matter: it can occur, and no other condition turns the row away. */
  mayBeNull(expression: Expression, site: Site): boolean {
    if (!mayBeNull(expression)) return false;
    const operands = strictOperands(expression);
    if (operands !== undefined) return operands.some((it) => this.mayBeNull(it, site));
    if (expression.kind !== 'column') return true;
    const { column } = expression;
    if (site.alongside?.some((it) => requiredBy(it).includes(column))) return false;
    return !site.block || this.isNullable(column, site.block, site.node);
  }

  /** Whether the block's own conditions turn away every row in which all of these are NULL. */
  requiresAny(block: Select, columns: readonly Column[], butFor?: Expression): boolean {
    return filtersOf(block)
      .filter((it) => !conjuncts(butFor).includes(it))
      .some((it) => requiredBy(it).some((column) => columns.includes(column)));
  }

  /** The least value of a count or a rank. */
  least(value: Expression | Column, block?: Select): bigint | undefined {
    if (!('kind' in value)) {
      const origin = this.origins.get(value);
      return origin && this.least(origin.value, origin.block);
    }
    if (value.kind === 'column') return this.least(value.column);
    if (value.kind === 'cast') return this.least(value.operand, block);
    if (value.kind === 'call')
      return value.name === 'length' || value.name === 'abs' ? 0n : undefined;
    if (value.kind !== 'window' && value.kind !== 'aggregate') return undefined;
    if (RANKS.includes(value.name)) return 1n;
    if (value.name !== 'count' && value.name !== 'countIf') return undefined;
    const countsGroup = value.kind === 'aggregate' && value.args.length === 0 && !value.filter;
    return countsGroup && block?.groupBy?.length ? 1n : 0n;
  }

  /** `asking` is left out of the block's conditions, as it is the one in question. */
  private isNullable(column: Column, block: Select, asking?: Site['node']): boolean {
    if (!column.nullable) return false;
    if (hasGroupingSets(block.groupBy)) return true;
    const isFilter = filtersOf(block).some((it) => it === asking);
    if (isFilter) {
      if (this.requiresAny(block, [column], asking as Expression)) return false;
    } else if (this.requiredIn(block).includes(column)) return false;
    const origin = this.origins.get(column);
    if (origin === undefined || isPadded(column, block)) return true;
    const { value } = origin;
    if ('kind' in value) return this.mayBeNull(value, { node: value, block: origin.block });
    return this.isNullable(value, origin.block);
  }

  private requiredIn(block: Select): readonly Column[] {
    const columns = this.required.get(block) ?? filtersOf(block).flatMap(requiredBy);
    this.required.set(block, columns);
    return columns;
  }

  private noteOrigins(columns: readonly Column[], block: Query): void {
    if (block.kind !== 'select') return;
    outputColumns(block).forEach((output, at) => {
      const item = block.items.find((it) => it.kind !== 'star' && it.column === output);
      const value = item?.kind === 'expression' ? item.expression : output;
      if (columns[at]) this.origins.set(columns[at], { block, value });
    });
  }
}

/** The conditions that every row of the block has met. */
function filtersOf({ from, where }: Select): readonly Expression[] {
  const steps = from?.kind === 'join' ? from.steps : [];
  const lastPadding = steps.findLastIndex(({ type }) => type === 'right' || type === 'full');
  const inner = steps.filter(({ type }, at) => at > lastPadding && INNER_TYPES.includes(type));
  return [where, ...inner.map(({ on }) => on)].flatMap(conjuncts);
}

/** Whether an outer join of the block can fill the column with NULL. */
function isPadded(column: Column, { from }: Select): boolean {
  if (from?.kind !== 'join') return namedRelations(from).length > 1;
  return from.steps.some(
    ({ type, relation }) =>
      type === 'right' ||
      type === 'full' ||
      ((type === 'left' || relation.kind === 'join') && relationColumns(relation).includes(column)),
  );
}

/** Undefined unless the expression is NULL just where one of its operands is. */
function strictOperands(node: Expression): readonly Expression[] | undefined {
  if (node.kind === 'cast') return node.lenient ? undefined : [node.operand];
  if (node.kind !== 'call' || !isCatalogued(node.name) || node.lenient) return undefined;
  const isStrict = SCALAR_FUNCTIONS[node.name].nulls === 'strict';
  return isStrict || node.name === 'between' || node.name === 'in' ? node.args : undefined;
}

/** The columns whose NULL keeps the condition from being true. */
export function requiredBy(node: Expression): Column[] {
  if (node.kind === 'column') return [node.column];
  if (node.kind === 'subquery') return node.operands.flatMap(requiredBy);
  const [first] = node.kind === 'call' ? node.args : [];
  if (node.kind === 'call' && node.name === 'in') return first ? requiredBy(first) : [];
  const isNotNull = node.kind === 'call' && node.name === 'not' && first?.kind === 'call';
  const operands = isNotNull && first.name === 'isNull' ? first.args : strictOperands(node);
  return (operands ?? []).flatMap(requiredBy);
}
