import { BIGINT, decimalType } from '#ir/types';
import type { PrintedSchemas, Profile } from '#target';

export const profile: Profile = {
  textQuotes: `'"`,
  backslashEscapes: true,
  escapeSwitch: 'r',
  hashComments: true,
  paths: true,
  instantType: 'TIMESTAMP',
};

export const schemas: PrintedSchemas = {
  grammar: 'bigquery',
  types: { int: BIGINT, integer: BIGINT, numeric: decimalType(38, 9) },
};
