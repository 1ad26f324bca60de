// All that the project needs to know of a file, with none of its trees.
import type { SqlDocument } from '#document/document';
import { asMap } from '#document/read-source';
import type { Statement, TableName, Use } from '#ir/source-tree';
import type { Grade } from '#library/types/common';
import type { LoweredStatement } from '#lower/script';
import { inTurns } from '#lower/streams/statement-sets';
import { locateUnread } from '#regions/index';
import { notebookCalls, type NotebookCall } from '#regions/notebook-calls';
import { mapNames, renameTables } from '#rewrite/configured/renames';
import { sourceReader } from '#rewrite/statements/kept';
import type * as syntax from '#syntax/tree/index';
import type { Target } from '#target';
import { gradeOf, hasPosition, locateSpan, SourceText } from '#text';
import type { Draft, TranslateOptions } from '#translate/draft';
import { accessesOf, type Access, type ObjectKind } from './accesses.js';
import { Session, type FullName } from './session.js';
import { templatesOf, withoutTag, type Model, type Templates } from './templates.js';
import { intendedAccess } from './unread.js';

export interface Mention extends Access {
  readonly fullName: FullName;
  /**
   * What the name can mean besides a lasting object: a temporary one of its `session`, one that
   * sessions have `shared`, such as `global_temp.v`, or `either` of those.
   */
  readonly reach: 'lasting' | 'session' | 'shared' | 'either';
  /** On a `create`: the statement without its layout, to tell a repeat from another definition. */
  readonly wording?: string;
  /** On a `create`: where the rows lie, if the table only describes them. Empty if that is unsaid. */
  readonly store?: string;
}

export interface StatementOutline {
  /** Its place among the statements of its document. */
  readonly index: number;
  readonly line: number;
  readonly column: number;
  readonly status: Grade;
  readonly mentions: readonly Mention[];
  readonly filesRead: readonly string[];
  readonly filesWritten: readonly string[];
  /** The session variable that it declares, in lower case. */
  readonly variable?: string;
  readonly use?: Use;
  /** As the statement leaves it. */
  readonly session: Session;
}

export interface FileOutline extends Templates {
  readonly path: string;
  readonly statements: readonly StatementOutline[];
  readonly calls: readonly NotebookCall[];
  /** Whether it names a table with one of dbt's tags. */
  readonly usesTags: boolean;
  /** The lines of the SQL in it that could not be read, such as a string built at run time. */
  readonly unread: readonly number[];
  /** Whether it holds code that is not SQL, such as a notebook's Python. */
  readonly hasOtherCode: boolean;
}

const KEPT_CALL = /^(unknown|unportable)-function$/;

/** Tells one place where a name is written from the others of its statement. */
export function placeOf({ parts, span }: TableName, object: ObjectKind): string {
  return `${object} ${span.start} ${parts.map(({ text }) => text).join('.')}`;
}

/** The statement with the names that the configuration and dbt's tags give its tables. */
export function withTargetNames(
  statement: Statement,
  options: TranslateOptions,
  model: Model | undefined,
  onTag?: () => void,
): Statement {
  const renames = asMap(options.renames);
  return mapNames(renames.size > 0 ? renameTables(statement, renames) : statement, (name) => {
    const plain = withoutTag(name, model);
    if (plain !== name) onTag?.();
    return plain;
  });
}

