import { ASCII_NAME, nameQuoter, quoteWith, wordSet } from '#common/syntax';
import type { NameRules } from '#target';

export const names: NameRules = {
  quote: nameQuoter('SQLite', quoteWith('"'), /\0/),
  folding: 'none',
  plain: ASCII_NAME,
  reserved: wordSet(`
    add all alter and as autoincrement between case cast check collate commit constraint create
    cross current_date current_time current_timestamp default deferrable delete distinct drop else end
    escape except exists false filter foreign from full glob group groups having if in index
    indexed inner insert intersect into is isnull join left like limit match natural not nothing
    notnull null on or order outer over partition primary raise range recursive references regexp
    returning right rows select set table then to transaction true unbounded union unique update
    using values when where window with current
  `),
};
