// What a dotted name means where it stands.
import { call, copy, integer, qualifiedReference, text, writtenReference } from '#ir/build';
import type { Column, Expression } from '#ir/source-tree';
import { readTemplatedName, templatedReference } from '#ir/templates';
import type * as syntax from '#syntax/tree/index';
import { joinSpans, type Span } from '#text';
import { changedClause, type Clause } from '../clause.js';
import { fold, nameOf, quietly, refuse, type Environment, type Word } from '../environment.js';
import { fieldOf, invalid } from '../scalar/index.js';
import { didYouMean, reject } from '../scalar/report.js';
import { MILLISECOND_INSTANT } from '../scalar/type-names.js';
import { checkReadOfVariants } from '../variants.js';
import { originalOf, type Scope } from './scope.js';

type Parts = syntax.Column['parts'];

/** The meaning of a name's first parts, and the struct fields that follow them. */
interface Match {
  readonly value: Expression;
  readonly fields: readonly syntax.Identifier[];
}

export function resolveName(node: syntax.Column, clause: Clause): Expression {
  const { env } = clause;
  const isPlain = node.parts.every((part) => part.parts === undefined);
  const parts = isPlain ? node.parts : filledParts(node.parts, env);
  if (!isPlain && isTemplated(parts, clause)) {
    const texts = parts.map((part) => part.text);
    return templatedReference(texts, node.span);
  }
  const metadata = parts.length > 1 ? fileMetadata(parts, clause, node.span) : undefined;
  if (metadata !== undefined) return metadata;
  const match = findMatch(parts, clause);
  if (match === undefined) return reportUnknown(parts, clause, node.span);
  let { value } = match;
  if (value.kind === 'column' && value.column.within)
    checkReadOfVariants(value.column, node.span, env);
  for (const field of match.fields) {
    value = clause.timeWindow?.fieldOf(value, field.text) ?? fieldOf(value, field, env);
  }
  const { span } = node;
  const hasSpan =
    value.kind === 'column' && value.span.start === span.start && value.span.end === span.end;
  return hasSpan ? value : copy(value, { span });
}

function filledParts([first, ...rest]: Parts, env: Environment): Parts {
  const fill = (part: Parts[0]): Parts[0] => ({ ...part, text: nameOf(part, env) });
  return [fill(first), ...rest.map(fill)];
}

/** Whether a template decides what the name means, as in `t.${column}`. */
function isTemplated(parts: Parts, { scope, env }: Clause): boolean {
  const last = parts.findLastIndex((part) => part.parts && readTemplatedName(part.text));
  if (last === -1) return false;
  const qualifier = parts.slice(0, -1).map((part) => fold(part.text, env));
  return last === parts.length - 1 || scope.qualified(qualifier) === undefined;
}

/** `_metadata`, the hidden struct that describes the file that a row came from. */
function fileMetadata(parts: Parts, { scope, env }: Clause, span: Span): Expression | undefined {
  const [first, field, more] = parts;
  const isFileField = field !== undefined && /^(file_\w+|row_index)$/i.test(field.text);
  if (!isFileField || fold(first.text, env) !== '_metadata') return undefined;
  if (scope.known('_metadata').length > 0 || scope.qualified(['_metadata'])) return undefined;
  const [column] = scope.ranges.flatMap((range) => range.pathColumn ?? []);
  const path = column && !more ? writtenReference(column, span) : undefined;
  if (path && fold(field.text, env) === 'file_path') return path;
  if (path && fold(field.text, env) === 'file_name')
    return call('splitPart', [path, text('/'), integer(-1)], path.type, span);
  const help = 'Store it in a column when the files are loaded, and read that.';
  refuse(env, 'unsupported-file-metadata', span, `_metadata.${field.text} of this table`, help);
  return invalid(span);
}

