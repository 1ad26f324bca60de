import type { Profile } from '../../../src/target/profile.js';

export const profile: Profile = {
  textQuotes: "'",
  bracketNames: true,
  implicitRecursion: true,
  looseTypes: true,
  temporaryTables: true,
  embeddedEngine: 'sqlite-wasm',
};
