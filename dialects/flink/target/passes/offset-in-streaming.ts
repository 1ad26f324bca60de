import { streamingObstacles } from '../../../../src/ir/streaming/index.js';
import { queryOf } from '../../../../src/ir/traverse.js';
import type { Pass } from '../../../../src/target/pass.js';

export const offsetInStreaming: Pass = {
  name: 'offset-in-streaming',
  summary: 'Only notes that in streaming mode Flink can lose a time window that has an offset.',
  phase: 'review',
  occursIn: { timeWindow: ({ shape }) => shape.kind !== 'session' && shape.offset !== 0n },
  apply(statement, context) {
    const query = queryOf(statement);
    if (query === undefined || streamingObstacles(query).length > 0) return;
    context.note(
      statement.span,
      'offset-in-streaming',
      'In streaming mode, Flink 2.1 can lose a window that has an offset.',
      'Batch mode gives every window.',
    );
  },
};
