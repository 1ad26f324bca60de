import { OptionError } from '#document/read-source';
import type { Level } from '#library/types/check';
import { check, fix, type CheckOptions } from '#lint/index';
import { rulesInForce } from '#lint/levels';
import type { Catalog } from '#lower/catalog';
import { Baseline } from '../check/baseline.js';
import { formatDiff } from '../check/diff.js';
import { formatGitHub, formatJson, formatText } from '../check/formats.js';
import { describeRun, type CheckedFile } from '../check/outcome.js';
import { formatSarif } from '../check/sarif.js';
import type { SettingsFinder } from '../config/settings.js';
import { EXIT, Failure, failureOf } from '../failure.js';
import { editable, type Editable } from '../files/editable.js';
import { hostOf, hostOfPiped } from '../files/hosts.js';
import { encodingOf, readSqlBytes, readStdinBytes, STDIN } from '../files/read.js';
import { surroundingsOf } from '../files/surroundings.js';
import { allowInterrupt, deferInterrupts } from '../interrupt.js';
import { printFailure, printNote } from '../output/diagnostics.js';
import { Progress } from '../output/progress.js';
import { sumUnread } from '../output/unread.js';
import { gatherCatalogs, type SourceFile } from '../schemas/gather.js';
import type { CheckArguments } from './check-options.js';
import { withDialects } from './dialects.js';
import { findInputs, findSettings, inputPaths, requireDialect } from './inputs.js';

interface Job extends SourceFile {
  readonly open: () => Editable;
}

const FAILING = {
  error: ['error'],
  warning: ['error', 'warning'],
  note: ['error', 'warning', 'note'],
  never: [] as string[],
};

export async function checkFiles(args: CheckArguments): Promise<void> {
  const paths = inputPaths(args);
  rejectMisuse(args, paths === undefined);
  const finder = findSettings(args, {
    rules: ruleLevels(args),
    batch: args.batch,
    portableTo: args.to,
    approximateDecimals: args['approximate-decimals'],
    instants: args.instants,
  });
  const baseline =
    args.baseline === undefined ? undefined : new Baseline(args.baseline, args['update-baseline']);
  const inputs = paths && findInputs(paths, finder, undefined, { takesWindows: true });
  const found = inputs && withDialects(inputs, finder, { needsTarget: false });
  const jobs = found
    ? found.files.map(({ path }) => planJob(path, finder))
    : [planJob(STDIN, finder, await readStdinBytes())];

  const progress = new Progress();
  const { catalogFor } = gatherCatalogs(jobs, progress);
  if (args.fix || baseline?.updating) deferInterrupts(() => progress.clear());
  const files: CheckedFile[] = [];
  const failures = [...(found?.failures ?? [])];
  const failing: readonly string[] = FAILING[args['fail-on']];
  for (const [index, job] of jobs.entries()) {
    progress.show('Checking', index, jobs.length);
    try {
      const { text, diff, ...result } = checkFile(job, catalogFor(job), args);
      const findings = baseline?.sift(job.path, result.findings) ?? result.findings;
      files.push({ ...result, findings, path: job.path });
      // A closed pipe may end the run at any file, with the status that it has by then.
      if (findings.some((it) => failing.includes(it.severity))) process.exitCode = EXIT.refused;
      if (args.format === 'text' && (diff || findings.length > 0)) {
        progress.clear();
        // With --diff, stdout is a patch and nothing else.
        const stream = args.diff ? process.stderr : process.stdout;
        stream.write(formatText(findings, job.path, text, stream));
        process.stdout.write(diff ?? '');
      }
    } catch (error) {
      failures.push(failureOf(error, job.path));
    }
    await allowInterrupt();
  }
  progress.clear();

  if (failures.length > 0) process.exitCode = EXIT.misuse;
  failures.forEach(printFailure);
  baseline?.finish();
  const unread = sumUnread(files, found?.others);
  if (args.format !== 'text') {
    const format = { json: formatJson, sarif: formatSarif, github: formatGitHub }[args.format];
    process.stdout.write(format(files, failures, unread));
  }
  if (args.fix || args.diff) noteOptInFixes(jobs, files);
  process.stderr.write(describeRun(files, baseline?.accepted ?? 0, unread));
}

function rejectMisuse(args: CheckArguments, fromStdin: boolean): void {
  if (args.fix && !args.diff && fromStdin) {
    throw new Failure('usage', '--fix cannot rewrite stdin.', 'Name a file, or give --diff.');
  }
  if (args.diff && args.format !== 'text') {
    const message = `--diff and --format ${args.format} would both print to stdout.`;
    throw new Failure('usage', message, 'Give one of them. JSON and SARIF hold the fixes too.');
  }
  if (args['update-baseline'] && args.baseline === undefined) {
    throw new Failure('usage', '--update-baseline has no file to write.', 'Give --baseline FILE.');
  }
}

function ruleLevels({ rule }: CheckArguments): ReadonlyMap<string, Level> {
  const levels = new Map(rule as [string, Level][] | undefined);
  try {
    rulesInForce(levels);
  } catch (error) {
    if (!(error instanceof OptionError)) throw error;
    throw new Failure('usage', error.message, '`transom rule` lists the rules and their groups.');
  }
  return levels;
}

function planJob(path: string, finder: SettingsFinder, piped?: Buffer): Job {
  const settings = finder.settingsFor(path);
  const host = piped === undefined ? hostOf(path) : hostOfPiped(piped.toString());
  function open(): Editable {
    const bytes = piped ?? readSqlBytes(path);
    return editable(path, bytes, encodingOf(host, bytes, settings.encoding));
  }
  const from = requireDialect(settings, 'from', path);
  return { path, settings, from, host, open, read: () => open().text };
}

function checkFile(
  { path, settings, from, host, open }: Job,
  schema: Catalog,
  args: CheckArguments,
): Omit<CheckedFile, 'path'> & { text: string; diff?: string } {
  const file = open();
  const { text } = file;
  // The `to` of the configuration is for translate, and asks for no findings.
  const options: CheckOptions = {
    ...settings,
    from,
    host,
    schema,
    to: settings.portableTo,
    surroundings: surroundingsOf(path),
  };
  if (args.diff) {
    const diff = formatDiff(path, file.mark + text, file.mark + fix(text, options).text);
    return { ...check(text, options), text, diff, fixed: 0 };
  }
  if (!args.fix) return { ...check(text, options), text, fixed: 0 };
  const result = fix(text, options);
  if (result.fixed > 0) file.save(result.text);
  return result;
}

/** Most fixes belong to rules that are off by default, which would otherwise be a puzzle. */
function noteOptInFixes(jobs: readonly Job[], files: readonly CheckedFile[]): void {
  const hasStyle = jobs.some(({ settings }) =>
    [...rulesInForce(settings.rules).keys()].some(({ group }) => group === 'style'),
  );
  const hasFixes = files.some(({ fixed, findings }) => fixed > 0 || findings.some((it) => it.fix));
  if (hasStyle || hasFixes) return;
  const help = 'Add --rule style=on for the fixes that make windows clearer.';
  printNote('nothing-to-fix', 'No finding of the rules that are on has a fix.', undefined, help);
}
