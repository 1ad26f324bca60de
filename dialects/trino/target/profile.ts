import type { Profile } from '../../../src/target/profile.js';

export const profile: Profile = {
  textQuotes: "'",
  instantType: 'TIMESTAMP(3) WITH TIME ZONE',
  serverDriver: 'trino-client',
};
