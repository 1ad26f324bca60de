// Gives a write the values that the target will not fill in, and takes away those that it must.
import { copy, derived, item, nullLiteral, reference, select, star } from '#ir/build';
import { isUncounted, newColumn, type Column } from '#ir/column';
import { isVolatile, outputColumns, soleRelation } from '#ir/inspect';
import { overRow, sameName } from '#ir/stored-row';
import type {
  Assignment,
  ColumnDefinition,
  Expression,
  Insert,
  Query,
  Select,
  Table,
} from '#ir/target-tree';
import { isNumeric } from '#ir/types';
import { NO_SPAN } from '#text';
import { usedColumns } from '../blocks/columns.js';
import type { StatementContext } from './context.js';

interface Cell {
  readonly name: string;
  readonly expression: Expression;
}

function valueIn(cells: readonly Cell[], name: string): Expression | undefined {
  return cells.find((cell) => sameName(cell.name, name))?.expression;
}

/** Whether the target's table can have the column's default. If not, each write gives the value. */
export function keepsDefault(
  column: ColumnDefinition,
  definition: readonly ColumnDefinition[],
  context: StatementContext,
): boolean {
  const { defaults = false, generatesInOrder } = context.rules.tables ?? {};
  const value = column.default;
  const isPlain =
    value?.kind === 'literal' && (isNumeric(value.type) || value.type.kind === 'boolean');
  if (!generatesInOrder || isPlain) return defaults;
  const earlier = definition.slice(0, Math.max(definition.indexOf(column), 0));
  const read = usedColumns(...earlier.map(({ generated }) => generated));
  return defaults && ![...read].some(({ name }) => sameName(name, column.name));
}

/** The cells of a new row, or with `old` those of a changed one, as the target must be given them. */
function completed<Given extends Cell>(
  given: readonly Given[],
  definition: readonly ColumnDefinition[],
  context: StatementContext,
  old?: (name: string) => Expression | undefined,
): (Given | Cell)[] {
  const generates = context.rules.tables?.generated;
  const isGenerated = (name: string): boolean =>
    definition.some((column) => column.generated && sameName(column.name, name));
  const cells: (Given | Cell)[] = given.filter(({ name }) => !(generates && isGenerated(name)));
  const omitted = definition.filter(({ name }) => valueIn(given, name) === undefined);
  for (const column of old ? [] : omitted) {
    if (column.default !== undefined && !keepsDefault(column, definition, context))
      cells.push({ name: column.name, expression: column.default });
  }
  for (const { name, generated } of generates ? [] : omitted) {
    if (generated === undefined) continue;
    let isAffected = old === undefined;
    const expression = overRow(generated, (input) => {
      const column = definition.find((each) => sameName(each.name, input));
      isAffected ||= valueIn(cells, input) !== undefined;
      return valueIn(cells, input) ?? old?.(input) ?? column?.default ?? nullLiteral(column?.type);
    });
    if (isVolatile(expression)) {
      const help = 'Write the rows to another table first.';
      context.refuse(`the generated column ${name} over a random value`, help);
    }
    if (isAffected) cells.push({ name, expression });
  }
  return cells;
}

export function completeAssignments(
  assignments: readonly Assignment[],
  action: 'insert' | 'update',
  { target, definition }: { target: Table; definition?: readonly ColumnDefinition[] },
  context: StatementContext,
): Assignment[] {
  const columnOf = (name: string): Column | undefined =>
    target.columns.find((column) => sameName(column.name, name));
  const old = (name: string): Expression | undefined => {
    const column = columnOf(name);
    return column && reference(column);
  };
  const given = assignments.map((each) => ({ ...each, name: each.column.name }));
  const cells = completed(given, definition ?? [], context, action === 'update' ? old : undefined);
  return cells.flatMap((cell) => {
    const column = 'column' in cell ? cell.column : columnOf(cell.name);
    return column === undefined ? [] : [{ span: NO_SPAN, ...cell, column }];
  });
}

