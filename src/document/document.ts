import { SOURCES } from '#dialects/sources';
import type { Catalog } from '#lower/catalog';
import type { LoweredStatement } from '#lower/script';
import type { SourceDialect } from '#lower/source';
import { hostOf, type HostFile } from '#regions/index';
import type { Script } from '#syntax/tree/index';
import { SourceText } from '#text';
import { readHost } from './read-host.js';
import { catalogOf, findDialect, lowerSource, parseSource } from './read-source.js';
import type { SourceOptions } from './read-source.js';
import { withZonesOfRuns } from './run-zones.js';

/** A script that is parsed once and lowered once. Any number of commands and targets can read it. */
export class SqlDocument {
  readonly dialect: SourceDialect;
  /** What is declared before the script starts. The script's own definitions never enter it. */
  readonly catalog: Catalog;
  private lowered: readonly LoweredStatement[] | undefined;

  private constructor(
    /** The text that spans refer to. Its positions are those in the user's file. */
    readonly source: SourceText,
    /** The syntax tree and the comments. */
    readonly syntax: Script,
    readonly options: SourceOptions,
    /** Where the SQL lies in a notebook or in Python. Absent for a file that is all SQL. */
    readonly host?: HostFile,
  ) {
    this.dialect = findDialect(SOURCES, options.from);
    this.catalog = catalogOf(options);
  }

  /** Faults in the SQL become diagnostics of its statements. Only wrong options throw. */
  static read(text: string, options: SourceOptions): SqlDocument {
    const document = SqlDocument.parse(text, options);
    const { surroundings } = options;
    if (surroundings === undefined || !text.includes('%run')) return document;
    const syntax = withZonesOfRuns(document, surroundings, (other, path) =>
      SqlDocument.parse(other, { ...options, host: hostOf(path) }),
    );
    return new SqlDocument(document.source, syntax, options, document.host);
  }

  private static parse(text: string, options: SourceOptions): SqlDocument {
    const hosted = readHost(text, findDialect(SOURCES, options.from), options);
    if (hosted) return new SqlDocument(hosted.file.source, hosted.syntax, options, hosted.file);
    return new SqlDocument(new SourceText(text), parseSource(text, options.from, options), options);
  }

  /** The IR and diagnostics of each statement, made on first use. No reader may change them. */
  get statements(): readonly LoweredStatement[] {
    return (this.lowered ??= lowerSource(this.syntax, this.catalog, this.options));
  }

  /** The same text, with these statements in place of its own. */
  withStatements(statements: readonly LoweredStatement[]): SqlDocument {
    const document = this.withOptions({});
    document.lowered = statements;
    return document;
  }

  /** The same syntax tree, to be lowered anew with another schema or other options. */
  withOptions(changes: Omit<SourceOptions, 'from' | 'host' | 'variables'>): SqlDocument {
    const options = { ...this.options, schema: this.catalog, ...changes };
    return new SqlDocument(this.source, this.syntax, options, this.host);
  }
}
