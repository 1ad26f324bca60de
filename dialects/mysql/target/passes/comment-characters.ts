import type { Pass } from '#target';
import { NOT_STORED } from '../names.js';

export const commentCharacters: Pass = {
  name: 'comment-characters',
  summary:
    "Only warns of a table's or column's comment with a character that MySQL cannot store, such as an emoji.",
  phase: 'review',
  apply(statement, context) {
    if (statement.kind !== 'createTable') return;
    if (![statement, ...statement.columns].some(({ comment }) => NOT_STORED.test(comment ?? '')))
      return;
    context.warn(
      statement.span,
      'comment-changed',
      'MySQL cannot store an emoji, or another character past U+FFFF, or a NUL in a COMMENT.',
      'Take it out, or accept the changed comment.',
    );
  },
};
