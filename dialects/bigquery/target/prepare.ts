// Changes to whole queries, for the limits of BigQuery's FROM, GROUP BY and subqueries.
import { call, derived, integer, item, reference, select } from '../../../src/ir/build.js';
import { copyColumn, type Column } from '../../../src/ir/column.js';
import type { Expression, Subquery } from '../../../src/ir/expression.js';
import { groupingSets, hasGroupingSets } from '../../../src/ir/grouping.js';
import { exposedName, namedRelations, relationColumns } from '../../../src/ir/outputs.js';
import type { Derived, Query, Relation, Select } from '../../../src/ir/query.js';
import { transform, transformSelects, type Node } from '../../../src/ir/traverse.js';
import { arrayType, type SqlType } from '../../../src/ir/types.js';
import { NEEDS_QUALIFIER, replaceColumns } from '../../../src/rewrite/blocks/columns.js';
import { transformClauses, windowCallsIn } from '../../../src/rewrite/blocks/expressions.js';
import { rewriteClauses } from '../../../src/rewrite/blocks/helpers.js';
import type { RewriteContext } from '../../../src/target/context.js';
import { form } from '../../../src/target/native.js';
import { NO_SPAN } from '../../../src/text/span.js';
import { countInstead } from '../../common/aggregates.js';
import {
  checkCorrelation,
  isCorrelated,
  listedRows,
  withOneRow,
} from '../../common/warehouse/null-elements.js';
import { byFields, extremeStruct } from '../../common/warehouse/structs.js';
import { withTimeDifferences } from '../../common/warehouse/time.js';
import { distinctCountInstead } from '../../common/warehouse/windows.js';
import { inDefaultNullOrder, supportedCall, supportedWindow } from './passes/window-functions.js';

export function prepare(given: Query, context: RewriteContext): Query {
  checkCorrelation(given, context);
  const expanded = transformSelects(given, (block) =>
    rewriteClauses(transformClauses(block, asCount), context, (node, helpers) =>
      node.kind === 'window' ? supportedCall(node, helpers, context) : node,
    ),
  );
  return transform(expanded, (node) => prepareNode(node, context));
}

function asCount(node: Expression): Expression {
  const isSize = node.kind === 'call' && node.name === 'size';
  return (isSize ? (distinctCountInstead(node) ?? countInstead(node.args)) : undefined) ?? node;
}

function prepareNode(node: Node, context: RewriteContext): Node {
  switch (node.kind) {
    case 'select': {
      const sorted = { ...node, orderBy: byFields(node.orderBy) };
      return withClearNames(withFrom(withOneGrouping(sorted)), context);
    }
    case 'derived':
      return node.lateral ? withoutLateral(node) : node;
    case 'call':
      return withTimeDifferences(node);
    case 'window':
      return supportedWindow(node, context);
    case 'aggregate':
      return extremeStruct(node) ?? inDefaultNullOrder(node, context);
    case 'subquery':
      return node.operands.length > 1 ? comparingStructs(node) : withOneRow(node);
    default:
      return node;
  }
}

/** ROLLUP, CUBE or GROUPING SETS must be the whole of GROUP BY. */
function withOneGrouping(block: Select): Select {
  const { groupBy } = block;
  if (groupBy === undefined || groupBy.length < 2 || !hasGroupingSets(groupBy)) return block;
  return { ...block, groupBy: [{ kind: 'sets', lists: groupingSets(groupBy), span: NO_SPAN }] };
}

/** WHERE, aggregates and windows need a FROM. */
function withFrom(block: Select): Select {
  const { from, where, groupBy, distinct, orderBy } = block;
  const hasClauses = where ?? groupBy ?? (distinct || orderBy.length > 0);
  if (from !== undefined || !(hasClauses || windowCallsIn(block).length > 0)) return block;
  return { ...block, from: derived(select([item('one', integer(1))])) };
}

/** A name that a table has means its whole row, and the element of an UNNEST is such a name. */
function withClearNames(block: Select, context: RewriteContext): Select {
  const relations = namedRelations(block.from);
  const tables = relations.filter((it) => it.kind !== 'unnest' || it.spelled);
  const tableNames = new Set(tables.map((it) => exposedName(it)?.toLowerCase()));
  const all = relationColumns(block.from);
  const isShared = (column: Column): boolean =>
    tableNames.has(column.name.toLowerCase()) ||
    all.some((it) => it !== column && it.name.toLowerCase() === column.name.toLowerCase());
  const renamed = new Map(
    relations
      .flatMap((it) => (it.kind === 'unnest' && !it.spelled ? it.columns.filter(isShared) : []))
      .map((column) => [column, copyColumn(column, context.freshName(column.name))]),
  );
  const replacements = new Map([...renamed].map(([old, column]) => [old, reference(column)]));
  return transform(replaceColumns(block, replacements), (node) => {
    if (node.kind === 'unnest' && node.columns.some((it) => renamed.has(it))) {
      return { ...node, columns: node.columns.map((it) => renamed.get(it) ?? it) };
    }
    const isHidden = node.kind === 'column' && tableNames.has(node.column.name.toLowerCase());
    return isHidden ? { ...node, qualifier: node.qualifier ?? NEEDS_QUALIFIER } : node;
  });
}

function structOf(values: readonly Expression[], columns: readonly Column[]): Expression {
  const type: SqlType = {
    kind: 'struct',
    fields: columns.map(({ name, type }) => ({ name, type })),
  };
  return call('struct', values, type);
}

/** The query's rows, each as one struct. */
function asStructs(query: Query): Query {
  const from = derived(query);
  const row = structOf(
    from.columns.map((column) => reference(column)),
    from.columns,
  );
  return select([{ ...item('', row), naming: 'invented' }], from);
}

/** There is no LATERAL, but an array may read the row to its left, and UNNEST spreads a struct. */
function withoutLateral(relation: Derived): Relation {
  const { query, columns, alias, span } = relation;
  if (!isCorrelated(query)) return { ...relation, lateral: false };
  const rows = listedRows(query)?.map((row) => structOf(row, columns));
  const type = structOf([], columns).type;
  const array = rows
    ? call('array', rows, arrayType(type))
    : form`ARRAY${{ kind: 'subquery', test: 'scalar', operands: [], query: asStructs(query), type, span }}`;
  const collection = form`UNNEST(${array})`;
  return { kind: 'unnest', collection, columns, alias, span, spelled: { listsColumns: false } };
}

/** The subquery of IN has one column. */
function comparingStructs(subquery: Subquery): Subquery {
  const row = structOf(subquery.operands, derived(subquery.query).columns);
  return { ...subquery, operands: [row], query: asStructs(subquery.query) };
}
