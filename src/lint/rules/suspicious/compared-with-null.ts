import type * as syntax from '#syntax/tree/index';
import type { Problem, Rule } from '../../rule.js';
import type { Written } from '../../written.js';

const NULL_TESTS = new Map([
  ['=', 'IS NULL'],
  ['<>', 'IS NOT NULL'],
]);

export const comparedWithNull: Rule = {
  name: 'compared-with-null',
  group: 'suspicious',
  summary: 'A value is compared with NULL by =, <>, NOT IN or CASE.',
  reason: `Such a comparison is never true, whatever the value is. A filter with it keeps no row,
    and a branch with it is never taken.`,
  example: {
    from: 'databricks',
    bad: 'SELECT id FROM events WHERE usr <> NULL',
    good: 'SELECT id FROM events WHERE usr IS NOT NULL',
  },
  *find({ written }) {
    for (const comparison of written.all('comparison')) yield* inComparison(comparison, written);
    for (const { negated, values } of written.all('in-list')) {
      const value = negated ? values.find(isNull) : undefined;
      if (value === undefined) continue;
      const help = 'Take the NULL out of the list. NOT IN keeps no NULL value in any case.';
      yield { span: value.span, message: 'With this NULL, NOT IN is never true.', help };
    }
    for (const { operand, arms } of written.all('case')) {
      for (const { when } of operand === undefined ? [] : arms) {
        if (!isNull(when)) continue;
        const help = 'Write CASE WHEN value IS NULL.';
        yield { span: when.span, message: 'WHEN NULL matches no value, not even NULL.', help };
      }
    }
  },
};

function isNull({ kind }: syntax.Expression): boolean {
  return kind === 'null';
}

function* inComparison(comparison: syntax.Comparison, written: Written): Iterable<Problem> {
  const { operator, left, right, span } = comparison;
  const test = NULL_TESTS.get(operator);
  // Someone who compares two NULLs knows what comes of it.
  if (test === undefined || isNull(left) === isNull(right)) return;
  const value = isNull(left) ? right : left;
  const isEditable = value.kind === 'column' && !written.holdsComment(span);
  const text = `${written.textOf(value.span)} ${test}`;
  yield {
    span,
    message: 'A comparison with NULL is never true.',
    help: `Write ${test}.`,
    suggestion: isEditable ? { title: `Write ${test}`, edits: [{ span, text }] } : undefined,
  };
}
