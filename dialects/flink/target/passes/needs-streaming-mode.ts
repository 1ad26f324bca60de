import { nodesOf, queryOf } from '../../../../src/ir/traverse.js';
import type { Pass } from '../../../../src/target/pass.js';
import { onlyStreams, streamingFormOf } from './one-mode.js';

export const needsStreamingMode: Pass = {
  name: 'needs-streaming-mode',
  summary: 'Only adds a note, where the translation uses syntax that batch mode lacks.',
  phase: 'review',
  occursIn: { timeWindow: onlyStreams, window: onlyStreams },
  apply(statement, context) {
    const query = queryOf(statement);
    const found = query && nodesOf(query, 'timeWindow', 'window').find(onlyStreams);
    if (found === undefined) return;
    context.note(
      statement.span,
      'needs-streaming-mode',
      `This needs streaming mode. Flink has ${streamingFormOf(found)} only there.`,
      'For a translation that runs in batch mode, leave the watermark out of the schema.',
    );
  },
};
