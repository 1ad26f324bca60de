// Refuses work before it exhausts memory, because a JavaScript engine cannot recover afterwards.
// Whatever builds something large, or very many small things, announces it here first.
import { LimitFailure } from './failure.js';
import type { Value } from './value.js';

/** Roughly, a slot in a list together with the number that it may point to. */
export const CELL_BYTES = 16;

/** Asking the host is slow, so it is asked once for so many bytes. */
const BYTES_BETWEEN_CHECKS = 4 * 2 ** 20;

/** A browser does not tell how much is in use, so there only a single huge request is refused. */
let hasRoomFor = (bytes: number): boolean => bytes < 2 ** 31;
let uncheckedBytes = 0;

/** Lets the host say whether so many more bytes would fit. */
export function watchMemory(test: (bytes: number) => boolean): void {
  hasRoomFor = test;
}

/** An estimate will do: it decides only when the memory in use is looked at. */
export function reserve(bytes: number): void {
  uncheckedBytes += bytes;
  if (uncheckedBytes < BYTES_BETWEEN_CHECKS) return;
  uncheckedBytes = 0;
  if (hasRoomFor(bytes)) return;
  throw new LimitFailure(
    'out-of-memory',
    'This needs more memory than there is.',
    'Use fewer rows or columns, or allow more with NODE_OPTIONS=--max-old-space-size=MEGABYTES.',
  );
}

/** Passes on a value that is about to be stored. */
export function kept<T extends Value>(value: T): T {
  if (typeof value === 'string') reserve(CELL_BYTES + value.length);
  else if (typeof value === 'object' && value !== null) reserve(CELL_BYTES * (1 + value.length));
  else reserve(CELL_BYTES);
  return value;
}
