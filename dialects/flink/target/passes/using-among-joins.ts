import { withoutUsing } from '../../../../src/rewrite/clauses/using.js';
import { eachBlock } from '../../../../src/rewrite/rewrite.js';
import type { Pass } from '../../../../src/target/pass.js';

export const usingAmongJoins: Pass = {
  name: 'using-among-joins',
  summary:
    'After a further join, Flink finds the name of a USING column ambiguous, so among several ' +
    'joins USING becomes ON.',
  phase: 'prepare',
  occursIn: { join: ({ steps }) => steps.some(({ using }) => using !== undefined) },
  apply: eachBlock((select) =>
    withoutUsing(select, () => select.from?.kind === 'join' && select.from.steps.length > 1),
  ),
};
