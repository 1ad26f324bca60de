import type { Pass } from '../../../../src/target/pass.js';
import { nodesOfQuery } from '../../../common/passes/forms.js';
import { onlyStreams, streamingFormOf } from './one-mode.js';

export const needsStreamingMode: Pass = {
  name: 'needs-streaming-mode',
  summary: 'Only adds a note, where the translation uses syntax that batch mode lacks.',
  phase: 'review',
  apply(statement, context) {
    const found = nodesOfQuery(statement, 'timeWindow', 'window').find(onlyStreams);
    if (found === undefined) return;
    context.note(
      statement.span,
      'needs-streaming-mode',
      `This needs streaming mode. Flink has ${streamingFormOf(found)} only there.`,
      'For a translation that runs in batch mode, leave the watermark out of the schema.',
    );
  },
};
