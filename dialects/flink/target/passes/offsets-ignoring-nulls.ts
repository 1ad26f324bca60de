import { copy } from '../../../../src/ir/nodes.js';
import { skipNulls } from '../../../../src/rewrite/windows/ignore-nulls.js';
import type { Pass } from '../../../../src/target/pass.js';
import { eachWindowCall } from '../../../common/passes/each-node.js';

export const offsetsIgnoringNulls: Pass = {
  name: 'offsets-ignoring-nulls',
  summary:
    "Flink's LAG and LEAD cannot pass over NULL, so with IGNORE NULLS they are built from other " +
    'window functions.',
  feature: 'ignoreNulls',
  ...eachWindowCall(
    ({ name, ignoreNulls }) => (name === 'lag' || name === 'lead') && ignoreNulls === true,
    (window, helpers) => copy(skipNulls(window, helpers), { span: window.span }),
  ),
};
