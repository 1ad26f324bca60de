// Verifies a whole project: both sides run all of it from the same seed tables.
import { timestampText } from '#ir/calendar';
import type { PipelineVerification } from '#library/types/verify';
import type { Catalog } from '#lower/catalog';
import { countUnread } from '#regions/index';
import type { Engine } from '../engines/engine.js';
import type { Plan } from '../plan.js';
import { isPass } from '../statement-checker.js';
import { pipelineOf } from './pipeline.js';
import { Player } from './play.js';
import { prepareProject, type PreparedFile } from './read-project.js';
import { reportOf } from './report.js';
import type { ProjectSource } from './scripts.js';
import { PipelineSearch } from './search.js';

export type { ProjectSource };

export interface PipelineProgress {
  readonly stage: 'reading' | 'running';
  readonly path: string;
  /** Of the files while they are read, and then of the statements. */
  readonly done: number;
  readonly total: number;
  readonly line: number;
  readonly round: number;
}

export interface PipelineProject {
  /** They all have one dialect and one target. */
  readonly sources: readonly ProjectSource[];
  /** Notebooks with no SQL, whose calls tell the order of others. */
  readonly callers?: readonly Pick<ProjectSource, 'path' | 'text'>[];
  /** The tables that the user's schemas declare. */
  readonly declared: Catalog;
  /** What holds for the whole run. */
  readonly plan: Plan;
  readonly openEngine: () => Promise<Engine>;
  readonly onProgress?: (progress: PipelineProgress) => void;
}

export async function verifyProject(project: PipelineProject): Promise<PipelineVerification> {
  const { sources, callers = [], declared, onProgress } = project;
  const engine = await project.openEngine();
  const { files, assumptions, inferredSchema } = prepareProject(sources, declared, (path, done) =>
    onProgress?.({ stage: 'reading', path, done, total: sources.length, line: 1, round: 0 }),
  );
  const { now, timestamp } = files[0]?.plan ?? project.plan;
  const plan = { ...project.plan, now, timestamp };
  const pipeline = pipelineOf(files, callers, plan);
  const total = pipeline.units.length;
  const search = new PipelineSearch(pipeline, new Player(pipeline, engine), (unit, round) => {
    const { file, position: done, range } = unit;
    onProgress?.({ stage: 'running', path: file.path, done, total, line: range.line, round });
  });
  await search.run();
  const report = reportOf(files, pipeline, search);
  const { findings, diagnostics } = report;
  const isClean = diagnostics.every(({ severity }) => severity !== 'error');
  return {
    ok: isClean && findings.length > 0 && findings.every(({ status }) => isPass(status)),
    ...report,
    ...unreadIn(files),
    ...(assumptions.length > 0 && { assumptions }),
    inferredSchema,
    engine: engine.title,
    seed: plan.seed,
    now: timestampText(now),
  };
}

function unreadIn(files: readonly PreparedFile[]): Pick<PipelineVerification, 'unread'> {
  const counts = files.flatMap(({ document }) => countUnread(document.host).unread ?? []);
  const sum = (kind: 'dynamic' | 'other'): number =>
    counts.reduce((total, it) => total + it[kind], 0);
  return counts.length === 0 ? {} : { unread: { dynamic: sum('dynamic'), other: sum('other') } };
}
