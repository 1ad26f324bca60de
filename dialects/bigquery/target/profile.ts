import { BIGINT, decimalType } from '#ir/types';
import type { PrintedSchemas, Profile } from '#target';
import { synonyms } from './synonyms.js';

export const profile: Profile = {
  synonyms,
  textQuotes: `'"`,
  backslashEscapes: true,
  escapeSwitch: 'r',
  hashComments: true,
  paths: true,
  instantType: 'TIMESTAMP',
};

export const schemas: PrintedSchemas = {
  grammar: 'bigquery',
  timestampIsZoned: true,
  types: { int: BIGINT, integer: BIGINT, numeric: decimalType(38, 9) },
};
