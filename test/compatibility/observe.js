// What a script or a CI job can rely on in the command's output. Wording is left out: it may improve.
import { project } from '../cli/support/project.js';
import { FILES } from './runs.js';

export const COMMANDS = ['translate', 'check', 'run', 'explain', 'verify', 'rule', 'playground'];

/** Of these values in a JSON report, only the type is promised. */
const FREE_VALUES =
  /^(message|help|summary|title|text|markdown|engine|script|ruleIndex|exercised|rows|differing)$/;

/** The codes of diagnostics with their positions, as text and GitHub's annotations show them. */
const DIAGNOSTIC = /(?:^\S+:\d+:\d+: )?(?:error|warning|note)\[[\w-]+\]|^::\w+ .*?::/gm;

/** Where the output is data, and not words for a person. */
const PRINTS_DATA = /^(translate|run)|--diff/;

export async function observeRun(t, command) {
  const folder = project(t, FILES);
  const before = new Map(folder.list('.').map((name) => [name, folder.read(name)]));
  const { status, stdout, stderr } = await folder.transom(command);
  const after = folder.list('.');
  const written = after.filter((name) => folder.read(name) !== before.get(name));
  const contentOf = (name) => {
    if (name.endsWith('.json')) return withoutWording(JSON.parse(folder.read(name)));
    return /^(translate|check)/.test(command) ? withoutComments(folder.read(name)) : 'written';
  };
  return {
    status,
    diagnostics: `${stdout}${stderr}`.match(DIAGNOSTIC) ?? [],
    output: outputOf(command, stdout),
    written: Object.fromEntries(written.map((name) => [name, contentOf(name)])),
    kept: after.length - written.length,
  };
}

function outputOf(command, stdout) {
  if (PRINTS_DATA.test(command)) return withoutComments(stdout);
  if (command.includes('--format json')) return withoutWording(JSON.parse(stdout));
  if (command.includes('--format sarif')) return withoutWording(sarifOf(stdout));
  return stdout === '' ? 'none' : 'text';
}

/** The tool's version and its list of rules change with each release. One rule shows their form. */
function sarifOf(stdout) {
  const log = JSON.parse(stdout);
  const [{ tool, results }] = log.runs;
  tool.driver.version = typeof tool.driver.version;
  tool.driver.rules = [tool.driver.rules[results[0].ruleIndex]];
  return log;
}

const withoutComments = (sql) => sql.replaceAll(/^-- .*\n/gm, '');

function withoutWording(value) {
  if (Array.isArray(value)) return value.map(withoutWording);
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).map(([key, inner]) => {
    const isFree = FREE_VALUES.test(key) && (typeof inner !== 'object' || Array.isArray(inner));
    return [key, isFree ? `any ${typeof inner}` : withoutWording(inner)];
  });
  return Object.fromEntries(entries);
}

/** The flags of a command with their choices, as its help lists them. */
export async function observeFlags(t, command) {
  const { stdout } = await project(t).transom(`${command} --help`);
  const entries = stdout.split(/^ {2}(?:-\w, | {4})?(?=--)/m).slice(1);
  const choicesIn = (entry) => /\[choices:([^\]]*)/.exec(entry)?.[1].match(/[\w-]+/g) ?? [];
  return Object.fromEntries(entries.map((entry) => [/^\S+/.exec(entry)[0], choicesIn(entry)]));
}

/** The group and the default level of each rule. */
export async function observeRules(t) {
  const { stdout } = await project(t).transom('rule');
  const rules = stdout.split('\n\n').flatMap((list) => {
    const [group] = /^\w+/.exec(list);
    const lines = [...list.matchAll(/^ {2}(\S+) +(\w+)/gm)];
    return lines.map(([, name, level]) => [name, `${group} ${level}`]);
  });
  return Object.fromEntries(rules);
}
