import { BIGINT, DOUBLE } from '#ir/types';
import type { PrintedSchemas, Profile } from '#target';
import { synonyms } from './synonyms.js';

export const profile: Profile = {
  synonyms,
  textQuotes: "'",
  bracketNames: true,
  implicitRecursion: true,
  looseTypes: true,
  temporaryTables: true,
  returning: true,
  embeddedEngine: 'sqlite-wasm',
};

export const schemas: PrintedSchemas = {
  grammar: 'sqlite',
  types: { int: BIGINT, integer: BIGINT, real: DOUBLE },
};
