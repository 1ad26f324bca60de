import type { Profile } from '../../../src/target/profile.js';

export const profile: Profile = {
  textQuotes: "'",
  backslashEscapes: true,
  dollarQuotes: true,
  implicitRecursion: true,
  instantType: 'TIMESTAMP_TZ',
};
