import type { Profile } from '../../../src/target/profile.js';

export const profile: Profile = {
  textQuotes: `'"`,
  backslashEscapes: true,
  escapeSwitch: 'r',
  nestedComments: true,
};