export function outlineOf(
  path: string,
  document: SqlDocument,
  { pieces, target }: Pick<Draft, 'pieces' | 'target'>,
  options: TranslateOptions,
): FileOutline {
  const templates = templatesOf(document, path);
  let session = new Session(document.dialect, target);
  const nodes = new Map(flattened(document.syntax.statements).map((it) => [it.span.start, it]));
  let usesTags = false;
  const rename = (statement: Statement): Statement =>
    withTargetNames(statement, options, templates.model, () => (usesTags = true));

  function outline(lowered: LoweredStatement, index: number): StatementOutline {
    const { span, fills } = lowered;
    const { diagnostics } = pieces[index] ?? lowered;
    const status = gradeOf(diagnostics);
    const unknownCalls = new Set(
      diagnostics.filter(({ code }) => KEPT_CALL.test(code)).map((it) => it.span.start),
    );
    const written = (): string => sourceReader(document.source.text, [], fills)(span);
    const statement = lowered.statement && rename(lowered.statement);
    const {
      objects = [],
      filesRead = [],
      filesWritten = [],
    } = statement ? accessesOf(statement) : {};
    const isUnread = status === 'refused' && objects.every(({ action }) => action === 'read');
    const intended = isUnread ? intendedAccess(written(), span, rename) : undefined;
    const mentions = [...objects, ...(intended ? [intended] : [])].map((access): Mention => {
      const fullName = session.fullName(access.name, access.object);
      if (access.action !== 'create') {
        const isOptional = access.isOptional && !unknownCalls.has(access.name.span.start);
        return { ...access, fullName, isOptional, reach: reachOf(access.name, document) };
      }
      const wording = written().replace(/\s+/g, ' ');
      const store = storeOf(nodes.get(span.start), document, target);
      const reach = scopeOf(access, wording, store);
      return { ...access, fullName, reach, wording, store };
    });
    const use = statement?.kind === 'use' && status !== 'refused' ? statement : undefined;
    if (use !== undefined) session = session.after(use);
    const declares = statement?.kind === 'setVariable' && statement.declares;
    const variable = declares ? statement.variable.toLowerCase() : undefined;
    const { line, column } = locateSpan(span, document.source);
    return {
      index,
      line,
      column,
      status,
      mentions,
      filesRead,
      filesWritten,
      variable,
      use,
      session,
    };
  }

  const written = document.statements.flatMap((lowered, index) =>
    lowered.statement?.kind === 'verbatim' ? [] : outline(lowered, index),
  );
  const statements = inTurns(written, ({ index }) => document.statements[index]?.turn);
  const calls = notebookCalls(document.source.file);
  const unread = locateUnread(document.host).map(({ line }) => line);
  const hasOtherCode =
    document.host?.python !== undefined ||
    pieces.some((it) => it.diagnostics.some(({ code }) => code === 'foreign-cell'));
  return { path, statements, calls, unread, usesTags, hasOtherCode, ...templates };
}

/** For a notebook that holds no SQL, and only runs others. */
export function outlineOfCaller(path: string, text: string): FileOutline {
  const calls = notebookCalls(new SourceText(text));
  return { path, statements: [], calls, unread: [], usesTags: false, hasOtherCode: false };
}

function flattened(statements: readonly syntax.Statement[]): syntax.Statement[] {
  return statements.flatMap((it) => (it.kind === 'statement-set' ? flattened(it.statements) : it));
}

/** Lowering has taken `global_temp.` and `LIVE.` out of the name, so the text must tell. */
function reachOf({ parts, span }: TableName, { source }: SqlDocument): Mention['reach'] {
  const [only, another] = parts;
  if (only === undefined || another !== undefined) return 'lasting';
  const text = hasPosition(span) ? source.text.slice(span.start, span.end) : '';
  const written = text.replace(/[`\s]/g, '').toLowerCase();
  const name = only.text.replace(/\s/g, '').toLowerCase();
  if (written === name) return 'session';
  return written.endsWith(`.${name}`) ? 'shared' : 'either';
}

/** The rows of a temporary table that lie in a store of their own outlast it. */
function scopeOf(
  { definition, object }: Access,
  wording: string,
  store?: string,
): Mention['reach'] {
  if (!definition?.temporary || store !== undefined) return 'lasting';
  const isShared = /^create (or \w+ )?(global|temp\w* (streaming|live))\b/i.test(wording);
  return isShared || object === 'function' ? 'shared' : 'session';
}

const STORE_KEYS = /^(topic|path|url|table-name|index|stream|stream\.arn)$/;

function storeOf(
  node: syntax.Statement | undefined,
  { dialect }: SqlDocument,
  target: Target,
): string | undefined {
  if (node?.kind !== 'create-table' || node.query || dialect.queries.ownsRows) return undefined;
  const clause = { dialect: dialect.name, keywords: 'WITH', span: node.span };
  const keepsOptions = target.statements?.keeps?.(clause) === true;
  return node.options
    .flatMap(({ properties = [] }) => properties)
    .filter(({ key }) => keepsOptions || STORE_KEYS.test(key))
    .map(({ key, value }) => `${key} ${value}`)
    .sort()
    .join(', ');
}
