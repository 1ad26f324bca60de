import LIBRARIES from './libraries.cjs';

/** Loads a library at its first use, from code that cannot await. Most runs need few of them. */
export function requireLibrary(name: keyof typeof LIBRARIES): unknown {
  return LIBRARIES[name]();
}
