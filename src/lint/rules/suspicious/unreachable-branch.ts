import { ExpressionMap, isVolatile, sameExpression } from '#ir/inspect';
import type { CaseArm } from '#ir/source-tree';
import type { Rule } from '../../rule.js';
import { spanKey } from '../../spans.js';

export const unreachableBranch: Rule = {
  name: 'unreachable-branch',
  group: 'suspicious',
  summary: 'A CASE has the same WHEN twice, with different results.',
  reason: `The first WHEN that matches decides, so the later result is never given. The later
    condition is most often a copy that was meant to be changed.`,
  example: {
    from: 'databricks',
    bad: "SELECT CASE kind WHEN 'buy' THEN amount WHEN 'buy' THEN -amount END AS net FROM events",
    good: "SELECT CASE kind WHEN 'buy' THEN amount WHEN 'sell' THEN -amount END AS net FROM events",
  },
  *find(statement) {
    const { written, nodes } = statement;
    // The lowering makes CASEs of its own, and may hold a written one several times.
    const unseen = new Set(written.all('case').map(({ span }) => spanKey(span)));
    for (const node of nodes) {
      if (node.kind !== 'case' || !unseen.delete(spanKey(node.span))) continue;
      if (statement.holdsError(node.span)) continue;
      const earlier = new ExpressionMap<CaseArm>();
      for (const arm of node.arms) {
        const { when, then, guard } = arm;
        if (guard !== undefined || earlier.add(when, arm)) continue;
        if (isVolatile(when) || written.holdsTemplate(when.span)) continue;
        if (sameExpression(earlier.get(when)?.then ?? then, then)) continue;
        yield {
          span: when.span,
          message: 'An earlier WHEN is the same as this one, so this branch is never taken.',
          help: 'Correct one of the two conditions, or remove this branch.',
        };
      }
    }
  },
};
