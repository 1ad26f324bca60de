import { TARGETS } from '#dialects/index';
import { catalogOf, findDialect, OptionError, type WithCatalog } from '#document/read-source';
import type { ProjectFile } from '#library/types/project';
import { hostOf } from '#regions/index';
import type {
  PipelineVerification,
  Verification,
  VerifyOptions as LibraryOptions,
} from '#library/types/verify';
import { withInstants } from '#rewrite/zoned/target';
import { asOptionError, rawTables } from '#run/index';
import type { CellOptions } from '#tables/raw-table';
import type { Engine } from './engines/engine.js';
import { openEngine } from './engines/index.js';
import { verifyProject, type PipelineProgress } from './pipeline/index.js';
import { checkSettings, type Plan } from './plan.js';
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
export function verify(text: string, options: VerifyOptions): Promise<Verification> {
  return withPlan(options, (plan) => verifyScript(text, plan));
}

interface PipelineOptions extends Omit<VerifyOptions, 'against' | 'emitCheck'> {
  readonly against?: readonly ProjectFile[];
}

/** As `verify`, for files that are run one after another from the same seed tables. */
export function verifyPipeline(
  files: readonly ProjectFile[],
  { against, ...options }: PipelineOptions,
): Promise<PipelineVerification> {
  return withPlan({ ...options, emitCheck: false }, (plan, openEngine) => {
    const texts = new Map(files.map(({ path, text }) => [path.replaceAll('\\', '/'), text]));
    if (texts.size < files.length) throw new OptionError('two files have the same path');
    const stray = against?.find(({ path }) => files.every((file) => file.path !== path));
    if (stray) throw new OptionError(`against has "${stray.path}", which is none of the files`);
    const declared = catalogOf(plan);
    const sources = files.map(({ path, text }) => {
      const surroundings = { path, read: (other: string) => texts.get(other) };
      const translation = against && (against.find((it) => it.path === path)?.text ?? '');
      const own = { host: hostOf(path), schema: declared, surroundings, against: translation };
      return { path, text, plan: { ...plan, ...own } };
    });
    const onProgress = ({ stage, path, line, round }: PipelineProgress): void => {
      if (stage === 'running')
        plan.onProgress?.({ path, line, round, rounds: Math.max(plan.rounds, round + 1) });
    };
    return verifyProject({ sources, declared, plan, openEngine, onProgress });
  });
}

async function withPlan<Result>(
  options: VerifyOptions,
  work: (plan: Plan, open: () => Promise<Engine>) => Promise<Result>,
): Promise<Result> {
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
    return await work({ ...plan, openEngine: emitCheck ? undefined : open }, open);
  } catch (error) {
    throw asOptionError(error);
  } finally {
    await opened?.close();
  }
}
