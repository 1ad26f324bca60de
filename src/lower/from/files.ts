// Files that a query reads by their path: parquet.`path` and read_files('path', ...).
import { changedColumn, newColumn, newWildcard, type Column } from '#ir/column';
import type { Files } from '#ir/source-tree';
import { STRING } from '#ir/types';
import { parseDataType } from '#syntax/parse';
import type * as syntax from '#syntax/tree/index';
import type { TemplatedText } from '#text';
import { nameOf, refuse, type Environment } from '../environment.js';
import { newRange, Scope } from '../names/scope.js';
import { lowerType } from '../scalar/index.js';
import { lowerString } from '../scalar/literals.js';
import { filledParts } from '../scalar/placeholders.js';
import { asSubquery, unknownRelation, writtenTable } from './relations.js';
import type { Position, Source } from './relations.js';

const FORMATS: readonly Files['format'][] = ['csv', 'json', 'parquet', 'delta', 'text'];
const OTHER_FORMATS: readonly string[] = ['avro', 'binaryfile', 'orc', 'xml'];

/** The options that change no row of a complete read. */
const IDLE_OPTIONS = /^(maxfilespertrigger|maxbytespertrigger|schemalocation|schemaevolutionmode)$/;

type Node = Pick<syntax.Table, 'alias' | 'span'>;
type Reading = Omit<Files, 'pathColumn' | 'format'> & { readonly format?: string };

/** Reads the table if it is a format and a path. */
export function lowerPathTable(node: syntax.Table, position: Position): Source | undefined {
  const [first, second, third] = node.name.parts;
  if (third || !second?.quoted || !/[/.]/.test(second.text)) return undefined;
  const format = first.text.toLowerCase();
  if (![...FORMATS, ...OTHER_FORMATS].includes(format)) return undefined;
  const path = filledParts({ parts: second.parts, value: second.text }, position.env);
  return readFiles(node, { format, path, header: false, infersTypes: false }, undefined, position);
}

export function lowerReadFiles(node: syntax.TableFunction, position: Position): Source {
  const { env } = position;
  const [first, ...rest] = node.call.args;
  const options = new Map<string, syntax.Expression>();
  for (const argument of rest) {
    if (argument.kind !== 'named-argument') return refuseFiles(node, 'in this form', position);
    options.set(argument.name.text.toLowerCase(), argument.value);
  }
  const take = (...names: string[]): syntax.Expression | undefined => {
    const [found] = names.flatMap((name) => options.get(name) ?? []);
    for (const name of names) options.delete(name);
    return found;
  };
  const path = textOf(first, env);
  if (path === undefined) return refuseFiles(node, 'at a computed path', position);
  const separator = take('sep', 'delimiter');
  const format = plainText(take('format'), env) ?? /\.(\w+)$/.exec(String(path.at(-1)))?.[1];
  const reading: Reading = {
    format: format?.toLowerCase(),
    path,
    names: textOf(take('filenamepattern', 'pathglobfilter'), env),
    header: isTrue(take('header'), env) ?? true,
    separator: separator?.kind === 'string' ? lowerString(separator, env) : undefined,
    infersTypes: isTrue(take('infercolumntypes', 'inferschema'), env) ?? true,
  };
  const written = take('schema');
  const columns = written && declaredColumns(written, position);
  if (written !== undefined && columns === undefined) options.set('schema', written);
  for (const [name, { span }] of options) {
    if (IDLE_OPTIONS.test(name)) continue;
    const message = `Assumed that the files give the same rows without the option ${name}.`;
    env.diagnostics.warning('file-option-dropped', span, message, 'Add its like by hand.');
  }
  return readFiles(node, reading, columns, position);
}

function textOf(node: syntax.Expression | undefined, env: Environment): TemplatedText | undefined {
  return node?.kind === 'string' ? filledParts(node, env) : undefined;
}

function plainText(node: syntax.Expression | undefined, env: Environment): string | undefined {
  const parts = textOf(node, env);
  return parts?.every((part) => typeof part === 'string') ? parts.join('') : undefined;
}

function isTrue(node: syntax.Expression | undefined, env: Environment): boolean | undefined {
  if (node === undefined) return undefined;
  return node.kind === 'boolean' ? node.value : plainText(node, env)?.toLowerCase() === 'true';
}

/** The columns of a schema such as 'id BIGINT, name STRING'. */
function declaredColumns(node: syntax.Expression, { env }: Position): Column[] | undefined {
  const text = plainText(node, env);
  const written = text && parseDataType(`STRUCT<${text}>`, env.source.grammar);
  const type = written ? lowerType({ ...written, span: node.span }, env) : undefined;
  return type?.kind === 'struct' ? type.fields.map((it) => newColumn(it.name, it.type)) : undefined;
}

function refuseFiles(node: Node, how: string, position: Position): Source {
  const help = 'Load the files into a table, and read that.';
  refuse(position.env, 'unsupported-file-source', node.span, `Reading files ${how}`, help);
  return unknownRelation(node, position);
}

function readFiles(
  node: Node,
  reading: Reading,
  declared: readonly Column[] | undefined,
  position: Position,
): Source {
  const { env } = position;
  const { span } = node;
  const format = FORMATS.find((known) => known === reading.format);
  if (format === undefined) {
    return refuseFiles(node, reading.format ? `as ${reading.format}` : 'of no format', position);
  }
  const text = reading.path.map((part) => (typeof part === 'string' ? part : part.text)).join('');
  const columns =
    declared ?? (format === 'text' ? [newColumn('value', STRING)] : [newWildcard([text])]);
  const pathColumn = changedColumn(newColumn('file_path', STRING), { within: columns.slice(0, 1) });
  const alias = node.alias?.columns ? undefined : node.alias && nameOf(node.alias.name, env);
  const files = { ...reading, format, pathColumn };
  const relation = writtenTable(text, { alias, columns, files, span });
  const message =
    'Assumed that the target finds the same files at this path, and reads the same values.';
  const help = 'Check the path and how malformed rows are read, or load the files into a table.';
  env.diagnostics.warning('assumed-files', span, message, help);
  const scope = Scope.of(newRange(alias ? [alias] : [], columns, env, { pathColumn }));
  const source = { relation, scope };
  return node.alias?.columns ? asSubquery(source, node.alias, position) : source;
}
