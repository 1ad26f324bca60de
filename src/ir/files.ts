// Files that a statement reads or writes by their path.
import { withoutSecrets, type Span, type TemplatedText } from '#text';
import type { Column } from './column.js';
import type { Lowered, Phase } from './phase.js';
import type { Query } from './query.js';
import type { SourceClause } from './statement.js';
import type { Zone } from './time-zone.js';
import { describeType } from './types.js';

/** How the fields of delimited text are written. */
export interface Delimited {
  readonly header: boolean;
  readonly separator: TemplatedText;
  /** Empty where nothing is ever quoted, as in Hive's text files. */
  readonly quote: string;
  /** What stands before a quote inside quotes. Absent where the statement does not say. */
  readonly escape?: string;
  readonly nullText: string;
  /** The zone of their times, where an option names one in place of the session's. */
  readonly zone?: Zone;
}

/** Files that a query reads. Without a header or a schema, CSV has the columns `_c0`, `_c1`... */
export interface Reading extends Delimited {
  /** In lower case: `csv`, `json`, `parquet`, `delta`, `text` or another. */
  readonly format: string;
  /** A file, a folder, or a pattern with `*`, `?`, `[a-z]` and `{a,b}`. */
  readonly path: TemplatedText;
  /** A pattern for the names of the files, at any depth under `path`. */
  readonly names?: TemplatedText;
  /** Whether columns that no schema declares take the types of their values, and are not text. */
  readonly infersTypes: boolean;
  /** Whether a quoted value may go on across lines. */
  readonly isMultiline?: boolean;
  /** What names the files, where that stands in a FROM clause. */
  readonly clause?: SourceClause;
  /** Set where only the source's own engine can read them, to what "cannot be translated". */
  readonly obstacle?: string;
}

export interface Files extends Reading {
  /** The same wherever the same files are read in the same way. */
  readonly key: string;
  /** Whether the statement lists the columns. */
  readonly hasSchema: boolean;
  /** The path of each row's file, which no star gives. */
  readonly pathColumn: Column;
}

/** It is also the name of a table without a schema, so it has no dots. */
export function keyOfFiles(reading: Reading, columns: readonly Column[] = []): string {
  const { format, header, quote, escape, nullText, infersTypes } = reading;
  const texts = [reading.path, reading.names ?? [], reading.separator].map(asWrittenText);
  const schema = columns.map(({ name, type }) => [name, describeType(type)]);
  const all = [format, ...texts, header, quote, escape, nullText, infersTypes, schema];
  const zones = reading.zone === undefined ? [] : [reading.zone];
  return JSON.stringify([...all, ...zones]).replaceAll('.', '\\u002e');
}

/** Replaces all that a directory holds by files with the query's rows. */
export interface Export<P extends Phase = Lowered> extends Delimited {
  readonly kind: 'export';
  readonly query: Query<P>;
  readonly path: TemplatedText;
  /** In lower case. `text` has one column, each value of which is a line. */
  readonly format: string;
  /** Of the files' names. */
  readonly extension: string;
  /** In lower case. Absent for none, or for what Parquet has by default. */
  readonly compression?: string;
  /** Whether an ORDER BY may decide the order of the lines. */
  readonly isSorted: boolean;
  readonly quotesAll: boolean;
  /** Whether text loses the spaces around it. */
  readonly trims: boolean;
  /** Whether a timestamp is written as `2024-01-31T12:00:00.000Z`, and not as its cast to text. */
  readonly writesInstants: boolean;
  /** All that stands before the query. */
  readonly head: SourceClause;
  readonly span: Span;
}

/** Whether each file names and types its own columns. */
export function describesItself(format: string): boolean {
  return !['csv', 'json', 'text'].includes(format);
}

/** The text, with its placeholders as they are written. */
export function asWrittenText(parts: TemplatedText): string {
  return parts.map((part) => (typeof part === 'string' ? part : part.text)).join('');
}

/** The path as a message or a report may show it. */
export function shownPath(path: TemplatedText): string {
  return withoutSecrets(asWrittenText(path));
}

/** Whether the path starts with a scheme such as `s3:` or `dbfs:`. */
export function isRemote(path: TemplatedText): boolean {
  return /^(?!file:)[a-z][a-z\d+.-]+:\//i.test(asWrittenText(path));
}

/** The path without `file:` before it, and without `/` after it. */
export function barePath(path: TemplatedText): TemplatedText {
  return path.map((part, index) => {
    if (typeof part !== 'string') return part;
    const text = index === 0 ? part.replace(/^file:(\/\/(?=\/))?/i, '') : part;
    return index === path.length - 1 && (index > 0 || text !== '/')
      ? text.replace(/\/+$/, '')
      : text;
  });
}

/** Whether the path is the directory, or names something in it. */
export function isUnder(path: TemplatedText, directory: TemplatedText): boolean {
  const [inner = '', outer = ''] = [path, directory].map((it) =>
    `${asWrittenText(barePath(it))}/`.replace(/(?<=^|\/)(\.\/)+/g, ''),
  );
  return inner.startsWith(outer);
}

/** Whether the path is taken for a folder: its last name has neither an extension nor a `*`. */
export function isFolder({ path, names }: Pick<Files, 'path' | 'names'>): boolean {
  const written = barePath(path).map((part) => (typeof part === 'string' ? part : '?'));
  return names !== undefined || !/[.*][^/]*$/.test(written.join(''));
}

export function hasWildcards(path: TemplatedText): boolean {
  return path.some((part) => typeof part === 'string' && /[*?[]/.test(part));
}

const MOST_PATTERNS = 64;

/** One pattern for each choice in a `{a,b}`. */
export function withoutBraces(path: TemplatedText, budget = MOST_PATTERNS): TemplatedText[] {
  const pieces = path.flatMap((part): TemplatedText =>
    typeof part === 'string' ? [...part] : [part],
  );
  const close = pieces.indexOf('}');
  const open = pieces.lastIndexOf('{', close);
  if (close < 0 || open < 0 || budget < 2) return [pieces];
  const choices: TemplatedText[number][][] = [[]];
  for (const piece of pieces.slice(open + 1, close)) {
    if (piece === ',') choices.push([]);
    else choices.at(-1)?.push(piece);
  }
  const [before, after] = [pieces.slice(0, open), pieces.slice(close + 1)];
  return choices.flatMap((choice) =>
    withoutBraces([...before, ...choice, ...after], budget / Math.max(choices.length, 2)),
  );
}
