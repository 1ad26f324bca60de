// The library. library/types/ declares and documents all that is exported here.
import { heapHasRoomFor } from './library/heap.js';
import { watchMemory } from './interpret/memory.js';
import type * as api from './library/types/verify.js';

export * from './browser.js';

watchMemory(heapHasRoomFor);

export async function verify(sql: string, options: api.VerifyOptions): Promise<api.Verification> {
  const verifier = await import('./verify/index.js');
  return verifier.verify(sql, options);
}

export const verifyPipeline: typeof api.verifyPipeline = async (files, options) => {
  const verifier = await import('./verify/index.js');
  return verifier.verifyPipeline(files, options);
};
