import { noteBatchMode } from '../../../../src/rewrite/finish/batch-mode.js';
import type { Pass } from '../../../../src/target/pass.js';

export const needsBatchMode: Pass = {
  name: 'needs-batch-mode',
  summary: 'Only adds a note, where a statement cannot run over input that never ends.',
  phase: 'review',
  apply(statement, context) {
    const site = context.site(statement, statement.span);
    noteBatchMode(statement, site, "SET 'execution.runtime-mode' = 'batch'");
  },
};
