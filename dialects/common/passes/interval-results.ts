import { outputColumns } from '../../../src/ir/outputs.js';
import type { Query } from '../../../src/ir/target-tree.js';
import { queryOf } from '../../../src/ir/traverse.js';
import type { Pass } from '../../../src/target/pass.js';

function givesInterval(query: Query | undefined): boolean {
  return query !== undefined && outputColumns(query).some(({ type }) => type.kind === 'interval');
}

export const intervalResults: Pass = {
  name: 'interval-results',
  summary:
    'Only refuses a result column that is an interval, which would come out as a bare number.',
  phase: 'review',
  occursIn: { select: givesInterval, setOperation: givesInterval },
  apply(statement, context) {
    if (!givesInterval(queryOf(statement))) return;
    const help = 'Count its units instead, with timestampdiff.';
    context.refuse(statement.span, 'an interval as a result', help);
  },
};
