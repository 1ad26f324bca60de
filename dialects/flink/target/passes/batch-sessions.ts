import { allOf, conjuncts, copy, integer, nullLiteral, test } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Expression, Select, TimeWindow } from '#ir/target-tree';
import { transformSelects } from '#ir/traverse';
import { INT } from '#ir/types';
import { expandSession } from '#rewrite/time/sessions';
import type { PreparePass, RewriteContext } from '#target';
import { isPlainSession, withSessions } from './one-mode.js';

export const batchSessions: PreparePass = {
  name: 'session',
  summary: 'Finds the sessions with window functions.',
  feature: 'session',
  phase: 'prepare',
  occursIn: { timeWindow: isPlainSession },
  apply: (query, context) => withSessions(query, context, expanded),
};

function expanded(select: Select, window: TimeWindow, context: RewriteContext): Select {
  if (window.shape.kind !== 'session') return select;
  const plain = expandSession(select, window, window.shape, context);
  return transformSelects(plain, withPlainGapTest) as Select;
}

/** The planner can loop for ever on a filter that compares a CASE of times, so the gap is tested. */
function withPlainGapTest(select: Select): Select {
  const terms = conjuncts(select.where).map((term) => {
    const [end, time] = term.kind === 'call' && term.name === 'greater' ? term.args : [];
    const [start, gap] = end?.kind === 'call' && end.name === 'addInterval' ? end.args : [];
    if (gap?.kind !== 'case' || start !== time || time === undefined) return term;
    const lengths = [...gap.arms.map(({ then }) => then), gap.otherwise ?? nullLiteral()];
    if (lengths.some(({ kind }) => kind !== 'literal')) return term;
    const sign = (length?: Expression): Expression =>
      integer((exactValue(length) ?? 0n) > 0n ? 1 : 0);
    if (lengths.every((length) => (exactValue(length) ?? 0n) > 0n)) return undefined;
    const arms = gap.arms.map(({ when, then }) => ({ when, then: sign(then) }));
    const hasGap = copy(gap, { arms, otherwise: sign(gap.otherwise), type: INT });
    return test('equal', hasGap, integer(1));
  });
  return copy(select, { where: allOf(terms) });
}
