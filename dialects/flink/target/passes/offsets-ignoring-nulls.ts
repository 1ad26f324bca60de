import { windowPass } from '#common/passes/forms';
import { copy } from '#ir/build';
import { skipNulls } from '#rewrite/windows/ignore-nulls';

export const offsetsIgnoringNulls = windowPass({
  name: 'offsets-ignoring-nulls',
  summary: "Flink's LAG and LEAD have no IGNORE NULLS, so other window functions do that work.",
  feature: 'ignoreNulls',
  occursIn: {
    window: ({ name, ignoreNulls }) => (name === 'lag' || name === 'lead') && ignoreNulls === true,
  },
  change: (window, helpers) => copy(skipNulls(window, helpers), { span: window.span }),
});
