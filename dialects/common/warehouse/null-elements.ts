// What the cloud warehouses ask of whole queries.
import { aggregate } from '../../../src/ir/build.js';
import type { Column } from '../../../src/ir/column.js';
import type { Expression, Subquery } from '../../../src/ir/expression.js';
import { isAmong, itemColumns, outputColumns, relationColumns } from '../../../src/ir/outputs.js';
import { mayBeNull } from '../../../src/ir/properties.js';
import type { Query } from '../../../src/ir/query.js';
import type { Statement } from '../../../src/ir/statement.js';
import { isQuery, queryOf, walk, type Node } from '../../../src/ir/traverse.js';
import { usedColumns } from '../../../src/rewrite/blocks/columns.js';
import { expressionItems, windowCallsIn } from '../../../src/rewrite/blocks/expressions.js';
import type { RewriteContext } from '../../../src/target/context.js';
import type { Site } from '../../../src/target/target.js';

/** Whether the query reads a column of a block around it. */
export function isCorrelated(query: Query): boolean {
  const own = new Set<Column>();
  walk(query, (node) => {
    const defined = [
      ...(node.kind === 'select' ? relationColumns(node.from) : []),
      ...(node.kind === 'select' ? node.items.flatMap(itemColumns) : []),
      ...(node.kind === 'setOperation' ? node.columns : []),
      ...(node.kind === 'lambda' ? node.parameters : []),
    ];
    defined.forEach((column) => own.add(column));
    return true;
  });
  return [...usedColumns(query)].some((column) => !isAmong(column, own));
}

/** The rows of a query that only lists them, as `stack` and `inline` do. */
export function listedRows(query: Query): readonly (readonly Expression[])[] | undefined {
  if (query.limit ?? query.offset) return undefined;
  if (query.kind === 'setOperation') {
    const lists = query.branches.map(listedRows);
    const isListed = query.operator === 'union' && query.all && !lists.includes(undefined);
    return isListed ? lists.flatMap((rows) => rows ?? []) : undefined;
  }
  const { from, items, where, groupBy, qualify, distinct } = query;
  if ((where ?? groupBy ?? qualify) || distinct || windowCallsIn(query).length > 0)
    return undefined;
  if (from === undefined) return [expressionItems(query).map(({ expression }) => expression)];
  const isBare = items.length === 1 && outputColumns(query).length === relationColumns(from).length;
  return from.kind === 'values' && isBare && items[0]?.kind === 'star' ? from.rows : undefined;
}

function readsTable(query: Query): boolean {
  let found = false;
  walk(query, (node) => !(found ||= node.kind === 'table' || node.kind === 'cte'));
  return found;
}

/** A correlated query must become a join, which cannot limit or rank the rows of each outer row. */
export function checkCorrelation(query: Query, context: RewriteContext): void {
  walk(query, (node) => {
    if (!isQuery(node)) return true;
    const ranks = node.kind === 'select' && windowCallsIn(node).length > 0;
    if ((ranks || (node.limit ?? node.offset)) && readsTable(node) && isCorrelated(node)) {
      context.refuse(
        node.span,
        `a correlated subquery with ${ranks ? 'a window function' : 'LIMIT'}`,
        'Join the table instead, and keep the rows that you want with row_number() and QUALIFY.',
      );
    }
    return true;
  });
}

/** A correlated scalar subquery must be seen to give one row. The source fails on more. */
export function withOneRow(subquery: Subquery): Subquery {
  const { query } = subquery;
  if (subquery.test !== 'scalar' || query.kind !== 'select' || query.groupBy) return subquery;
  const [only] = query.items;
  if (only?.kind !== 'expression' || !readsTable(query) || !isCorrelated(query)) return subquery;
  const expression = aggregate('first', [only.expression], only.expression.type);
  const items = [{ ...only, expression }];
  return { ...subquery, query: { ...query, items, distinct: false, groupBy: [], orderBy: [] } };
}

/** Intervals are numbers while the query runs, so none may come in or go out. */
export function refuseIntervals(statement: Statement, site: Site<Statement>): void {
  const query = queryOf(statement);
  if (query === undefined) return;
  const refuse = (what: string): never =>
    site.refuse(what, 'Count in one unit instead, for example with timestampdiff.');
  const isInterval = ({ type }: Column | Expression): boolean => type.kind === 'interval';
  const output = outputColumns(query).find(isInterval);
  if (output !== undefined) refuse(`the interval ${output.name} as a result`);
  const used = usedColumns(query);
  walk(query, (node: Node) => {
    const stored = node.kind === 'table' ? node.columns.filter(isInterval) : [];
    if (stored.some((column) => used.has(column))) refuse('a stored interval');
    if (node.kind === 'call' && ['datePart', 'verbatim'].includes(node.name)) {
      if (node.args.some(isInterval)) refuse('this function of an interval');
    }
    return true;
  });
}

const WITHOUT_NULLS: readonly string[] = [
  'collect',
  'sequence',
  'mapKeys',
  'regexSplit',
  'regexExtractAll',
];
const KEEP_ELEMENTS: readonly string[] = [
  'arraySort',
  'arrayDistinct',
  'arrayReverse',
  'arraySlice',
  'arrayFilter',
];

/** Whether an array that is not spelt yet can have a NULL element. */
export function mayHoldNull(source: Expression | undefined): boolean {
  if (source === undefined || !('args' in source) || source.kind === 'native') return true;
  const { name, args } = source;
  if (name === 'array') return args.some(mayBeNull);
  if (name === 'arrayTransform' && args[1]?.kind === 'lambda') return mayBeNull(args[1].body);
  if (name === 'arrayConcat') return args.some(mayHoldNull);
  return KEEP_ELEMENTS.includes(name) ? mayHoldNull(args[0]) : !WITHOUT_NULLS.includes(name);
}
