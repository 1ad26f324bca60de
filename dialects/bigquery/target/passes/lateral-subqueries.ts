import { call } from '../../../../src/ir/build.js';
import { copy, makeTarget } from '../../../../src/ir/nodes.js';
import { arrayType } from '../../../../src/ir/types.js';
import { form, op } from '../../../../src/target/native.js';
import { isCorrelated, listedRows } from '../../../common/passes/correlation.js';
import { nodePass } from '../../../common/passes/forms.js';
import { scalarSubquery } from '../../../common/trees.js';
import { asStructs, structOf } from './row-subqueries.js';

export const lateralSubqueries = nodePass({
  name: 'lateral-subqueries',
  summary:
    'BigQuery has no LATERAL, but an array may read the row to its left. The subquery becomes an array of structs, which UNNEST spreads.',
  occursIn: { derived: ({ lateral }) => lateral === true },
  change(relation) {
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
  },
});
