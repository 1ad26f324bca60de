// What verify found, for a person and for a program.
import type {
  Counterexample,
  ShownResult,
  ShownTable,
  Verification,
  VerifyDiagnostic,
  VerifyFinding,
  VerifyStatus,
} from '#library/types/verify';
import { describeAssumptions } from './assumptions.js';
import { formatMessages, type Message } from './diagnostics.js';
import { coloursFor, counted, printable, widthOf, type Colours } from './terminal.js';
import { describeUnread, type Unread } from './unread.js';

export interface VerifiedFile {
  readonly path: string;
  readonly text?: string;
  readonly againstPath?: string;
  readonly against?: string;
  readonly verification?: Verification;
  /** Why it, or its translation, could not be read. */
  readonly failure?: Message;
  /** Where each finding's script was written. */
  readonly saved?: ReadonlyMap<VerifyFinding, string>;
}

const LABELS: Readonly<Record<VerifyStatus, readonly [string, 'green' | 'yellow' | 'red']>> = {
  agrees: ['agrees', 'green'],
  unspecified: ['agrees as far as the source is defined', 'yellow'],
  'check-written': ['check written', 'green'],
  mismatch: ['mismatch', 'red'],
  'engine-error': ['engine error', 'red'],
  'not-exercised': ['not exercised', 'red'],
  'not-checked': ['not checked', 'red'],
};
const STATUSES = Object.keys(LABELS) as VerifyStatus[];
const MAX_ROWS_SHOWN = 40;
const MAX_SURVIVORS_SHOWN = 5;
const NUMERIC = /^(\w*INT|DECIMAL|FLOAT|DOUBLE)\b/;

export function formatFile(file: VerifiedFile): string {
  const { path, verification, failure } = file;
  const colours = coloursFor(process.stdout);
  const format = (message: Message, about: string | undefined, text?: string): string =>
    formatMessages([message], about, text, process.stdout);
  if (failure !== undefined) return format(failure, path);
  const show = (diagnostic: VerifyDiagnostic): string =>
    diagnostic.inTranslation
      ? format(diagnostic, file.againstPath, file.against)
      : format(diagnostic, path, file.text);

  const parts = (verification?.diagnostics ?? []).map(show);
  for (const { lines, ...note } of verification ? describeAssumptions(verification) : []) {
    parts.push(format({ ...note, severity: 'note' }, path), indented(lines.map(printable)));
  }
  for (const finding of verification?.findings ?? []) {
    const { status, line, column, diagnostics, counterexample } = finding;
    const [label, colour] = LABELS[status];
    const location = colours.bold(`${printable(path)}:${line}:${column}`);
    const run = finding.run === undefined ? '' : `${finding.run} run: `;
    parts.push(
      `${location}: ${run}${colours[colour](label)}${describeTally(finding)}${describeStrength(finding)}\n`,
    );
    parts.push(describeSurvivors(finding), ...diagnostics.map(show));
    if (counterexample !== undefined)
      parts.push(formatCounterexample(counterexample, finding.timeZone, colours));
    const saved = file.saved?.get(finding);
    if (saved !== undefined) parts.push(`  written to ${printable(saved)}\n`);
  }
  return parts.join('');
}

function describeTally({ status, datasets, givenTables }: VerifyFinding): string {
  const { compared, exercised, skipped } = datasets;
  const parts = [];
  if (status === 'agrees' || status === 'unspecified') {
    const isGiven = compared === 1 && givenTables.length > 0;
    const generated = `${counted(compared, 'dataset')}, ${exercised} with rows`;
    parts.push(isGiven ? `on your ${printable(givenTables.join(', '))}` : generated);
  }
  if (skipped > 0) parts.push(`${skipped} skipped because the source query fails`);
  return parts.length === 0 ? '' : ` (${parts.join('; ')})`;
}

function describeStrength({ mutants }: VerifyFinding): string {
  if (!mutants?.tried) return '';
  const { tried, toldApart, untried } = mutants;
  const sample = untried > 0 ? `, a sample of ${tried + untried}` : '';
  return `; told apart ${toldApart} of ${counted(tried, 'mutant')}${sample}`;
}

/** Where a translation could be wrong and still have passed. */
function describeSurvivors({ mutants }: VerifyFinding): string {
  const counts = new Map<string, number>();
  for (const { line, column, mistake } of mutants?.survivors ?? []) {
    const place = `${line}:${column} ${mistake}`;
    counts.set(place, (counts.get(place) ?? 0) + 1);
  }
  if (counts.size === 0) return '';
  const places = [...counts];
  const hidden = places.slice(MAX_SURVIVORS_SHOWN).reduce((sum, [, count]) => sum + count, 0);
  const shown = places
    .slice(0, MAX_SURVIVORS_SHOWN)
    .map(([place, count]) => (count > 1 ? `${place} (${count})` : place))
    .join(', ');
  return `  not told apart: ${shown}${hidden > 0 ? ` and ${hidden} more` : ''}\n`;
}

