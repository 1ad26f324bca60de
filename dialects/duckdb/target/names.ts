import { ASCII_NAME, nameQuoter, quoteWith, wordSet } from '#common/syntax';
import type { NameRules } from '#target';

export const names: NameRules = {
  quote: nameQuoter('DuckDB', quoteWith('"')),
  folding: 'none',
  plain: ASCII_NAME,
  reserved: wordSet(`
    all analyse analyze and anti any array as asc asof asymmetric at authorization binary both by
    case cast check collate collation column columns concurrently constraint create cross default
    deferrable desc describe distinct do else end except false fetch for foreign freeze from full
    generated glob grant group having ilike in initially inner intersect into is isnull join lambda
    lateral leading left like limit map natural not notnull null offset on only or order outer
    overlaps pivot pivot_longer pivot_wider placing positional primary qualify references returning
    right select semi show similar some struct summarize symmetric table tablesample then to
    trailing true try_cast union unique unpack unpivot using variadic verbose when where window with
  `),
};
