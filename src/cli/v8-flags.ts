// The command has its process to itself, so unlike the library it may set V8's flags.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Several times as fast as the library's way, which needs no flag. */
export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('globalThis.gc?.()');
}
