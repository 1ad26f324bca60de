// A table that the files of a project define in different ways. Nothing tells which definition a
// statement meets, so it may rely on what they all say, and is warned of anything else.
import type { Column } from '#ir/column';
import { outputColumns } from '#ir/inspect';
import type { Insert } from '#ir/source-tree';
import { sameType, storedAlike, UNKNOWN, type SqlType } from '#ir/types';
import type { Diagnostic, Span } from '#text';
import type { Declaration, DeclaredColumn } from './catalog.js';
import { fold, plural, type Environment } from './environment.js';
import { setKnownTypes, undeclaredIn } from './names/open-columns.js';
import { convertOutputs } from './reshape.js';

const MAY_HAVE_FRACTION = new Set<SqlType['kind']>(['float', 'decimal', 'unknown']);
const MAY_BE_WHOLE = new Set<SqlType['kind']>(['integer', 'unknown']);

function reason(table: string): string {
  return `the files define ${table} in different ways.`;
}

function warning(assumed: string, table: string, span: Span): Diagnostic {
  const message = `Assumed that ${assumed}: ${reason(table)}`;
  const help = 'Name the right definition with --schema, or translate those files apart.';
  return { code: 'several-definitions', severity: 'warning', message, help, span };
}

function variantsOf(path: readonly string[], env: Environment): readonly Declaration[] {
  return env.catalog.findVariants(path, env.source.names, env.schema);
}

function allHave(variants: readonly Declaration[], name: string, env: Environment): boolean {
  const key = fold(name, env);
  return variants.every(({ columns }) =>
    columns.some(({ column }) => column.wildcard ?? fold(column.name, env) === key),
  );
}

/** Lets a table's wildcard give its columns the types on which all definitions agree. */
export function withAgreedTypes(
  wildcard: Column,
  path: readonly string[],
  env: Environment,
): Column {
  const variants = variantsOf(path, env);
  if (variants.length === 0) return wildcard;
  setKnownTypes(wildcard, (key) =>
    agreedType(
      variants.map((it) => named(it, key, env)),
      env,
    ),
  );
  return wildcard;
}

function named(
  { columns }: Declaration,
  name: string,
  env: Environment,
): DeclaredColumn | undefined {
  return columns.find(({ column }) => fold(column.name, env) === fold(name, env));
}

/** The type of one column, if each definition has it and gives it the same. */
function agreedType(found: readonly (DeclaredColumn | undefined)[], env: Environment): SqlType {
  const type = found[0]?.column.type ?? UNKNOWN;
  const agree = env.zone === 0 ? storedAlike : sameType;
  return found.every((it) => it && !it.column.text && agree(it.column.type, type)) ? type : UNKNOWN;
}

/** Checks a column that was looked for in tables without a declaration. */
export function checkReadOfVariants(
  { name, within = [] }: Column,
  span: Span,
  env: Environment,
): void {
  if (!env.catalog.hasVariants) return;
  const tables = undeclaredIn(within);
  const [first] = tables;
  if (
    first === undefined ||
    tables.some((it) => allHave(variantsOf(it.split('.'), env), name, env))
  )
    return;
  const isSaid = env.diagnostics.all.some(({ message }) => message.endsWith(reason(first)));
  if (!isSaid) env.diagnostics.add(warning(`the table has a column ${name}`, first, span));
}

/** Converts the values as all the definitions would, and warns where only some take them. */
export function checkedAgainstVariants(insert: Insert, env: Environment): Insert {
  const { columns, partition = [], table } = insert;
  const path = table.parts.map(({ text }) => text);
  const variants = variantsOf(path, env);
  if (variants.length === 0) return insert;
  const warn = (assumed: string): void =>
    env.diagnostics.add(warning(assumed, path.join('.'), table.span));
  const missing = columns?.find((name) => !allHave(variants, name, env));
  if (missing !== undefined) warn(`the table has a column ${missing}`);

  const outputs = outputColumns(insert.query);
  const count = outputs.length + partition.filter(({ expression }) => expression).length;
  const isCounted = !outputs.some(({ wildcard }) => wildcard);
  const closed = variants.filter((it) => !it.columns.some(({ column }) => column.wildcard));
  const counts = new Set([...closed.map((it) => it.columns.length), ...(isCounted ? [count] : [])]);
  if (columns === undefined && counts.size > 1) {
    warn(`the table has ${isCounted ? plural(count, 'column') : 'the columns of this query'}`);
    return insert;
  }
  const isPlain = isCounted && count === outputs.length && closed.length === variants.length;
  if (!isPlain || insert.definition !== undefined) return insert;
  const filled = outputs.map((_, at) =>
    variants.map((it) => (columns ? named(it, columns[at] ?? '', env) : it.columns[at])),
  );
  const query = convertOutputs(
    insert.query,
    filled.map((it) => agreedType(it, env)),
    env,
  );
  const mayLoseFraction = (value: Column, at: number): boolean =>
    MAY_HAVE_FRACTION.has(value.type.kind) &&
    filled[at]?.some((it) => MAY_BE_WHOLE.has(it?.column.type.kind ?? 'unknown')) === true;
  return {
    ...insert,
    query,
    narrows: insert.narrows && outputColumns(query).some(mayLoseFraction),
  };
}

/** CREATE TABLE IF NOT EXISTS does nothing where another file's definition came first. */
export function unlessOtherCameFirst(
  columns: readonly DeclaredColumn[],
  path: readonly string[],
  span: Span,
  env: Environment,
): readonly DeclaredColumn[] {
  const variants = variantsOf(path, env);
  const table = path.join('.');
  const isDoubtful = ({ column }: DeclaredColumn): boolean =>
    !column.wildcard && !allHave(variants, column.name, env);
  if (!columns.some(isDoubtful)) return columns;
  env.diagnostics.add(warning('no other definition has made the table already', table, span));
  return columns.map((declared) => {
    if (!isDoubtful(declared)) return declared;
    const fault = warning(`the table has a column ${declared.column.name}`, table, span);
    return { ...declared, faults: [...(declared.faults ?? []), fault] };
  });
}
