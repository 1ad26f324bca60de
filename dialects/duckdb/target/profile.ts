import type { Profile } from '../../../src/target/profile.js';

export const profile: Profile = {
  textQuotes: "'",
  escapeSwitch: 'e',
  dollarQuotes: true,
  nestedComments: true,
  instantType: 'TIMESTAMPTZ',
  temporaryTables: true,
  embeddedEngine: 'duckdb-node',
};
