// The note for a statement that a streaming target can run only over bounded input.
import { streamingObstacles, type Obstacle } from '../../ir/streaming/index.js';
import type { Statement } from '../../ir/target-tree.js';
import { queryOf } from '../../ir/traverse.js';
import type { Site } from '../../target/target.js';

/** `setting` is the statement that puts the target in batch mode. */
export function noteBatchMode(statement: Statement, site: Site<Statement>, setting: string): void {
  const note = (message: string, otherwise = ''): void =>
    site.note('needs-batch-mode', message, `Run ${setting} first${otherwise}.`);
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
}

function watermarkAdvice(obstacles: readonly Obstacle[]): string {
  const columns = [...new Set(obstacles.map(({ wantsWatermark }) => wantsWatermark))];
  return `give ${columns.join(' and ')} a watermark, in the table and in the schema that transom reads`;
}
