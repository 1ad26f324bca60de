import { call } from '../../../../src/ir/build.js';
import { copy, makeTarget } from '../../../../src/ir/nodes.js';
import type { Derived, Relation } from '../../../../src/ir/target-tree.js';
import { arrayType } from '../../../../src/ir/types.js';
import { form, op } from '../../../../src/target/native.js';
import type { Pass } from '../../../../src/target/pass.js';
import { isCorrelated, listedRows } from '../../../common/passes/correlation.js';
import { eachNode } from '../../../common/passes/each-node.js';
import { scalarSubquery } from '../../../common/trees.js';
import { asStructs, structOf } from './row-subqueries.js';

function withoutLateral(relation: Derived): Relation {
  const { query, columns, alias, span } = relation;
  if (!isCorrelated(query)) return copy(relation, { lateral: false });
  const rows = listedRows(query)?.map((row) => structOf(row, columns));
  const type = structOf([], columns).type;
  const array = rows
    ? call('array', rows, arrayType(type))
    : op('ARRAY', scalarSubquery(asStructs(query), type, span));
  const collection = form`UNNEST(${array})`;
  const tableFunction = { listsColumns: false };
  return makeTarget.unnest({ collection, columns, alias, span, tableFunction });
}

export const lateralSubqueries: Pass = {
  name: 'lateral-subqueries',
  summary:
    'BigQuery has no LATERAL, but an array may read the row to its left. The subquery becomes an array of structs, which UNNEST spreads.',
  ...eachNode(['derived'], ({ lateral }) => lateral === true, withoutLateral),
};
