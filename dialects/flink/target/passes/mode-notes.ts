// Notes on the runtime mode that a statement needs.
import { nodesOfQuery } from '#common/passes/forms';
import { streamingObstacles, type Obstacle } from '#ir/streaming/index';
import { queryOf } from '#ir/traverse';
import type { Pass } from '#target';
import { onlyStreams, streamingFormOf } from './one-mode.js';

export const needsBatchMode: Pass = {
  name: 'needs-batch-mode',
  summary: 'Only adds a note, where a statement cannot run over input that never ends.',
  phase: 'review',
  apply(statement, context) {
    const note = (message: string, otherwise = ''): void => {
      const help = `Run SET 'execution.runtime-mode' = 'batch' first${otherwise}.`;
      context.note(statement.span, 'needs-batch-mode', message, help);
    };
    if (statement.kind === 'insert' && statement.overwrite) {
      return note('This needs batch mode. A stream can add rows to a table, but not replace them.');
    }
    // A view is planned only when it is read, but whatever reads it has the same need.
    const query = queryOf(statement);
    const obstacles = query === undefined ? [] : streamingObstacles(query);
    const [first] = obstacles;
    if (first === undefined) return;
    const lasting = obstacles.find(({ wantsWatermark }) => wantsWatermark === undefined);
    if (lasting !== undefined) return note(`This needs batch mode. ${lasting.message}`);
    const opening = obstacles.some(({ certain }) => certain) ? 'This needs' : 'This may need';
    note(`${opening} batch mode. ${first.message}`, `, or ${watermarkAdvice(obstacles)}`);
  },
};

function watermarkAdvice(obstacles: readonly Obstacle[]): string {
  const columns = [...new Set(obstacles.map(({ wantsWatermark }) => wantsWatermark))];
  return `give ${columns.join(' and ')} a watermark, in the table and in the schema that transom reads`;
}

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
