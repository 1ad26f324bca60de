import { ASCII_NAME, quoteWith, wordSet } from '#common/syntax';
import type { NameRules } from '#target';

export const names: NameRules = {
  quote: quoteWith('`'),
  folding: 'none',
  plain: ASCII_NAME,
  reserved: wordSet(`
    all and anti as between by case cast cluster create cross current_date current_time
    current_timestamp current_user distinct distribute else except exists false fetch for from full
    group having in inner intersect interval into is join lateral left like limit minus natural not
    null on or order outer pivot qualify right select semi session_user sort table tablesample then
    true union unpivot using when where with
  `),
};
