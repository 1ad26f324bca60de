import type { Profile } from '#target/index';

export const profile: Profile = {
  textQuotes: `'"`,
  backslashEscapes: true,
  hashComments: true,
  spacedDashComments: true,
  forbiddenFunctions: /^(load_file|get_lock|sys_exec|sys_eval)$/,
  serverDriver: 'mysql2',
};
