import type { Profile } from '#target/index';

export const profile: Profile = {
  textQuotes: "'",
  escapeSwitch: 'e',
  dollarQuotes: true,
  nestedComments: true,
  instantType: 'TIMESTAMPTZ',
  temporaryTables: true,
  embeddedEngine: 'duckdb-node',
};
