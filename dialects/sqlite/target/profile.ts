import type { Profile } from '#target/index';

export const profile: Profile = {
  textQuotes: "'",
  bracketNames: true,
  implicitRecursion: true,
  looseTypes: true,
  temporaryTables: true,
  embeddedEngine: 'sqlite-wasm',
};
