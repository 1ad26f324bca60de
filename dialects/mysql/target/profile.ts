import { BOOLEAN, DOUBLE } from '#ir/types';
import type { PrintedSchemas, Profile } from '#target';
import { synonyms } from './synonyms.js';

export const profile: Profile = {
  synonyms,
  textQuotes: `'"`,
  backslashEscapes: true,
  hashComments: true,
  spacedDashComments: true,
  deletesByAlias: true,
  keyPrefix: 191,
  forbiddenFunctions: /^(load_file|get_lock|sys_exec|sys_eval)$/,
  serverDriver: 'mysql2',
};

export const schemas: PrintedSchemas = {
  grammar: 'mysql',
  indexWords: ['key', 'index', 'fulltext', 'spatial'],
  types: { float: { kind: 'float', bits: 32 }, real: DOUBLE, 'tinyint(1)': BOOLEAN },
};
