import { BIGINT, DOUBLE } from '#ir/types';
import type { PrintedSchemas, Profile } from '#target';

export const profile: Profile = {
  textQuotes: "'",
  backslashEscapes: true,
  dollarQuotes: true,
  implicitRecursion: true,
  instantType: 'TIMESTAMP_TZ',
};

export const schemas: PrintedSchemas = {
  grammar: 'snowflake',
  types: { int: BIGINT, integer: BIGINT, number: BIGINT, 'number(38,0)': BIGINT, real: DOUBLE },
};
