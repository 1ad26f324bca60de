import type { Profile } from '#target';

export const profile: Profile = {
  textQuotes: `'"`,
  backslashEscapes: true,
  escapeSwitch: 'r',
  nestedComments: true,
};
