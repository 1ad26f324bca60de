import { statSync } from 'node:fs';
import type { Surroundings } from '#document/run-zones';
import { looseText } from './hosts.js';

/** Lets a notebook see those that it runs, also where they are not among the inputs. */
export function surroundingsOf(path: string): Surroundings {
  return { path, read: (other) => (isFile(other) ? looseText(other) : undefined) };
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // What a `%run` names need not be a path that this machine can have.
    return false;
  }
}
