// What the commands share in reading their arguments.
import type { Host } from '#library/types/common';
import type { Catalog } from '#lower/catalog';
import { CONFIG_NAME, SettingsFinder, type Settings } from '../config/settings.js';
import { knownZone } from '../config/time-zone.js';
import { commandLineVariables } from '../config/used-variables.js';
import { Failure } from '../failure.js';
import { isOutputFolder } from '../files/destinations.js';
import { hostOf, hostOfPiped } from '../files/hosts.js';
import { realPath } from '../files/paths.js';
import {
  hasWindowsLineEnds,
  readHostFile,
  readSqlBytes,
  readStdin,
  readStdinBytes,
  STDIN,
  toText,
} from '../files/read.js';
import { surroundingsOf } from '../files/surroundings.js';
import { findSqlFiles, type Found, type FoundFile, type Search } from '../files/walk.js';
import { printNote } from '../output/diagnostics.js';
import { describeUnread, sumUnread } from '../output/unread.js';
import { DbtProjects, isGeneratedByDbt } from '../schemas/dbt-projects.js';
import type { SourceFile } from '../schemas/gather.js';
import { loadSchemas } from '../schemas/load.js';
import type { SourceArguments } from './shared-options.js';

/** A file to translate. */
export interface Job extends FoundFile, SourceFile {
  readonly to: string;
  /** Gives a translation the file's own line ends, where its layout is to be kept. */
  readonly withLineEnds: (sql: string) => string;
}

export function findSettings(args: SourceArguments, more: Partial<Settings> = {}): SettingsFinder {
  const { from, rowtime, proctime, ansi, encoding, schema = [], config } = args;
  const dialect = args['schema-dialect'];
  if (dialect !== undefined && schema.length === 0) {
    const help = 'Name the files that it applies to with --schema.';
    throw new Failure('usage', '--schema-dialect was given without a schema.', help);
  }
  const commandLine: Settings = {
    ...{ from, rowtime, proctime, ansi, encoding },
    timeZone: knownZone(args['time-zone']),
    schemas: schema.map((path) => ({ path, dialect })),
    variables: commandLineVariables(args.var),
    renames: new Map(),
    functions: new Map(),
    ...more,
  };
  return new SettingsFinder(commandLine, config);
}

/** The paths that were named, or nothing where the SQL comes from stdin. */
export function inputPaths(args: SourceArguments): string[] | undefined {
  const paths = args._.slice(1).map(String);
  if (paths.length === 0 && process.stdin.isTTY) {
    const help = 'Name a file, pipe SQL in, or give - to type it.';
    throw new Failure('usage', 'There is no input.', help);
  }
  if (paths.length > 1 && paths.includes('-')) {
    throw new Failure('usage', 'Stdin cannot be read along with files.', 'Give - alone.');
  }
  return paths.length === 0 || paths[0] === '-' ? undefined : paths;
}

export function requireDialect(settings: Settings, key: 'from' | 'to', path: string): string {
  const dialect = settings[key];
  if (dialect !== undefined) return dialect;
  const [role, example] = key === 'from' ? ['source', 'databricks'] : ['target', 'duckdb'];
  const help = `Give --${key}, as in --${key} ${example}, or set "${key}" in ${CONFIG_NAME}.`;
  const location = path === STDIN ? undefined : { path };
  throw new Failure('usage', `No ${role} dialect is set.`, help, location);
}

/** For a command that takes one script: its text, and the options to read it with. */
export async function readScript(
  path: string,
  finder: SettingsFinder,
): Promise<{ text: string; options: Settings & { from: string; host: Host; schema: Catalog } }> {
  const settings = finder.settingsFor(path);
  const { encoding } = settings;
  const from = requireDialect(settings, 'from', path);
  const piped = path === STDIN ? await readStdin(encoding) : undefined;
  const host = piped === undefined ? hostOf(path) : hostOfPiped(piped);
  const text = piped ?? readHostFile(path, host, encoding);
  const file = { path, from, host, settings, read: () => text };
  const schema = new DbtProjects([path]).catalogFor(file, loadSchemas(settings, from).catalog);
  const options = { ...settings, from, host, schema, surroundings: surroundingsOf(path) };
  return { text, options };
}

export async function planJobs(
  files: readonly FoundFile[],
  finder: SettingsFinder,
  fromStdin: boolean,
): Promise<Job[]> {
  const jobs: Job[] = [];
  for (const file of files) {
    const settings = finder.settingsFor(file.path);
    const from = requireDialect(settings, 'from', file.path);
    const to = requireDialect(settings, 'to', file.path);
    const bytes = fromStdin ? await readStdinBytes() : undefined;
    const piped = bytes && toText(STDIN, bytes, settings.encoding);
    const host = piped === undefined ? hostOf(file.path) : hostOfPiped(piped);
    const read = (): string => piped ?? readHostFile(file.path, host, settings.encoding);
    const isCrlf = (): boolean =>
      hasWindowsLineEnds(file.path, bytes ?? readSqlBytes(file.path), settings.encoding);
    const withLineEnds = (sql: string): string =>
      settings.layout === 'source' && host === 'sql' && isCrlf()
        ? sql.replace(/\r?\n/g, '\r\n')
        : sql;
    jobs.push({ ...file, settings, from, host, to, read, withLineEnds });
  }
  return jobs;
}

/** The SQL files among the paths, but for those that are ignored and those that transom wrote. */
export function findInputs(
  paths: string[],
  finder: SettingsFinder,
  outDir?: string,
  search: Search = {},
): Found {
  const output = outDir === undefined ? undefined : realPath(outDir);
  let ignored = 0;
  const found = findSqlFiles(
    paths,
    (path, isFolder) => {
      if (isFolder && (realPath(path) === output || isOutputFolder(path))) return true;
      if (isFolder && isGeneratedByDbt(path)) return true;
      const isIgnored = finder.isIgnored(path, isFolder);
      ignored += Number(isIgnored);
      return isIgnored;
    },
    { ...search, countsOthers: true },
  );
  if (found.files.length > 0 || found.failures.length > 0) return found;
  // A hook is given every Python file that has changed, and most hold no SQL.
  if (found.empty.length > 0)
    printNote('no-input', 'There is no SQL to read in the files that were named.');
  else if (ignored > 0) printNote('no-input', 'The configuration ignores all of the input.');
  else throw noInput(paths, found);
  return found;
}

export function noInput(paths: readonly string[], { others }: Found): Failure {
  const searched =
    'A folder is searched for .sql, .hql and .ddl files, and for SQL in .py and .ipynb files, unless they are ignored.';
  const help = [searched, ...describeUnread(sumUnread([], others))].join(' ');
  return new Failure('no-input', `There are no SQL files in ${paths.join(', ')}.`, help);
}
