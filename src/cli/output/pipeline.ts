// What `verify --pipeline` found, for a person and for a program.
import type { PipelineVerification, VerifyFinding } from '#library/types/verify';
import { coloursFor, counted, printable, widthOf } from './terminal.js';
import type { Unread } from './unread.js';
import { formatFile, formatJson, formatTotals, type VerifiedFile } from './verification.js';

type Finding = PipelineVerification['findings'][number];
type PipelineTable = PipelineVerification['tables'][number];

const MAX_NAMES_SHOWN = 8;

export function formatPipeline(
  result: PipelineVerification,
  files: readonly VerifiedFile[],
  unread: Unread,
): string {
  const byPath = new Map(files.map((file) => [file.path, file]));
  const nothing = {
    ...result,
    assumptions: [],
    inferredSchema: undefined,
    findings: [],
    diagnostics: [],
  };
  const about = (path: string, part: Partial<PipelineVerification>): string =>
    formatFile({ path, ...byPath.get(path), verification: { ...nothing, ...part } });
  const { assumptions, inferredSchema, findings, diagnostics } = result;
  return [
    about('pipeline', { assumptions, inferredSchema }),
    ...diagnostics.map((it) => about(it.path, { diagnostics: [it] })),
    ...findings.map((it) => about(it.path, { findings: [it] }) + describeDependents(it)),
    formatTables(result),
    describeParting(result),
    formatTotals([{ path: '', verification: result }], result.ok, unread),
  ].join('');
}

function describeDependents({ affects }: Finding): string {
  return affects.length === 0 ? '' : `  What depends on it: ${listOf(affects)}\n`;
}

function listOf(names: readonly string[]): string {
  const hidden = names.length - MAX_NAMES_SHOWN;
  return (
    printable(names.slice(0, MAX_NAMES_SHOWN).join(', ')) +
    (hidden > 0 ? ` and ${hidden} more` : '')
  );
}

function formatTables({ tables, findings }: PipelineVerification): string {
  if (tables.length === 0) return '';
  const width = tables.reduce((most, { name }) => Math.max(most, widthOf(printable(name))), 0);
  const seedsFirst = tables.toSorted(
    (a, b) => Number(b.status === 'seed') - Number(a.status === 'seed'),
  );
  const lines = seedsFirst.map((table) => {
    const name = printable(table.name);
    return `  ${name}${' '.repeat(width - widthOf(name))}  ${describeTable(table, findings)}\n`;
  });
  return `\n${coloursFor(process.stdout).bold(`${counted(tables.length, 'table')} at the end`)}\n${lines.join('')}\n`;
}

function describeTable(
  { name, status, seeded, cause }: PipelineTable,
  findings: readonly Finding[],
): string {
  const label = {
    seed: 'seed',
    unused: 'used by no statement that ran',
    agrees: 'agrees',
    unspecified: 'agrees as far as the source is defined',
    mismatch: 'differs',
    'engine-error': 'engine error',
    'not-exercised': 'never exercised',
    'not-checked': 'not checked',
    'check-written': 'not checked',
  }[status];
  const rows = seeded && status !== 'seed' ? ' (had seed rows)' : '';
  const finding = findings.find(({ path, line }) => path === cause?.path && line === cause.line);
  if (finding === undefined) return label + rows;
  const place = placeOf(finding);
  if (finding.table === name) return `${label} at ${place}${rows}`;
  if (status === 'mismatch') return `${label}, as a result of ${place}${rows}`;
  const what = finding.status === 'mismatch' ? 'on the wrong rows of' : 'without the work of';
  return `${label}, ${what} ${place}${rows}`;
}

function placeOf({ path, line }: Finding): string {
  return `${printable(path)}:${line}`;
}

function firstFault({ findings }: PipelineVerification): Finding | undefined {
  return findings.find(({ status }) => status === 'mismatch' || status === 'engine-error');
}

function describeParting(result: PipelineVerification): string {
  const first = firstFault(result);
  if (first === undefined) return '';
  const table = first.table === undefined ? '' : `, in ${printable(first.table)}`;
  return `The two sides first part at ${placeOf(first)}${table}.\n`;
}

/** The usual report, whose findings go by file, with what holds for the whole under `pipeline`. */
export function formatPipelineJson(
  result: PipelineVerification,
  files: readonly VerifiedFile[],
  unread: Unread,
): string {
  const { findings, diagnostics, tables, assumptions, inferredSchema, ...rest } = result;
  const inFile = <Part extends { path: string }>(parts: readonly Part[], path: string): Part[] =>
    parts.filter((part) => part.path === path);
  const entries = files.map((file) => {
    const own: VerifyFinding[] = inFile(findings, file.path);
    return {
      ...file,
      verification: { ...rest, findings: own, diagnostics: inFile(diagnostics, file.path) },
    };
  });
  const fault = firstFault(result);
  const pipeline = {
    first: fault && { path: fault.path, line: fault.line, table: fault.table },
    order: findings.map(({ path, line }) => ({ path, line })),
    tables,
    assumptions,
    inferredSchema,
  };
  return formatJson(entries, result.ok, unread, { pipeline });
}