function findMatch(parts: Parts, clause: Clause): Match | undefined {
  const first = parts[0];
  const key = fold(first.text, clause.env);
  const fields = parts.length === 1 ? [] : parts.slice(1);
  let nearestOpen: Scope | undefined;
  for (let level: Clause | undefined = clause; level !== undefined; level = level.env.outer) {
    const match = matchKnown(parts, key, fields, level, level === clause);
    if (match !== undefined) return match;
    if (level.scope.isOpen) nearestOpen ??= level.scope;
    // The `e` of `e.x` is more likely an outer table than an undeclared struct of this one.
    if (nearestOpen !== undefined && fields.length === 0) break;
  }
  const column = nearestOpen?.addUndeclared(first.text, clause.env);
  return column && { value: writtenReference(column, first.span), fields };
}

/** `key` is the first part, folded. */
function matchKnown(
  parts: Parts,
  key: string,
  fields: Match['fields'],
  clause: Clause,
  isInnermost: boolean,
): Match | undefined {
  const { env, scope } = clause;
  const first = parts[0];
  const parameter = clause.parameters?.get(key);
  if (parameter !== undefined) return { value: writtenReference(parameter, first.span), fields };
  const qualified = matchQualified(parts, clause);
  if (qualified !== undefined) return (isInnermost && matchItemField(parts, clause)) || qualified;
  const columns = scope.known(key);
  const value =
    (isInnermost ? clause.alias : clause.aliasInSubquery)?.(first, columns, clause) ??
    readOneOf(columns, first, scope, env) ??
    clause.timeWindow?.valueNamed(key) ??
    readTimeAttribute(first, scope, env);
  return value && { value, fields };
}

function matchItemField([first, ...fields]: Parts, clause: Clause): Match | undefined {
  if (clause.aliasHidesTable !== true || !clause.env.source.names.reusesAliases) return undefined;
  const env = quietly(clause.env);
  const value = clause.alias?.(first, [], changedClause(clause, { env }));
  const isMeant = ({ name }: { name: string }): boolean =>
    fold(name, env) === fold(fields[0]?.text ?? '', env);
  const hasField = value?.type.kind === 'struct' && value.type.fields.some(isMeant);
  return hasField ? { value, fields } : undefined;
}

function matchQualified(parts: Parts, { env, scope }: Clause): Match | undefined {
  for (let length = parts.length - 1; length > 0; length--) {
    const path = parts.slice(0, length).map((part) => part.text);
    const named = scope.qualified(path.map((part) => fold(part, env)));
    const name = parts[length];
    if (named === undefined || name === undefined) continue;
    const value =
      readOneOf(named.known(fold(name.text, env)), name, named, env) ??
      readTimeAttribute(name, named, env) ??
      readColumn(name, named, env);
    if (value === undefined) continue;
    const span = joinSpans(parts[0].span, name.span);
    const fields = parts.slice(length + 1);
    if (value.kind !== 'column') return { value, fields };
    return { value: qualifiedReference(value, path.at(-1), span), fields };
  }
  return undefined;
}

function readColumn(name: Word, scope: Scope, env: Environment): Expression | undefined {
  return readOneOf(scope.find(name.text, env), name, scope, env);
}

function readOneOf(
  columns: readonly Column[],
  name: Word,
  scope: Scope,
  env: Environment,
): Expression | undefined {
  const column = columns[0];
  if (column === undefined) return undefined;
  const isRival = (other: Column): boolean =>
    originalOf(other) !== originalOf(column) && !(other.guard && column.guard);
  if (columns.length > 1 && columns.some(isRival)) reportAmbiguous(name, env);
  reportFaults(column, scope, name.span, env);
  return writtenReference(column, name.span);
}

/** Repeats, where a column is read, what was wrong with its definition. */
export function reportFaults(column: Column, scope: Scope, span: Span, env: Environment): void {
  for (const fault of scope.faultsOf(column)) {
    env.diagnostics.add({ ...fault, span });
  }
}

export function reportAmbiguous({ text, span }: Word, env: Environment): void {
  const help = "Put its table's name before it, or give the columns different aliases.";
  env.diagnostics.error('ambiguous-column', span, `More than one column is named ${text}.`, help);
}

