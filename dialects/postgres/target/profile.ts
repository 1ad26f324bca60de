import type { PrintedSchemas, Profile } from '#target';
import { synonyms } from './synonyms.js';

export const profile: Profile = {
  synonyms,
  textQuotes: "'",
  escapeSwitch: 'e',
  dollarQuotes: true,
  nestedComments: true,
  instantType: 'TIMESTAMPTZ',
  temporaryTables: true,
  returning: true,
  forbiddenFunctions:
    /^(pg_(?!typeof$|input_is_valid$)|lo_|dblink|set_config$|(next|set)val$|ts_(stat|rewrite)$|.*_to_xml)/,
  embeddedEngine: 'pglite',
  serverDriver: 'pg',
};

export const schemas: PrintedSchemas = {
  grammar: 'postgresql',
};
