import type { Profile } from '#target/index';

export const profile: Profile = {
  textQuotes: "'",
  instantType: 'TIMESTAMP(3) WITH TIME ZONE',
  serverDriver: 'trino-client',
};
