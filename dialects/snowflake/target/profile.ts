import type { Profile } from '#target/index';

export const profile: Profile = {
  textQuotes: "'",
  backslashEscapes: true,
  dollarQuotes: true,
  implicitRecursion: true,
  instantType: 'TIMESTAMP_TZ',
};
