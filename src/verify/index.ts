import { TARGETS } from '#dialects/index';
import { findDialect, OptionError, type WithCatalog } from '#document/read-source';
import type { Verification, VerifyOptions as LibraryOptions } from '#library/types/verify';
import { withInstants } from '#rewrite/zoned/target';
import { asOptionError, rawTables } from '#run/index';
import type { CellOptions } from '#tables/raw-table';
import type { Engine } from './engines/engine.js';
import { openEngine } from './engines/index.js';
import { checkSettings } from './plan.js';
import { verifyScript } from './script.js';

export { EngineUnavailable, type Engine } from './engines/engine.js';
export { openEngine };

export interface VerifyOptions extends WithCatalog<Omit<LibraryOptions, 'engine'>>, CellOptions {
  /** A URL, or an engine from `openEngine`, which is left open. */
  readonly engine?: string | Engine;
}

/**
 * Runs each query of a script in the reference interpreter, runs its translation on a real engine
 * over the same rows, and compares the results. Faults in the SQL come back as findings. It rejects
 * where an option is wrong, and with `EngineUnavailable` where the engine cannot be had.
 */
export async function verify(text: string, options: VerifyOptions): Promise<Verification> {
  const target = withInstants(findDialect(TARGETS, options.to), options);
  const { engine, emitCheck } = options;
  if (typeof engine === 'object' && engine.dialect !== target.name) {
    throw new OptionError(`the engine runs ${engine.dialect}, but the target is ${target.name}`);
  }
  const tables = rawTables(options);
  let opened: Engine | undefined;
  const open = async (): Promise<Engine> =>
    typeof engine === 'object' ? engine : (opened = await openEngine(target.name, engine));
  try {
    const plan = { ...options, ...checkSettings(options), target, tables };
    return await verifyScript(text, { ...plan, openEngine: emitCheck ? undefined : open });
  } catch (error) {
    throw asOptionError(error);
  } finally {
    await opened?.close();
  }
}
