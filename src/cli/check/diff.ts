import type * as Diff from 'diff';
import libraries from '../libraries.cjs';
import { coloursFor, isTerminal, printable } from '../output/terminal.js';
import { portablePath } from './formats.js';

/** A patch that `git apply` takes, or nothing where the texts are the same. */
export function formatDiff(path: string, before: string, after: string): string | undefined {
  if (before === after) return undefined;
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = libraries.diff() as typeof Diff;
  const [from, to] = [`a/${portablePath(path)}`, `b/${portablePath(path)}`];
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  const patch = createTwoFilesPatch(from, to, before, after, undefined, undefined, options);
  return isTerminal(process.stdout) ? patch.replace(/[^\n]+/g, forTerminal) : patch;
}

function forTerminal(line: string): string {
  const { green, red, cyan } = coloursFor(process.stdout);
  const shown = line.replace(/\r$/, '').split('\t').map(printable).join('\t');
  if (line.startsWith('+')) return green(shown);
  if (line.startsWith('-')) return red(shown);
  return line.startsWith('@@') ? cyan(shown) : shown;
}
