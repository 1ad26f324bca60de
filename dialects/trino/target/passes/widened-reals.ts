import { nodePass } from '#common/passes/forms';
import { copy } from '#ir/build';

export const widenedReals = nodePass({
  name: 'widened-reals',
  summary: 'Beside an exact number a REAL stays a REAL, so its cast to DOUBLE is written out.',
  occursIn: {
    cast: ({ implicit, operand, type }) =>
      implicit === true && operand.type.kind === 'float' && type.kind === 'float',
  },
  change: (cast) => copy(cast, { implicit: false }),
});
