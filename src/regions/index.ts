// Finds the SQL in a notebook or a Python file, and maps positions both ways.
import type { Host, UnreadSql } from '#library/types/common';
import { countWhile, diagnosticFor, Excerpt, ExcerptSource, locateAll, SourceText } from '#text';
import type { Diagnostic, LocatedDiagnostic, Span } from '#text';
import type { Cell } from './cell.js';
import {
  cellsOfPython,
  hiddenCellsOfSql,
  isPythonNotebook,
  plainCell,
} from './exported-notebook.js';
import {
  DYNAMIC_SQL,
  looksLikeStatement,
  otherEngine,
  UNREAD_SQL,
  unreadSql,
  type FoundSql,
  type FoundZone,
} from './found.js';
import { cellsOfJupyter } from './jupyter.js';
import { PythonCode } from './python/code.js';
import { findSqlInPython, type PythonOptions } from './python/find-sql.js';
import { Region } from './region.js';
import { exitOf, replacedViews } from './side-effects.js';

export type { Region };

/** A file that holds SQL among other things. All spans are in `source`. */
export interface HostFile {
  readonly host: Host;
  readonly isNotebook: boolean;
  /** Its Python, and then its SQL, both decoded. Its positions are those in the file. */
  readonly source: SourceText;
  /** In the order that they run in. */
  readonly regions: readonly Region[];
  readonly python: PythonCode | undefined;
  /** Where its Python sets the time zone, in order. */
  readonly zones?: readonly FoundZone[];
  /** Where in the file its Python ends every run, if it does. */
  readonly exit?: number;
  /** The SQL that cannot be read, or the fault that keeps the whole file from being read. */
  readonly unread: readonly Diagnostic[];
}

export interface RegionOptions extends PythonOptions {
  readonly host: Host;
}

