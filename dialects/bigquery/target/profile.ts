import type { Profile } from '#target/index';

export const profile: Profile = {
  textQuotes: `'"`,
  backslashEscapes: true,
  escapeSwitch: 'r',
  hashComments: true,
  paths: true,
  instantType: 'TIMESTAMP',
};
