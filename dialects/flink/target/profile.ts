import type { Profile } from '#target';

export const profile: Profile = {
  textQuotes: "'",
  slashComments: true,
  // CURRENT_TIMESTAMP is a TIMESTAMP_LTZ, for which a plain timestamp stands in under UTC.
  instantType: undefined,
  // A table needs a connector, even a temporary one.
  temporaryTables: false,
};
