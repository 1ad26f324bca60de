import { join } from 'node:path';
import { OptionError } from '#document/read-source';
import type { VerifyFinding } from '#library/types/verify';
import type { Catalog } from '#lower/catalog';
import { mayDefineTables } from '#project/definitions';
import { TableError } from '#tables/raw-table';
import { EngineUnavailable, type Engine } from '#verify/engines/engine';
import { openEngine } from '#verify/engines/index';
import { checkSettings } from '#verify/plan';
import { verifyScript } from '#verify/script';
import { declareUnfilledNames } from '#verify/setup/values/index';
import { isPass } from '#verify/statement-checker';
import { EXIT, Failure, failureOf } from '../failure.js';
import { realPath, statOf } from '../files/paths.js';
import { writeAtomically } from '../files/write.js';
import { withoutInterrupts } from '../interrupt.js';
import { failureMessage, printFailure, printWarning } from '../output/diagnostics.js';
import { Progress } from '../output/progress.js';
import { printable } from '../output/terminal.js';
import { sumUnread } from '../output/unread.js';
import { formatFile, formatJson, formatTotals, type VerifiedFile } from '../output/verification.js';
import { gatherCatalogs } from '../schemas/gather.js';
import { inlineLess } from '../v8-flags.js';
import { cellOptionsOf, readTables, tableFailure, type NamedTableFile } from './given-tables.js';
import { findSettings } from './inputs.js';
import { planOf, planPairs, projectOfTranslation, translationOf } from './verify-inputs.js';
import type { SharedPlan, VerifyJob } from './verify-inputs.js';
import type { VerifyArguments } from './verify-options.js';

export async function verifyFiles(args: VerifyArguments): Promise<void> {
  inlineLess();
  const { to, collation, format, 'emit-check': checkFolder } = args;
  if (checkFolder !== undefined && (args.engine ?? args.save) !== undefined) {
    const message = '--emit-check runs nothing, so it takes neither --engine nor --save.';
    throw new Failure('usage', message, 'Leave one of them out.');
  }
  const settings = checkedSettings(args);
  const approximateDecimals = args['approximate-decimals'];
  const { jobs, others } = await planPairs(
    args,
    findSettings(args, { to, collation, approximateDecimals, instants: args.instants }),
  );
  const progress = new Progress();
  const { catalogFor, schemaPaths } = gatherCatalogs(jobs, progress, {
    addNames(schemas, ofSchemas) {
      for (const job of jobs.filter((it) => it.settings === ofSchemas)) {
        nameTablesFor(job, { ...settings, tables: [] }, schemas);
      }
    },
  });
  const tables = await readTables(args, args.encoding);
  const engines = new Engines(args.engine, progress);
  const inputs = [
    ...jobs.flatMap(({ path, against }) => [path, against ?? []].flat()),
    ...schemaPaths,
  ];
  const saver = new Saver(checkFolder ?? args.save, inputs);

  const files = await engines.during(tables, async () => {
    const done: VerifiedFile[] = [];
    for (const [index, job] of jobs.entries()) {
      const report = (place = ''): void => {
        const detail = `now ${printable(job.path)}${place}`;
        // One file's run leaves a log as it is.
        progress[jobs.length > 1 ? 'report' : 'show']('Verifying', index, jobs.length, detail);
      };
      report();
      const file = await verifyFile(job, catalogFor(job), {
        ...settings,
        ...cellOptionsOf(args, tables),
        tables,
        againstSchema: projectOfTranslation(job, catalogFor),
        openEngine: checkFolder === undefined ? () => engines.open(job.to) : undefined,
        signal: engines.signal,
        onProgress: ({ line, round }) => report(`:${line}, round ${round + 1}`),
      });
      progress.clear();
      const save = (): Map<VerifyFinding, string> =>
        saver.save(job, file.verification?.findings ?? []);
      // With a server, `Engines` holds the signals throughout.
      const saved = { ...file, saved: args.engine ? save() : await withoutInterrupts(save) };
      done.push(saved);
      if (!isClean(file)) process.exitCode ??= EXIT.refused;
      if (format === 'text') process.stdout.write(formatFile(saved));
    }
    return done;
  });
  if (files === undefined) return;

  const findings = files.flatMap((file) => file.verification?.findings ?? []);
  warnOfUnusedTables(tables, findings);
  const ok = findings.length > 0 && files.every(isClean);
  const unread = sumUnread(
    files.flatMap((file) => file.verification ?? []),
    others,
  );
  process.stdout.write((format === 'json' ? formatJson : formatTotals)(files, ok, unread));
  if (!ok) process.exitCode ??= EXIT.refused;
}

function nameTablesFor(job: VerifyJob, shared: SharedPlan, schemas: Catalog): void {
  try {
    const text = job.read();
    if (mayDefineTables(text)) declareUnfilledNames(text, planOf(job, shared), schemas);
  } catch {
    // Whatever is wrong with a file is reported when its own turn comes.
  }
}

export function warnOfUnusedTables(
  tables: readonly NamedTableFile[],
  findings: readonly VerifyFinding[],
): void {
  for (const { name, path } of tables) {
    if (findings.some(({ givenTables }) => givenTables.includes(name))) continue;
    const message = `No statement that was checked reads ${name}.`;
    printWarning(new Failure('unused-table', message, 'Check its name.', { path }));
  }
}

