import type { PrintedSchemas, Profile } from '#target';
import { synonyms } from './synonyms.js';

export const profile: Profile = {
  synonyms,
  textQuotes: "'",
  escapeSwitch: 'e',
  dollarQuotes: true,
  nestedComments: true,
  instantType: 'TIMESTAMPTZ',
  temporaryTables: true,
  returning: true,
  embeddedEngine: 'duckdb-node',
};

export const schemas: PrintedSchemas = {
  grammar: 'postgresql',
  types: { float: { kind: 'float', bits: 32 } },
};
