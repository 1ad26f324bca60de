// What BigQuery cannot return, store or declare.
import type { Expression } from '../../../src/ir/expression.js';
import { outputColumns } from '../../../src/ir/outputs.js';
import { mayBeNull } from '../../../src/ir/properties.js';
import type { ExpressionItem, Query } from '../../../src/ir/query.js';
import type { Statement } from '../../../src/ir/statement.js';
import { queryOf } from '../../../src/ir/traverse.js';
import { expressionItems } from '../../../src/rewrite/blocks/expressions.js';
import { form } from '../../../src/target/native.js';
import type { Site } from '../../../src/target/target.js';
import { mayHoldNull, refuseIntervals } from '../../common/warehouse/null-elements.js';

const NOT_IN_COLUMN_NAMES = /[!"$()*,./;?@[\\\]^`{}~]/;

function resultItems(query: Query): ExpressionItem[] {
  return query.kind === 'select' ? expressionItems(query) : query.branches.flatMap(resultItems);
}

/** Whether the query itself puts a NULL into the array. A stored array has none. */
function addsNull(array: Expression): boolean {
  if (!('args' in array) || array.kind === 'native' || !mayHoldNull(array)) return false;
  const [first, second] = array.args;
  if (array.name === 'array') return true;
  if (array.name === 'collectWithNulls') return first === undefined || mayBeNull(first);
  if (array.name === 'arrayTransform' && second?.kind === 'lambda' && second.body.kind === 'case') {
    return mayBeNull(second.body);
  }
  return array.args.some((it) => it.type.kind === 'array' && addsNull(it));
}

function columnNames(statement: Statement, query: Query | undefined): string[] {
  if (query === undefined) {
    return statement.kind === 'createTable' ? statement.columns.map(({ name }) => name) : [];
  }
  if (statement.kind === 'insert') return [];
  const unnamed = resultItems(query).filter(({ naming }) => naming === 'invented');
  const names = outputColumns(query).flatMap((it) => (it.wildcard ? [] : [it.name]));
  if (statement.kind !== 'query') return names;
  return names.filter((name) => !unnamed.some(({ column }) => column.name === name));
}

export function review(statement: Statement, site: Site<Statement>): void {
  refuseIntervals(statement, site);
  const query = queryOf(statement);
  const illegal = columnNames(statement, query).find((name) => NOT_IN_COLUMN_NAMES.test(name));
  if (illegal !== undefined) {
    site.refuse(
      `the column name ${illegal}`,
      'Give it an alias of letters, digits and underscores.',
    );
  }
  for (const { expression, column } of query === undefined ? [] : resultItems(query)) {
    if (expression.type.kind !== 'array' || !addsNull(expression)) continue;
    site.warn(
      'assumed-no-null-element',
      `Assumed that the array ${column.name} never holds NULL: BigQuery fails on returning or storing one.`,
      'Remove the NULL elements with filter(), or replace them with coalesce().',
    );
  }
}

/** DEFAULT comes before NOT NULL, and an array cannot be declared NOT NULL. */
export function withColumnOptions(statement: Statement): Statement {
  if (statement.kind !== 'createTable') return statement;
  const columns = statement.columns.map((column) => {
    if (column.nullable) return column;
    const isArray = column.type.kind === 'array' || column.type.kind === 'map';
    if (isArray) return { ...column, nullable: true };
    if (column.default === undefined) return column;
    return { ...column, nullable: true, default: form`${column.default} NOT NULL` };
  });
  return { ...statement, columns };
}
