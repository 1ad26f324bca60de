import type { PrintedSchemas, Profile } from '#target';

export const profile: Profile = {
  textQuotes: "'",
  instantType: 'TIMESTAMP(3) WITH TIME ZONE',
  serverDriver: 'trino-client',
};

export const schemas: PrintedSchemas = {
  grammar: 'trino',
};
