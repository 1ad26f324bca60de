// The files that verify reads, and the translation that goes with each.
import { join } from 'node:path';
import { TARGETS } from '#dialects/index';
import { findDialect } from '#document/read-source';
import type { Catalog } from '#lower/catalog';
import { withInstants } from '#rewrite/zoned/target';
import type { Plan } from '#verify/plan';
import type { SettingsFinder } from '../config/settings.js';
import { Failure } from '../failure.js';
import { isOutputFolder } from '../files/destinations.js';
import { hostOf } from '../files/hosts.js';
import { realPath, statOf } from '../files/paths.js';
import { readSql, STDIN } from '../files/read.js';
import { surroundingsOf } from '../files/surroundings.js';
import { findSqlFiles, type Found, type FoundFile } from '../files/walk.js';
import { printWarning } from '../output/diagnostics.js';
import type { Catalogs } from '../schemas/gather.js';
import { isGeneratedByDbt } from '../schemas/dbt-projects.js';
import { withDialects } from './dialects.js';
import { inputPaths, noInput, planJobs, type Job } from './inputs.js';
import type { VerifyArguments } from './verify-options.js';

export interface VerifyJob extends Job {
  /** The path of its translation, where that is given. There may be no file at it. */
  readonly against?: string;
}

/** What all the files of a run have in common. */
export type SharedPlan = Omit<Plan, 'from' | 'target'>;

export async function planPairs(
  args: VerifyArguments,
  finder: SettingsFinder,
): Promise<{ jobs: VerifyJob[]; others?: string[]; callers?: string[] }> {
  const paths = inputPaths(args);
  const { files, others, callers, folders }: Pick<Found, 'files'> & Partial<Found> = paths
    ? findInputs(paths, args, finder)
    : { files: [{ path: STDIN, relativePath: 'stdin.sql' }] };
  const againstOf = pairing(args.against, files);
  const jobs = await planJobs(files, finder, paths === undefined);
  if (args.against !== undefined && folders?.length) {
    warnOfStrayTranslations(args.against, folders, files, finder);
  }
  return { jobs: jobs.map((job) => ({ ...job, against: againstOf(job) })), others, callers };
}

export function planOf(job: VerifyJob, shared: SharedPlan): Plan {
  const { path, settings, from, host, against } = job;
  return {
    ...settings,
    surroundings: surroundingsOf(path),
    ...shared,
    from,
    host,
    target: withInstants(findDialect(TARGETS, job.to), { ...settings, from }),
    againstHost: hostOf(against ?? path),
  };
}

/** A translation that is missing has no statements, and each that it lacks is reported. */
export function translationOf({ against, settings }: VerifyJob): string | undefined {
  return against && (statOf(against) ? readSql(against, settings.encoding) : '');
}

/** Its catalog leads to the dbt project that it lies in, if there is one. */
export function projectOfTranslation(
  job: VerifyJob,
  catalogFor: Catalogs['catalogFor'],
): Catalog | undefined {
  // Its SQL is the target's, and so says nothing of the source's types.
  return job.against === undefined
    ? undefined
    : catalogFor({ ...job, path: job.against, read: () => '' });
}

function findInputs(paths: string[], args: VerifyArguments, finder: SettingsFinder): Found {
  const others = [args.against, args.save, args['emit-check']].flatMap((path) =>
    path === undefined || paths.map(realPath).includes(realPath(path)) ? [] : realPath(path),
  );
  const found = findSqlFiles(
    paths,
    (path, isFolder) =>
      others.includes(realPath(path)) ||
      (isFolder && (isOutputFolder(path) || isGeneratedByDbt(path))) ||
      finder.isIgnored(path, isFolder),
    { countsOthers: true },
  );
  if (found.failures[0] !== undefined) throw found.failures[0];
  if (found.files.length > 0) return withDialects(found, finder, { needsTarget: true });
  throw noInput(paths, found);
}

/** A file that only the translation has may do anything to the tables, and is never run. */
function warnOfStrayTranslations(
  against: string,
  folders: readonly string[],
  files: readonly FoundFile[],
  finder: SettingsFinder,
): void {
  if (!statOf(against)?.isDirectory()) return;
  const paired = new Set(files.map(({ relativePath }) => relativePath));
  const { files: translations } = findSqlFiles(
    [against],
    (path, isFolder) => (isFolder && isGeneratedByDbt(path)) || finder.isIgnored(path, isFolder),
  );
  for (const { path, relativePath } of translations) {
    if (paired.has(relativePath) || folders.some((it) => statOf(join(it, relativePath)))) continue;
    const message = 'No source has this path, so it was not run.';
    printWarning(new Failure('no-source', message, 'Folders pair up by relative path.', { path }));
  }
}

function pairing(
  against: string | undefined,
  files: readonly FoundFile[],
): (file: FoundFile) => string | undefined {
  if (against === undefined) return () => undefined;
  const found = statOf(against);
  if (found === undefined) {
    const message = 'Cannot read it: there is no such file or folder.';
    throw new Failure('unreadable-file', message, 'Check the path.', { path: against });
  }
  if (found.isDirectory()) return ({ relativePath }) => join(against, relativePath);
  if (files.length === 1) return () => against;
  const help = 'Give a folder, whose files pair up with the sources by their relative paths.';
  const message = `--against names one file, and there are ${files.length} sources.`;
  throw new Failure('usage', message, help);
}