const CALL_IN_OTHER_LANGUAGE = /\b(?:sql|executeSql|sqlQuery)\(|\bspark-sql\b/;
const BETWEEN_REGIONS = '\n;\n';

export function hostOf(path: string): Host {
  if (/\.py$/i.test(path)) return 'python';
  return /\.ipynb$/i.test(path) ? 'jupyter' : 'sql';
}

/** Gives nothing for a file that is all SQL as it stands. */
export function findRegions(text: string, options: RegionOptions): HostFile | undefined {
  const { host } = options;
  try {
    const cells = cellsOf(text, host);
    return host === 'sql' && cells.length === 0 ? undefined : hostFileOf(text, cells, options);
  } catch (error) {
    const unread = [diagnosticFor(error, { start: 0, end: 0 })];
    return {
      host,
      isNotebook: false,
      source: new SourceText(text),
      regions: [],
      python: undefined,
      unread,
    };
  }
}

/** All the SQL of a file as one script, with spaces for the rest of its source. */
export function sqlOnly({ source: { text }, regions }: HostFile): string {
  const start = regions[0]?.span.start ?? text.length;
  return ' '.repeat(start) + text.slice(start);
}

/** The last region that starts at or before the offset. */
export function regionAt(regions: readonly Region[], offset: number): Region | undefined {
  return regions[countWhile(regions, ({ span }) => span.start <= offset) - 1];
}

export function locateUnread(file: HostFile | undefined): LocatedDiagnostic[] {
  return file ? locateAll(file.unread, { start: 0, end: 0 }, file.source) : [];
}

/** For whoever runs the SQL without its Python, and so runs each string once. */
export function assumedToRun(file: HostFile | undefined): LocatedDiagnostic[] {
  const warnings = (file?.regions ?? []).flatMap(conditionalCall);
  return file ? locateAll(warnings, { start: 0, end: 0 }, file.source) : [];
}

export function conditionalCall({ call }: Region): Diagnostic[] {
  if (!call?.isConditional) return [];
  const message = 'Python decides whether and how often this call runs. Assumed that it runs once.';
  return [{ code: 'conditional-call', severity: 'warning', message, span: call.callee }];
}

export function afterExit({ exit = Infinity, source }: HostFile, span: Span): Diagnostic[] {
  if (source.inFile(span).start < exit) return [];
  const message =
    'Python exits before this SQL, so a job never runs it. Assumed that it runs once.';
  return [{ code: 'after-exit', severity: 'warning', message, span }];
}

/** The `unread` of a result, which is left out where all was read. */
export function countUnread(file: HostFile | undefined): { unread?: UnreadSql } {
  const count = (code: string): number => file?.unread.filter((it) => it.code === code).length ?? 0;
  const [dynamic, other] = [count(DYNAMIC_SQL), count(UNREAD_SQL)];
  return dynamic + other === 0 ? {} : { unread: { dynamic, other } };
}

function cellsOf(text: string, host: Host): Cell[] {
  if (host === 'sql') return hiddenCellsOfSql(text);
  return host === 'python' ? cellsOfPython(text) : cellsOfJupyter(text);
}

function hostFileOf(text: string, cells: readonly Cell[], options: RegionOptions): HostFile {
  const { host, source, rules } = options;
  const pythonCells = cells.filter(({ language }) => language === 'python');
  const python = pythonCells.length > 0 ? new PythonCode(pythonCells) : undefined;
  const inPython = python && findSqlInPython(python, text, options);
  const unread = [...(inPython?.unread ?? [])];
  const found = [...(inPython?.found ?? [])];

  const parts: (Excerpt | string)[] = python ? [python.excerpt] : [];
  let length = python?.text.length ?? 0;
  function append(excerpt: Excerpt): Span {
    const span = { start: length, end: length + excerpt.text.length };
    parts.push(excerpt, BETWEEN_REGIONS);
    length = span.end + BETWEEN_REGIONS.length;
    return span;
  }

  for (const cell of cells) {
    const { language, engine, code } = cell;
    const call = language === 'other' ? CALL_IN_OTHER_LANGUAGE.exec(code.text) : null;
    if (call !== null) {
      const span = append(code.slice(call.index, call.index + call[0].length));
      unread.push(unreadSql(span, 'This cell is neither SQL nor Python', 'Port it by hand.'));
    } else if (language === 'other' && holdsStatement(code.text)) {
      const span = append(code.slice(code.text.search(/\S/)));
      const reason = 'This cell seems to hold SQL, under a magic that is not known to run it';
      unread.push(unreadSql(span, reason, 'Port it by hand, or open the cell with %sql.'));
    }
    if (language !== 'sql' || code.text.trim() === '') continue;
    if (source === undefined || engine === undefined || engine === source.engine) {
      found.push(sqlOfCell(cell, 'cell'));
    } else {
      const span = append(code.slice(code.text.search(/\S/)));
      unread.push(otherEngine(span, 'cell', engine, source.name));
    }
  }
  if (host === 'sql') found.push(...scriptsAround(text, cells, found));
  if (python) unread.push(...replacedViews(python, found));
  const regions = found
    .sort((a, b) => a.at - b.at)
    .map((each) => {
      const region = new Region(each, length, rules);
      append(region.margins.body);
      return region;
    });
  const whole = new ExcerptSource(Excerpt.join(parts), new SourceText(text));
  const isNotebook = host !== 'python' || isPythonNotebook(text);
  return {
    host,
    isNotebook,
    source: whole,
    regions,
    python,
    unread,
    zones: inPython?.zones,
    exit: python && exitOf(python),
  };
}

/** The first line may hold the options of the cell's magic. */
function holdsStatement(cell: string): boolean {
  return looksLikeStatement(cell) || looksLikeStatement(cell.replace(/^.*/, ''));
}

function sqlOfCell({ code, encode }: Cell, kind: FoundSql['kind']): FoundSql {
  // The lines around the SQL keep their prefixes as they are, but its first line's indent is its own.
  const { text } = code;
  const start = kind === 'script' ? 0 : Math.max(0, text.lastIndexOf('\n', text.search(/\S/)));
  const sql = code.slice(start, text.trimEnd().length);
  return {
    kind,
    sql,
    at: sql.origin.start,
    write: (written) => [{ span: sql.origin, text: encode(written) }],
    patch: (_span, _old, written) => encode(written),
  };
}

/** What is left of a SQL file, between the cells that have SQL of their own. */
function scriptsAround(
  text: string,
  cells: readonly Cell[],
  found: readonly FoundSql[],
): FoundSql[] {
  const holdsSql = ({ start, end }: Span): boolean =>
    found.some(({ sql }) => start <= sql.origin.start && sql.origin.start <= end) ||
    found.some(({ at }) => start <= at && at <= end);
  const taken = cells.map(({ code }) => code.origin).filter(holdsSql);
  return [...taken, { start: text.length, end: text.length }]
    .map(({ start }, index) =>
      plainCell('script', text, { start: taken[index - 1]?.end ?? 0, end: start }),
    )
    .filter(({ code }) => code.text.trim() !== '')
    .map((cell) => sqlOfCell(cell, 'script'));
}
