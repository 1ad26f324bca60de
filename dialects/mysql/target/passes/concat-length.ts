import { withQuery } from '#common/passes/forms';
import { copy } from '#ir/build';
import type { Query, Statement } from '#ir/target-tree';
import { transformSelects } from '#ir/traverse';
import { aggregatesIn } from '#rewrite/blocks/expressions';
import type { Pass, RewriteContext } from '#target';

const UNLIMITED_CONCAT = '/*+ SET_VAR(group_concat_max_len = 4294967295) */';

/** One hint holds for the whole statement. */
function withoutConcatLimit(given: Query, statement: Statement, context: RewriteContext): Query {
  let isLifted = false;
  const query = transformSelects(given, (select) => {
    if (isLifted) return select;
    isLifted = aggregatesIn(select).some(({ spelling }) => spelling === 'group_concat');
    return isLifted ? copy(select, { hint: UNLIMITED_CONCAT }) : select;
  });
  if (!isLifted || statement.kind !== 'createView') return query;
  context.warn(
    statement.span,
    'assumed-concat-length',
    'Assumed that no array or joined text in this view is longer than group_concat_max_len.',
    'A view cannot raise that setting, so raise it for the server, or make a table instead.',
  );
  return given;
}

export const concatLength: Pass = {
  name: 'concat-length',
  summary:
    'GROUP_CONCAT cuts its result at 1,024 bytes, so a hint lifts that limit. A view cannot hold the hint, and gets a warning.',
  phase: 'finish',
  occursIn: { aggregate: ({ spelling }) => spelling === 'group_concat' },
  apply: (statement, context) =>
    withQuery(statement, (query) => withoutConcatLimit(query, statement, context)),
};
