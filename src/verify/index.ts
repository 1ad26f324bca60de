import { TARGETS } from '../../dialects/index.js';
import {
  asMap,
  findDialect,
  OptionError,
  type ByName,
  type SourceOptions,
} from '../document/read-source.js';
import { byColumn, type InputTable } from '../run/index.js';
import { TableError, type CellOptions } from '../tables/raw-table.js';
import type { Engine } from './engines/engine.js';
import { openEngine } from './engines/index.js';
import type { Verification } from './findings.js';
import { settle, type RunSettings } from './plan.js';
import { verifyScript, type VerifyProgress } from './script.js';

export { EngineUnavailable, type Engine } from './engines/engine.js';
export type { Counterexample, Finding, Verification, VerifyStatus } from './findings.js';
export { openEngine, type VerifyProgress };

export interface VerifyOptions extends SourceOptions, CellOptions, RunSettings {
  /** The dialect of the translation, such as `duckdb` or `postgres`. */
  readonly to: string;
  /** A translation to check in place of transom's own. Only its queries are run. */
  readonly against?: string;
  /** Your own rows. Tables that are not given are generated. */
  readonly tables?: ByName<InputTable>;
  /**
   * The URL of a PostgreSQL, MySQL or Trino server, or an engine from `openEngine`, which is left
   * open. By default, the target's embedded engine.
   */
  readonly engine?: string | Engine;
  /** Runs nothing, and gives each finding a `check` for you to run on the target. */
  readonly emitCheck?: boolean;
  /** As for `translate`. The copies of the tables then have the engine's default collation. */
  readonly collation?: boolean;
  /** As for `translate`: the new names that a translation may have for tables. */
  readonly renames?: ByName<string>;
  /** Stops the run before its next query. A server's scratch space is still removed. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: VerifyProgress) => void;
}

/**
 * Runs each query of a script in the reference interpreter, runs its translation on a real engine
 * over the same rows, and compares the results. Faults in the SQL come back as findings. It rejects
 * where an option is wrong, and with `EngineUnavailable` where the engine cannot be had.
 */
export async function verify(text: string, options: VerifyOptions): Promise<Verification> {
  const target = findDialect(TARGETS, options.to);
  const { engine, emitCheck } = options;
  if (typeof engine === 'object' && engine.dialect !== target.name) {
    throw new OptionError(`the engine runs ${engine.dialect}, but the target is ${target.name}`);
  }
  const tables = [...asMap(options.tables)].map(([name, table]) => byColumn(name, table));
  let opened: Engine | undefined;
  const open = async (): Promise<Engine> =>
    typeof engine === 'object' ? engine : (opened = await openEngine(target.name, engine));
  try {
    const plan = { ...options, ...settle(options), target, tables };
    return await verifyScript(text, { ...plan, openEngine: emitCheck ? undefined : open });
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    throw new OptionError(`table ${error.table.name}: ${error.message}`, { cause: error });
  } finally {
    await opened?.close();
  }
}
