// `verify --pipeline`: all the files as one project.
import type { VerifyFinding } from '#library/types/verify';
import { verifyProject, type ProjectSource } from '#verify/pipeline/index';
import { EXIT, Failure } from '../failure.js';
import { looseText } from '../files/hosts.js';
import { withoutInterrupts } from '../interrupt.js';
import { formatPipeline, formatPipelineJson } from '../output/pipeline.js';
import { Progress } from '../output/progress.js';
import { printable } from '../output/terminal.js';
import { sumUnread } from '../output/unread.js';
import { gatherCatalogs } from '../schemas/gather.js';
import { inlineLess } from '../v8-flags.js';
import { cellOptionsOf, readTables } from './given-tables.js';
import { findSettings } from './inputs.js';
import { planOf, planPairs, projectOfTranslation, translationOf } from './verify-inputs.js';
import type { SharedPlan, VerifyJob } from './verify-inputs.js';
import type { VerifyArguments } from './verify-options.js';
import { checkedSettings, Engines, Saver, warnOfUnusedTables } from './verify.js';

export async function verifyPipelineFiles(args: VerifyArguments): Promise<void> {
  inlineLess();
  const { to, collation, instants, 'approximate-decimals': approximateDecimals } = args;
  if (args['emit-check'] !== undefined) {
    const message = '--pipeline runs the whole project on an engine, so it takes no --emit-check.';
    throw new Failure('usage', message, 'Leave one of them out.');
  }
  const settings = checkedSettings(args);
  const finder = findSettings(args, { to, collation, approximateDecimals, instants });
  const { jobs, others, callers = [] } = await planPairs(args, finder);
  const first = requireOneRoute(jobs);
  const progress = new Progress();
  const { catalogFor, schemaPaths, schemasFor } = gatherCatalogs(jobs, progress, {
    sharesDefinitions: false,
  });
  const tables = await readTables(args, args.encoding);
  const engines = new Engines(args.engine, progress);
  const shared = { ...settings, ...cellOptionsOf(args, tables), tables, signal: engines.signal };
  const sources = jobs.map((job) =>
    sourceOf(job, {
      ...shared,
      schema: catalogFor(job),
      againstSchema: projectOfTranslation(job, catalogFor),
    }),
  );

  const declared = schemasFor(first).child();
  for (const catalog of new Set(jobs.map(schemasFor))) {
    for (const table of catalog.ownDeclarations()) declared.declare(table);
  }

  const result = await engines.during(tables, () =>
    verifyProject({
      sources,
      callers: callers.map((path) => ({ path, text: looseText(path) ?? '' })),
      declared,
      plan: (sources[0] as ProjectSource).plan,
      openEngine: () => engines.open(first.to),
      onProgress: ({ stage, path, line, done, total }) => {
        if (stage === 'reading') progress.report('Reading', done, total);
        else
          progress.report('Running', done, total, `now ${printable(path)}:${line}`, 'statements');
      },
    }),
  );
  if (result === undefined) return;

  const inputs = jobs.flatMap(({ path, against }) => [path, against ?? []].flat());
  const saver = new Saver(args.save, [...inputs, ...schemaPaths]);
  const save = (): Map<VerifyFinding, string> =>
    new Map(
      jobs.flatMap((job) => [
        ...saver.save(
          job,
          result.findings.filter(({ path }) => path === job.path),
        ),
      ]),
    );
  const saved = args.engine ? save() : await withoutInterrupts(save);
  warnOfUnusedTables(tables, result.findings);
  const files = sources.map(({ path, text, plan }, index) => {
    return { path, text, against: plan.against, againstPath: jobs[index]?.against, saved };
  });
  const format = args.format === 'json' ? formatPipelineJson : formatPipeline;
  process.stdout.write(format(result, files, sumUnread([result], others)));
  if (!result.ok) process.exitCode ??= EXIT.refused;
}

function requireOneRoute(jobs: readonly VerifyJob[]): VerifyJob {
  const first = jobs[0] as VerifyJob;
  const other = jobs.find(({ from, to }) => from !== first.from || to !== first.to);
  if (other === undefined) return first;
  const message = `A pipeline has one source and one target, but this file goes from ${other.from} to ${other.to}, and ${first.path} from ${first.from} to ${first.to}.`;
  throw new Failure('usage', message, 'Give --from and --to, or verify them apart.', {
    path: other.path,
  });
}

function sourceOf(job: VerifyJob, shared: SharedPlan): ProjectSource {
  const plan = { ...planOf(job, shared), against: translationOf(job) };
  return { path: job.path, text: job.read(), plan };
}
