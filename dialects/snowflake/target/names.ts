import { ASCII_NAME, nameQuoter, quoteWith, wordSet } from '#common/syntax';
import type { NameRules } from '#target';

export const names: NameRules = {
  quote: nameQuoter('Snowflake', quoteWith('"'), /\0/),
  folding: 'upper',
  plain: ASCII_NAME,
  reserved: wordSet(`
    all alter and any as asof between by case cast check column connect constraint create cross
    current current_date current_time current_timestamp current_user delete distinct drop else
    except exists false following for from full grant group having ilike in increment inner insert
    intersect into is join lateral left like localtime localtimestamp match_condition minus natural
    not null of on or order qualify regexp revoke right rlike row rows sample select set some start
    table tablesample then to trigger true try_cast union unique update using values when whenever
    where window with end limit offset top
  `),
};
