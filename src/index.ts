// The library. library/types/ declares and documents all that is exported here.
import { heapHasRoomFor } from './library/heap.js';
import { watchMemory } from './interpret/memory.js';
import type { Verification, VerifyOptions } from './library/types/verify.js';

export * from './browser.js';

watchMemory(heapHasRoomFor);

export async function verify(sql: string, options: VerifyOptions): Promise<Verification> {
  const verifier = await import('./verify/index.js');
  return verifier.verify(sql, options);
}