function formatCounterexample(
  { tables, written, expected, actual }: Counterexample,
  timeZone: string | undefined,
  colours: Colours,
): string {
  const section = (title: string, table: ShownTable): string[] => [
    '',
    colours.bold(title),
    ...grid(table, colours),
  ];
  const gives = written === undefined ? 'gives' : `leaves in ${printable(written)}`;
  const titleOf = (name: string): string => printable(name === written ? `${name}, before` : name);
  return `${indented([
    ...tables.flatMap((table) => section(titleOf(table.name), table)),
    ...section(`The source ${gives}`, expected),
    ...(actual ? section(`The translation ${gives}`, actual) : []),
    ...(timeZone
      ? ['', `The session is in ${timeZone}. A time with an offset is an instant.`]
      : []),
  ])}\n`;
}

/** A differing cell stands between asterisks, which show where colour does not. */
function grid(table: ShownTable & Partial<ShownResult>, colours: Colours): string[] {
  const { columns, rows, differing = [] } = table;
  if (rows.length === 0) return ['(no rows)'];
  const isMarked = (row: number, column: number): boolean =>
    differing[row]?.includes(column) ?? false;
  // Where there are too many, those that differ go first.
  const shown = [...rows.keys()]
    .sort((a, b) => Number(!differing[a]?.length) - Number(!differing[b]?.length))
    .slice(0, MAX_ROWS_SHOWN)
    .sort((a, b) => a - b);
  const cells = columns.map(({ name, type }, column) => {
    const texts = shown.map((row) => {
      const text = cellText(rows[row]?.[column] ?? null, type);
      return { text: isMarked(row, column) ? `*${text}*` : text, isMarked: isMarked(row, column) };
    });
    const all = [{ text: printable(name), isMarked: false }, ...texts];
    const width = Math.max(...all.map(({ text }) => widthOf(text)));
    const padded = all.map(({ text, isMarked }) => {
      const painted = isMarked ? colours.red(text) : text;
      const padding = ' '.repeat(width - widthOf(text));
      return NUMERIC.test(type) ? padding + painted : painted + padding;
    });
    return padded.toSpliced(1, 0, '-'.repeat(width));
  });
  const lines = Array.from({ length: shown.length + 2 }, (_, line) =>
    cells.map((column) => column[line]).join(line === 1 ? '-+-' : ' | '),
  );
  const hidden = rows.length - shown.length;
  return hidden === 0 ? lines : [...lines, `(and ${counted(hidden, 'more row')})`];
}

/** Text is quoted, so that an empty one, a space at its end and the word NULL all show. */
function cellText(cell: string | null, type: string): string {
  if (cell === null) return 'NULL';
  return printable(type === 'STRING' ? `'${cell.replaceAll("'", "''")}'` : cell);
}

function indented(lines: readonly string[]): string {
  return lines.map((line) => `${`  ${line}`.trimEnd()}\n`).join('');
}

function countByStatus(files: readonly VerifiedFile[]): [VerifyStatus, number][] {
  const findings = files.flatMap(({ verification }) => verification?.findings ?? []);
  return STATUSES.map((status) => [status, findings.filter((it) => it.status === status).length]);
}

export function formatTotals(files: readonly VerifiedFile[], ok: boolean, unread: Unread): string {
  return [...describeUnread(unread), describeCounts(files, ok)].join('\n');
}

function describeCounts(files: readonly VerifiedFile[], ok: boolean): string {
  const counts = countByStatus(files).filter(([, count]) => count > 0);
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  if (total === 0) return 'Nothing was verified: there is no query in the input.\n';
  const verifications = files.flatMap(({ verification }) => verification ?? []);
  const engines = [...new Set(verifications.flatMap(({ engine }) => engine ?? []))].join(' and ');
  const kinds = counts.map(([status, count]) => `${count} ${status.replace('-', ' ')}`).join(', ');
  const { seed, now } = toRepeat(files) as Verification;
  const repeat =
    ok || !engines ? '' : `To repeat this run, add --seed ${seed} --now ${now.replace(' ', 'T')}\n`;
  return `${counted(total, 'statement')}${engines && ` on ${printable(engines)}`}: ${kinds}.\n${repeat}`;
}

/** Each file may have chosen its own time, and the one worth repeating is one that showed a fault. */
function toRepeat(files: readonly VerifiedFile[]): Verification | undefined {
  const all = files.flatMap(({ verification }) => verification ?? []);
  return all.find(({ ok, findings }) => !ok && findings.length > 0) ?? all[0];
}

export function formatJson(
  files: readonly VerifiedFile[],
  ok: boolean,
  unread: Unread,
  more: object = {},
): string {
  const first = toRepeat(files);
  const entries = files.map(({ path, againstPath, verification, failure, saved }) => ({
    path,
    against: againstPath,
    engine: verification?.engine,
    assumptions: verification?.assumptions,
    inferredSchema: verification?.inferredSchema,
    diagnostics: [...(failure ? [failure] : []), ...(verification?.diagnostics ?? [])],
    findings: (verification?.findings ?? []).map((it) => ({ ...it, output: saved?.get(it) })),
  }));
  const summary = Object.fromEntries(countByStatus(files));
  const report = {
    version: 1,
    ok,
    seed: first?.seed,
    now: first?.now,
    summary,
    unread,
    ...more,
    files: entries,
  };
  return `${JSON.stringify(report, undefined, 2)}\n`;
}
