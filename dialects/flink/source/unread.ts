import type { UnreadForm } from '../../../src/syntax/grammar.js';

export const FLINK_UNREAD: readonly UnreadForm[] = [
  ['A model as an argument', /([(,]|=>) MODEL \^/],
  ['OVERLAPS', /\) (\^ OVERLAPS|OVERLAPS \^)/],
  ['A difference of times with units', /\) (YEAR|DAY|HOUR|MINUTE) \^ TO/],
  ['A string with a character set', / (N|_UTF8|_UTF16|_LATIN1) \^ '/],
  ['A RAW or STRUCTURED type', /RAW \( \^ '|STRUCTURED \^ </],
  ['ON CONFLICT', /\^ ON CONFLICT DO/],
  ['UPSERT', /^\^ UPSERT INTO/],
  ['START_MODE', /\^ START_MODE =/],
  ['A command of the SQL client', /^\^ (QUIT|EXIT|HELP|SOURCE)\b/],
  ['A Zeppelin paragraph', /^\^ % FLINK/],
  ['A dbt model that is not a query', /materialized\W+streaming_source.* \^/s],
];
