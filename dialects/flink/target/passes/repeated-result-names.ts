import { outputColumns } from '#ir/inspect';
import type { Pass } from '#target';

export const repeatedResultNames: Pass = {
  name: 'repeated-result-names',
  summary: 'Refuses a result with two columns of one name, since Flink would rename one.',
  phase: 'review',
  apply(statement, context) {
    if (statement.kind !== 'query') return;
    const seen = new Set<string>();
    for (const { name, wildcard } of outputColumns(statement.query)) {
      if (wildcard) continue;
      if (seen.has(name)) {
        const help = 'Give one of them another name.';
        context.refuse(statement.span, `a result with two columns named ${name}`, help);
      }
      seen.add(name);
    }
  },
};
