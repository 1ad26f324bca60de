// Reads CREATE TABLE as a target system prints it. node-sql-parser is given one column at a time,
// because it rejects a whole statement over one clause or type that it does not know.
import type { Parser } from 'node-sql-parser';
import { TARGETS } from '#dialects/index';
import { INSTANT, isInstant, LOCAL_TIMESTAMP, TIMESTAMP } from '#ir/types';
import type { SqlType, TimestampType } from '#ir/types';
import type { Instants } from '#library/types/common';
import { declaredType } from '#project/declared-type';
import { Failure } from '../failure.js';
import libraries from '../libraries.cjs';
import { findTables, unquote } from './dump.js';
import { foreignType, type Reading } from './foreign-types.js';

export interface DeclaredTable {
  readonly name: string;
  readonly columns: readonly { readonly name: string; readonly type: SqlType }[];
}

interface ParsedType {
  readonly dataType: string;
  readonly length?: number | null;
  readonly scale?: number | null;
  readonly suffix?: readonly string[] | null;
}

interface ParsedTable {
  readonly create_definitions?: readonly { readonly definition?: ParsedType | null }[];
}

const CONSTRAINT =
  /^(?:constraint \S+ (?:primary|unique|foreign|check|exclude|not)|(?:primary|foreign) key|(?:unique|check|exclude|like))\b/i;
const AFTER_TYPE =
  /^(?:not|null|default|primary|unique|check|references|constraint|collate|comment|generated|as|options|auto_?increment|identity|on)$/i;

/** The settings that say what a timestamp of the target stands for. */
export interface SchemaUse {
  readonly from: string;
  readonly instants?: Instants;
}

/**
 * By default a zoneless column may hold either kind, and is taken for the source's plain TIMESTAMP.
 * Where instants have the zoned type, it can only hold zoneless times.
 */
function zonelessKind({ from, instants }: SchemaUse): TimestampType {
  if (!isInstant(declaredType('TIMESTAMP', from))) return TIMESTAMP;
  return instants === 'zoned' ? LOCAL_TIMESTAMP : INSTANT;
}

export function printedSchemasOf(
  dialect: string,
  use: SchemaUse,
): Reading & { backslashEscapes: boolean } {
  const { schemas, profile, zoned } = TARGETS.get(dialect) ?? {};
  if (schemas) {
    const zoneless = zonelessKind(zoned ? use : { from: use.from });
    return { ...schemas, dialect, zoneless, backslashEscapes: profile?.backslashEscapes ?? false };
  }
  const help = 'Write the CREATE statements in the source dialect.';
  throw new Failure('usage', `transom cannot read the schemas that ${dialect} prints.`, help);
}

export function readForeignSchema(text: string, dialect: string, use: SchemaUse): DeclaredTable[] {
  const system = printedSchemasOf(dialect, use);
  const { grammar, backslashEscapes, indexWords = [] } = system;
  const library = libraries[`node-sql-parser/build/${grammar}`]() as { Parser: typeof Parser };
  const parser = new library.Parser();
  const isColumn = (tokens: readonly string[]): boolean =>
    !CONSTRAINT.test(tokens.join(' ')) && !indexWords.includes(tokens[0]?.toLowerCase() ?? '');

  const types = new Map<string, SqlType>();
  function typeOf(tokens: readonly string[]): SqlType {
    const end = tokens.findIndex((token) => AFTER_TYPE.test(token));
    const written = (end < 0 ? tokens : tokens.slice(0, end))
      .join(' ')
      .replace(/ ?([([\]]) ?/g, '$1');
    const type = types.get(written) ?? foreignType(parseType(written, parser, grammar), system);
    types.set(written, type);
    return type;
  }

  return findTables(text, backslashEscapes).map(({ name, elements }) => ({
    name: name.join('.'),
    columns: elements
      .filter(isColumn)
      .map(([column = '', ...rest]) => ({ name: unquote(column), type: typeOf(rest) })),
  }));
}

/** The type without its character set and the like, or as written where the grammar lacks it. */
function parseType(written: string, parser: Parser, database: string): string {
  if (/[[<]|^(?:array|timestamp)/i.test(written)) return written;
  try {
    const [table] = [parser.astify(`CREATE TABLE t (c ${written})`, { database })].flat();
    const type = (table as ParsedTable).create_definitions?.[0]?.definition;
    if (!type) return written;
    const size = [type.length, type.scale].filter((part) => typeof part === 'number').join(',');
    return [type.dataType + (size && `(${size})`), ...(type.suffix ?? [])].join(' ');
  } catch {
    return written;
  }
}