/** Moves the values of the PARTITION clause into the query, unless it `staysPartitioned`. */
export function completeInsert(
  insert: Insert,
  staysPartitioned: boolean,
  context: StatementContext,
): Insert {
  const { definition, partition = [] } = insert;
  const fixed = partition.flatMap(({ name, expression }) =>
    expression ? { name, expression } : [],
  );
  const moved = staysPartitioned ? [] : fixed;
  const result = { ...insert, partition: staysPartitioned ? partition : undefined };
  const unfixed = definition?.map(({ name }) => name).filter((name) => !valueIn(fixed, name));
  const names = insert.byName ? undefined : (insert.columns ?? unfixed);
  if (names === undefined) return { ...result, query: withLastColumns(insert, moved, context) };

  const complete = (values: readonly Expression[]): Cell[] => {
    const cells = names.map((name, at) => ({ name, expression: values[at] ?? nullLiteral() }));
    const all = completed([...cells, ...fixed], definition ?? [], context);
    return all.filter(({ name }) => !staysPartitioned || !valueIn(fixed, name));
  };
  const columns = complete([]).map(({ name }) => name);
  if (columns.join() === names.join()) return result;
  if (!outputColumns(insert.query).some(isUncounted)) {
    return { ...result, columns, query: withValues(insert.query, complete) };
  }
  if (definition?.some(({ generated }) => generated)) {
    const what = 'an INSERT of an undeclared * into a table with generated columns';
    context.refuse(what, 'Name the columns, or declare the table that the query reads.');
  }
  const added = complete([]).slice(names.length);
  return { ...result, columns, query: withItems(insert.query, added, 0) };
}

/** Without a schema, the partition columns are taken to be the table's last, in their order. */
function withLastColumns(insert: Insert, cells: readonly Cell[], context: StatementContext): Query {
  if (cells.length === 0) return insert.query;
  if (insert.byName) return withItems(insert.query, cells, 0);
  const partition = insert.partition ?? [];
  const names = partition.map(({ name }) => name).join(', ');
  const help = 'Declare the table with CREATE TABLE, or list its columns in the INSERT.';
  const dynamic = partition.length - cells.length;
  const outputs = outputColumns(insert.query);
  if (outputs.slice(outputs.length - dynamic).some(isUncounted)) {
    context.refuse('this PARTITION clause without the columns of its table', help);
  }
  const message = `Assumed that the table's columns end with ${names}.`;
  context.warn('assumed-columns', message, help, insert.table.span);
  if (soleRelation(insert.query)?.kind !== 'values') return withItems(insert.query, cells, dynamic);
  return withValues(insert.query, (values) =>
    values
      .map((expression, index) => ({ name: outputs[index]?.name ?? '', expression }))
      .toSpliced(values.length - dynamic, 0, ...cells),
  );
}

/** Adds constants before the query's last few columns. */
function withItems(query: Query, cells: readonly Cell[], before: number): Query {
  const items = cells.map(({ name, expression }) => item(name, expression));
  const isPlain = (block: Select): boolean =>
    block.items.slice(block.items.length - before).every(({ kind }) => kind === 'expression');
  if (query.kind === 'select' && isPlain(query)) {
    return copy(query, { items: query.items.toSpliced(query.items.length - before, 0, ...items) });
  }
  const from = derived(copy(query, { ctes: [] }));
  const first = from.columns.slice(0, -before || undefined);
  const last = before ? from.columns.slice(-before) : [];
  const after = last.map((column) => item(column.name, reference(column)));
  return copy(select([star(first), ...items, ...after], from), { ctes: query.ctes });
}

/** The query with other columns, which `build` makes of its present ones. */
export function withValues(query: Query, build: (values: readonly Expression[]) => Cell[]): Query {
  const values = soleRelation(query);
  if (values?.kind === 'values' && !values.rows.flat().some(isVolatile)) {
    const rows = values.rows.map(build);
    const columns = (rows[0] ?? []).map(({ name, expression }) => newColumn(name, expression.type));
    const from = copy(values, { columns, rows: rows.map((row) => row.map((it) => it.expression)) });
    return copy(select([star(columns)], from), { span: query.span });
  }
  const own = query.kind === 'select' ? independentValues(query) : undefined;
  if (query.kind === 'select' && own !== undefined) {
    const items = build(own).map(({ name, expression }, index) => {
      const before = query.items[index];
      return before?.kind === 'expression' && before.expression === expression
        ? before
        : item(name, expression);
    });
    return copy(query, { items });
  }
  const from = derived(copy(query, { ctes: [] }));
  const cells = build(from.columns.map((column) => reference(column)));
  const items = cells.map(({ name, expression }) => item(name, expression));
  return copy(select(items, from), { ctes: query.ctes });
}

/** The block's values, where each can be repeated or left out without changing its rows. */
function independentValues(block: Select): Expression[] | undefined {
  const values = block.items.flatMap((each) =>
    each.kind === 'star' ? each.columns.map((column) => reference(column)) : [each.expression],
  );
  const read = usedColumns(...values, block.qualify, ...block.orderBy.map((it) => it.expression));
  const isRead = block.items.some((each) => each.kind === 'expression' && read.has(each.column));
  return block.distinct || isRead || values.some(isVolatile) ? undefined : values;
}
