// Tells the interpreter how full Node's heap is. It changes nothing in the process that it runs in.
import { getHeapStatistics } from 'node:v8';

/** At most so much of V8's limit is for new objects alone. */
const YOUNG_GENERATION_BYTES = 192 * 2 ** 20;
/** A valid length for a buffer, and far more than any machine can give. */
const IMPOSSIBLE_BYTES = 2 ** 52;

/** Whether so many more bytes would leave the heap well short of its limit. */
export function heapHasRoomFor(bytes: number, collectGarbage = provokeCollection): boolean {
  if (shareInUse(bytes) < 0.75) return true;
  // Much of it may be garbage. The lower mark keeps a full heap from being swept again and again.
  collectGarbage();
  return shareInUse(bytes) < 0.65;
}

function shareInUse(extraBytes: number): number {
  const { used_heap_size, external_memory, heap_size_limit: limit } = getHeapStatistics();
  const usable = Math.max(limit - YOUNG_GENERATION_BYTES, limit / 2);
  return (used_heap_size + external_memory + extraBytes) / usable;
}

/** `gc()` needs a flag. But V8 also collects all garbage before it gives up on an allocation. */
function provokeCollection(): void {
  try {
    new ArrayBuffer(IMPOSSIBLE_BYTES);
  } catch {
    // The RangeError is expected, and no memory was taken.
  }
}
