// The command has its process to itself, so unlike the library it may set V8's flags.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** A shorter run ends before V8 has optimised much. */
const MANY_FILES = 200;

/**
 * Over a folder, V8's own threads spend a quarter of all CPU time, mostly on optimising. Less
 * inlining saves more of that than it costs in slower code.
 */
export function tuneForFiles(count: number): void {
  if (count >= MANY_FILES) inlineLess();
}

/** For a run that keeps a great deal of code busy, as `verify` does even for one file. */
export function inlineLess(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
}

/** Several times as fast as the library's way, which needs no flag. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  // Otherwise a dead buffer, such as a table file's bytes, still counts as in use afterwards.
  setFlagsFromString('--no-concurrent-array-buffer-sweeping');
  runInNewContext('globalThis.gc?.()');
}