/** The one column of that name, for USING, EXCEPT and the like. Reports where there is none. */
export function requireColumn(name: Word, scope: Scope, env: Environment): Column | undefined {
  const value = readColumn(name, scope, env);
  if (value?.kind === 'column') return value.column;
  const names = scope.columns.map((column) => column.name);
  reportUnknownColumn(name, names, env);
  return undefined;
}

export function reportUnknownColumn(
  { text, span }: Word,
  names: readonly string[],
  env: Environment,
): void {
  const shown = names.slice(0, 12).join(', ') + (names.length > 12 ? ', ...' : '');
  const others = names.length === 0 ? 'No column is in scope here.' : `The columns are ${shown}.`;
  const help = didYouMean(text, names) ?? others;
  env.diagnostics.error('unknown-column', span, `There is no column named ${text}.`, help);
}

export function reportUnknownQualifier({ text, span }: Word, scope: Scope, env: Environment): void {
  const names = scope.ranges.flatMap((range) => range.path.slice(-1));
  const message = `There is no table or struct named ${text} here.`;
  const help =
    'Use a name from the FROM clause. A table that has an alias goes by the alias alone.';
  env.diagnostics.error('unknown-qualifier', span, message, didYouMean(text, names) ?? help);
}

function reportUnknown(parts: Parts, clause: Clause, span: Span): Expression {
  const { env } = clause;
  const [first, second] = parts;
  const scopes: Scope[] = [];
  for (let level: Clause | undefined = clause; level; level = level.env.outer) {
    scopes.push(level.scope);
  }
  const named = scopes.flatMap((scope) => scope.qualified([fold(first.text, env)]) ?? []);
  const namesIn = (among: readonly Scope[]): string[] =>
    among.flatMap((scope) => scope.columns.map((column) => column.name));
  if (second === undefined) reportUnknownColumn(first, namesIn(scopes), env);
  else if (named.length > 0) reportUnknownColumn(second, namesIn(named), env);
  else reportUnknownQualifier(first, clause.scope, env);
  return invalid(span);
}

/** `rowtime` or `proctime`, where the table does not declare it. */
function readTimeAttribute(name: Word, scope: Scope, env: Environment): Expression | undefined {
  const attribute = env.source.time.attributes.get(name.text);
  if (attribute === undefined || scope.ranges.length === 0) return undefined;
  return attribute === 'proctime'
    ? processingTime(name.span, scope, env)
    : eventTime(name, scope, env);
}

export function processingTime(span: Span, scope: Scope, env: Environment): Expression {
  if (env.proctime === undefined) return call('processingTime', [], MILLISECOND_INSTANT, span);
  return readStandIn({ text: env.proctime, span }, '--proctime', scope, env);
}

function eventTime(name: Word, scope: Scope, env: Environment): Expression {
  const { span } = name;
  if (env.rowtime !== undefined) {
    return readStandIn({ text: env.rowtime, span }, '--rowtime', scope, env);
  }
  const watermarked = scope.ranges.flatMap((range) => range.eventTime ?? []);
  const declared = readOneOf(watermarked, name, scope, env);
  if (declared !== undefined) return declared;
  const help = 'Name the stored column that holds the event time with --rowtime COLUMN.';
  const stored = readColumn(name, scope, env);
  if (stored === undefined) {
    return reject(env, 'needs-rowtime', span, `No column stands in for ${name.text}.`, help);
  }
  const message = `Assumed that the table stores its event time in a column named ${name.text}.`;
  env.diagnostics.warning('assumed-rowtime', span, message, help);
  return stored;
}

function readStandIn(name: Word, option: string, scope: Scope, env: Environment): Expression {
  const value = readColumn(name, scope, env);
  if (value !== undefined) return value;
  const message = `${option} names ${name.text}, but there is no such column here.`;
  const help = 'Name a column of this table, and select it in any subquery on the way.';
  return reject(env, 'unknown-stand-in', name.span, message, help);
}
