import { filterArguments } from '#rewrite/clauses/filter';
import type { Pass } from '#target';
import { nodePass } from './forms.js';

/** `what` names a call whose FILTER cannot be moved, for the refusal. */
export const filterOverWindow = (what = 'FILTER on this window call'): Pass =>
  nodePass({
    name: 'filter-over-window',
    summary:
      'FILTER is for groups only. The sources reject it over a window too, but where transom writes one, it becomes a CASE around the argument.',
    feature: 'filter',
    occursIn: { window: ({ filter }) => filter !== undefined },
    change: (window, context) => {
      const filtered = filterArguments(window);
      return filtered === window ? context.refuse(window.span, what) : filtered;
    },
  });
