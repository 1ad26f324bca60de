import { textValue } from '#ir/inspect';
import { COMPARISONS } from '#rewrite/spell/number-types';
import type { Pass } from '#target';
import { nodesOfQuery } from './forms.js';

export const booleanWords: Pass = {
  name: 'boolean-words',
  summary:
    "Only warns where a value of unknown type is compared with 'true' or 'false': the engine holds a boolean as 1 or 0, which equals neither.",
  phase: 'review',
  apply(statement, context) {
    for (const { name, args } of nodesOfQuery(statement, 'call')) {
      const unknown = COMPARISONS.has(name) && args.find(({ type }) => type.kind === 'unknown');
      if (!unknown || !args.some((it) => /^(true|false)$/i.test(textValue(it) ?? ''))) continue;
      context.site(statement, statement.span).assumeType(unknown, 'text, and not a BOOLEAN');
    }
  },
};
