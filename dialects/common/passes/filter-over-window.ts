import { filterArguments } from '../../../src/rewrite/clauses/filter.js';
import type { Pass } from '../../../src/target/pass.js';
import { eachNode } from './each-node.js';

/** `what` names a call whose FILTER cannot be moved, for the refusal. */
export const filterOverWindow = (what = 'FILTER on this window call'): Pass => ({
  name: 'filter-over-window',
  summary:
    'FILTER is for groups only, so over a window it becomes a CASE around the argument. A call ' +
    'that would count the resulting NULLs is refused.',
  feature: 'filter',
  ...eachNode(
    ['window'],
    ({ filter }) => filter !== undefined,
    (window, context) => {
      const filtered = filterArguments(window);
      return filtered === window ? context.refuse(window.span, what) : filtered;
    },
  ),
});
