import type { PrintedSchemas, Profile } from '#target';

export const profile: Profile = {
  textQuotes: "'",
  escapeSwitch: 'e',
  dollarQuotes: true,
  nestedComments: true,
  instantType: 'TIMESTAMPTZ',
  temporaryTables: true,
  embeddedEngine: 'duckdb-node',
};

export const schemas: PrintedSchemas = {
  grammar: 'postgresql',
  types: { float: { kind: 'float', bits: 32 } },
};
