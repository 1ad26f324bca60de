import { copy } from '../../../../src/ir/nodes.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';

export const widenedReals: Pass = {
  name: 'widened-reals',
  summary:
    "Beside a decimal or an integer, Trino's REAL stays a REAL, so its cast to DOUBLE is " +
    'written out.',
  ...eachNode(
    ['cast'],
    ({ implicit, operand, type }) =>
      implicit === true && operand.type.kind === 'float' && type.kind === 'float',
    (cast) => copy(cast, { implicit: false }),
  ),
};
