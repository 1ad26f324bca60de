import { streamingObstacles, type Obstacle } from '../../../../src/ir/streaming/index.js';
import { queryOf } from '../../../../src/ir/traverse.js';
import type { Pass } from '../../../../src/target/pass.js';

export const needsBatchMode: Pass = {
  name: 'needs-batch-mode',
  summary: 'Only adds a note, where a statement cannot run over input that never ends.',
  phase: 'review',
  apply(statement, context) {
    const setting = "SET 'execution.runtime-mode' = 'batch'";
    const note = (message: string, otherwise = ''): void =>
      context.note(
        statement.span,
        'needs-batch-mode',
        message,
        `Run ${setting} first${otherwise}.`,
      );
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
