// The library. Whatever is exported here must keep working in every later release.
import { heapHasRoomFor } from './cli/heap.js';
import { watchMemory } from './interpret/memory.js';
import type { Public } from './library/options.js';
import type { Verification, VerifyOptions as AllVerifyOptions } from './verify/index.js';

export * from './browser.js';
export type { Verification };

watchMemory(heapHasRoomFor);

export interface VerifyOptions extends Public<AllVerifyOptions, 'engine' | 'onStrayCell'> {
  /** The URL of a PostgreSQL, MySQL or Trino server. By default, the target's embedded engine. */
  readonly engine?: string;
}

/**
 * Runs each query of a script in the reference interpreter and its translation on a real engine,
 * over the same rows, and compares the results. Faults in the SQL come back as findings. It rejects
 * where an option is wrong or the engine cannot be had.
 */
export async function verify(sql: string, options: VerifyOptions): Promise<Verification> {
  const verifier = await import('./verify/index.js');
  return verifier.verify(sql, options);
}