/** A file of definitions has nothing to check, and is no fault. */
function isClean({ verification, failure }: VerifiedFile): boolean {
  if (verification === undefined) return failure === undefined;
  const { findings, diagnostics } = verification;
  return (
    findings.every((it) => isPass(it.status)) && diagnostics.every((it) => it.severity !== 'error')
  );
}

export function checkedSettings(args: VerifyArguments): ReturnType<typeof checkSettings> {
  try {
    return checkSettings(args);
  } catch (error) {
    throw error instanceof OptionError ? new Failure('usage', `--${error.message}`) : error;
  }
}

function asFailure(error: unknown): unknown {
  return error instanceof EngineUnavailable
    ? new Failure(error.code, error.message, error.help)
    : error;
}

export async function verifyFile(
  job: VerifyJob,
  schema: Catalog,
  shared: SharedPlan,
): Promise<VerifiedFile> {
  const { path, against: againstPath } = job;
  try {
    const text = job.read();
    const isMissing = againstPath !== undefined && statOf(againstPath) === undefined;
    const against = translationOf(job);
    const verification = await verifyScript(text, { ...planOf(job, shared), schema, against });
    const message = `There is no ${againstPath} to check it against.`;
    const missing = new Failure('no-translation', message, 'Folders pair up by relative path.');
    const failure =
      isMissing && verification.findings.length > 0 ? failureMessage(missing) : undefined;
    return { path, text, againstPath, against, verification, failure };
  } catch (error) {
    const endsRun = error instanceof EngineUnavailable || error instanceof TableError;
    if (endsRun || error instanceof OptionError || shared.signal?.aborted) throw error;
    const failure = failureOf(error, path);
    process.exitCode = EXIT.misuse;
    return { path: failure.location?.path ?? path, failure: failureMessage(failure) };
  }
}

/** One engine for each target, opened at its first use and closed however the run ends. */
export class Engines {
  private readonly opened = new Map<string, Promise<Engine>>();
  private readonly stopper = new AbortController();
  readonly signal = this.stopper.signal;

  constructor(
    private readonly address: string | undefined,
    private readonly progress: Progress,
  ) {
    // An embedded engine leaves nothing behind, so Ctrl-C can end it at once.
    if (address === undefined) return;
    process.on('SIGINT', () => void this.interrupt(EXIT.interrupted));
    process.on('SIGTERM', () => void this.interrupt(EXIT.terminated));
    process.on('SIGHUP', () => void this.interrupt(EXIT.terminated));
    // By default a closed pipe, as after `| head`, ends the process at once.
    process.stdout.removeAllListeners('error').on('error', () => void this.interrupt(EXIT.refused));
  }

  open(target: string): Promise<Engine> {
    const engine = this.opened.get(target) ?? openEngine(target, this.address);
    this.opened.set(target, engine);
    return engine;
  }

  /** Closes the engines after the work. Gives nothing where a signal cut it short. */
  async during<T>(
    tables: readonly NamedTableFile[],
    work: () => Promise<T>,
  ): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      // The handler of the signal says why, and ends the process.
      if (this.signal.aborted) return undefined;
      throw error instanceof TableError ? tableFailure(error, tables) : asFailure(error);
    } finally {
      this.progress.clear();
      if (!this.signal.aborted)
        await this.close().catch((error: unknown) => Promise.reject(asFailure(error)));
    }
  }

  private async close(): Promise<void> {
    for (const result of await Promise.allSettled(this.opened.values())) {
      if (result.status === 'fulfilled') await result.value.close();
    }
  }

  private async interrupt(status: number): Promise<void> {
    if (this.signal.aborted) return;
    this.stopper.abort();
    this.progress.clear();
    process.stderr.write('transom: interrupted. Removing its tables from the server.\n');
    await this.close().catch((error: unknown) => {
      const failure = asFailure(error);
      if (failure instanceof Failure) printFailure(failure);
    });
    process.exit(status);
  }
}

/** Writes checks and counterexamples, each named after its source file and line. */
export class Saver {
  private readonly taken: Set<string>;

  constructor(
    private readonly folder: string | undefined,
    inputs: readonly string[],
  ) {
    this.taken = new Set(folder === undefined ? [] : inputs.map(realPath));
  }

  save(
    { relativePath }: VerifyJob,
    findings: readonly VerifyFinding[],
  ): Map<VerifyFinding, string> {
    const saved = new Map<VerifyFinding, string>();
    for (const finding of findings) {
      const sql = finding.check ?? finding.counterexample?.script;
      if (sql === undefined || this.folder === undefined) continue;
      const stem = `${join(this.folder, relativePath.replace(/\.\w+$/, ''))}.${finding.line}`;
      let path = `${stem}.sql`;
      for (let copy = 2; this.taken.has(realPath(path)); copy++) path = `${stem}-${copy}.sql`;
      try {
        writeAtomically(path, sql);
        this.taken.add(realPath(path));
        saved.set(finding, path);
      } catch (error) {
        // The finding itself is still worth printing, and so are those of the other files.
        printFailure(failureOf(error, path));
        process.exitCode = EXIT.misuse;
      }
    }
    return saved;
  }
}
