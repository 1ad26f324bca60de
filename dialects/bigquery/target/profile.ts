import type { Profile } from '../../../src/target/profile.js';

export const profile: Profile = {
  textQuotes: `'"`,
  backslashEscapes: true,
  escapeSwitch: 'r',
  hashComments: true,
  paths: true,
  instantType: 'TIMESTAMP',
};
