import { blockPass } from '#common/passes/forms';
import { withoutUsing } from '#rewrite/clauses/using';

export const usingAmongJoins = blockPass({
  name: 'using-among-joins',
  summary: 'A further join makes a USING column ambiguous in Flink, so there USING becomes ON.',
  occursIn: { join: ({ steps }) => steps.some(({ using }) => using !== undefined) },
  change: (select) =>
    withoutUsing(select, () => select.from?.kind === 'join' && select.from.steps.length > 1),
});
