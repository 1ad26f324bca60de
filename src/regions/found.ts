// What the readers of host files find.
import type { Diagnostic, Edit, Excerpt, Span } from '#text';

/** SQL in a host file. Each edit is one of the file. */
export interface FoundSql {
  /** A `script` is a stretch of a SQL file, and a `string` is the argument of a call in Python. */
  readonly kind: 'script' | 'cell' | 'string';
  readonly sql: Excerpt;
  /** Where in the file it runs, which gives the order. */
  readonly at: number;
  /** Puts other SQL in its place. */
  readonly write: (sql: string) => Edit[];
  /** New text for a span of the file within it, if that span can be changed by itself. */
  readonly patch: (span: Span, old: string, text: string) => string | undefined;
  readonly call?: FoundCall;
}

export interface FoundCall {
  /** Such as `spark.sql`, in the file's Python. */
  readonly callee: Span;
  /** The statement of Python that holds the string. */
  readonly statement: Span;
  readonly engine: string;
  /** The indent of the line that the string starts on. */
  readonly indent: string;
  /** Whether Python decides if it runs, or how often. */
  readonly isConditional: boolean;
  /** Whether it does so even once the function that holds the call runs. */
  readonly isInBranch: boolean;
  readonly fields: Fields;
  /** Makes a call for each statement. Absent where the call cannot be repeated. */
  readonly writeEach?: (statements: readonly string[]) => Edit[];
}

/** The fields of a string. The SQL has a placeholder, `${name}`, for each that has no value. */
export interface Fields {
  readonly unfilled: ReadonlySet<string>;
  /** The placeholders whose value the file shows to be SQL. */
  readonly hidingSql: ReadonlySet<string>;
  /** Whether any has been given a value. */
  readonly isFilled: boolean;
  /** The name of a placeholder in other SQL that Python could not fill in here. */
  readonly strayIn: (sql: string) => string | undefined;
}

/** Python's setting of the session's time zone. The span is that of the value, in the Python. */
export interface FoundZone {
  /** Absent where only a run would show it. */
  readonly value?: string;
  /** Whether it takes the setting away, and so has no value. */
  readonly resets?: boolean;
  readonly span: Span;
  /** Whether a branch decides if it runs. */
  readonly isUnsure: boolean;
  /** Where in the file it stands. */
  readonly at: number;
}

export const DYNAMIC_SQL = 'dynamic-sql';
export const UNREAD_SQL = 'unread-sql';

export const PLACEHOLDER = /(\$\{[^{}]+\})/g;

export function dynamicSql(span: Span, help: string): Diagnostic {
  const message = 'This SQL is built at run time, so it is not read, and stays as it is.';
  return { code: DYNAMIC_SQL, severity: 'warning', message, help, span };
}

export function unreadSql(span: Span, reason: string, help: string): Diagnostic {
  const message = `${reason}, so it is not read, and stays as it is.`;
  return { code: UNREAD_SQL, severity: 'warning', message, help, span };
}

/** `what` is a call or a cell. */
export function otherEngine(span: Span, what: string, engine: string, from: string): Diagnostic {
  const reason = `This ${what} gives its SQL to ${engine}, but the source dialect is ${from}`;
  const help = `Read this file in its own dialect: give --from, or "from" in an override of the configuration.`;
  return unreadSql(span, reason, help);
}

const STATEMENT_START = new RegExp(
  String.raw`^\s*(?:--.*\n\s*)*\(?\s*(?:${[
    String.raw`select\s[^;]{1,4000}?\sfrom\s+\S`,
    String.raw`with\s+\S+\s+as\s*\(`,
    String.raw`insert\s+(?:into|overwrite)\s+\S`,
    String.raw`create\s+(?:\w+\s+){0,4}(?:table|view)\s+(?:if\s+not\s+exists\s+)?\S+\s*(?:\(|as\s|using\s|like\s)`,
    String.raw`merge\s+into\s+\S`,
    String.raw`update\s+\S+\s+set\s+\S`,
    String.raw`delete\s+from\s+\S+\s+where\s`,
  ].join('|')})`,
  'i',
);

/** Whether text starts as a statement does that reads or writes rows. */
export function looksLikeStatement(text: string): boolean {
  return STATEMENT_START.test(text);
}
