import { textValue } from '../../../src/ir/properties.js';
import type { Call, Expression } from '../../../src/ir/target-tree.js';
import { nodesOf, queryOf } from '../../../src/ir/traverse.js';
import { COMPARISONS } from '../../../src/rewrite/spell/number-types.js';
import type { Pass } from '../../../src/target/pass.js';

/** The value of unknown type that the call compares with 'true' or 'false'. */
function comparedWithWord({ name, args }: Call): Expression | undefined {
  const unknown = COMPARISONS.has(name)
    ? args.find(({ type }) => type.kind === 'unknown')
    : undefined;
  return unknown && args.some((it) => /^(true|false)$/i.test(textValue(it) ?? ''))
    ? unknown
    : undefined;
}

export const booleanWords: Pass = {
  name: 'boolean-words',
  summary:
    "Only warns where a value of unknown type is compared with 'true' or 'false': the engine holds a boolean as 1 or 0, which equals neither.",
  phase: 'review',
  occursIn: { call: (node) => comparedWithWord(node) !== undefined },
  apply(statement, context) {
    const query = queryOf(statement);
    const site = context.site(statement, statement.span);
    for (const node of query ? nodesOf(query, 'call') : []) {
      const unknown = comparedWithWord(node);
      if (unknown) site.assumeType(unknown, 'text, and not a BOOLEAN');
    }
  },
};
