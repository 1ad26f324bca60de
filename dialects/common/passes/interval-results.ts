import { outputColumns } from '../../../src/ir/outputs.js';
import { queryOf } from '../../../src/ir/traverse.js';
import type { Pass } from '../../../src/target/pass.js';

export const intervalResults: Pass = {
  name: 'interval-results',
  summary:
    'Only refuses a result column that is an interval, which would come out as a bare number.',
  phase: 'review',
  apply(statement, context) {
    const query = queryOf(statement);
    if (!query || !outputColumns(query).some(({ type }) => type.kind === 'interval')) return;
    const help = 'Count its units instead, with timestampdiff.';
    context.refuse(statement.span, 'an interval as a result', help);
  },
};
