import type { Surroundings } from '#document/run-zones';
import { looseText } from './hosts.js';
import { isFile } from './paths.js';

/** Lets a notebook see those that it runs, also where they are not among the inputs. */
export function surroundingsOf(path: string): Surroundings {
  return { path, read: (other) => (isFile(other) ? looseText(other) : undefined) };
}
