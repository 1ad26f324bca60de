import type { PrintedSchemas, Profile } from '#target';
import { synonyms } from './synonyms.js';

export const profile: Profile = {
  synonyms,
  textQuotes: "'",
  instantType: 'TIMESTAMP(3) WITH TIME ZONE',
  serverDriver: 'trino-http',
};

export const schemas: PrintedSchemas = {
  grammar: 'trino',
};
