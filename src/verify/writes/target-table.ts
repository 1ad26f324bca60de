// The engine's copy of a table that is written: with its defaults, generated columns, NOT NULL and keys.
// The types are verify's own, as in any copy, and the rest comes from the table's CREATE on the target.
import type { Table } from '#interpret/index';
import { conjuncts } from '#ir/build';
import type { ColumnDefinition, Expression } from '#ir/source-tree';
import { sameName } from '#ir/stored-row';
import { nodesOf } from '#ir/traverse';
import { emitStatement } from '#rewrite/emit';
import type { Target } from '#target';
import type { EngineTable } from '../engines/engine.js';
import { keepColumns } from '../rows.js';
import type { FoundChange } from '../sql/confine-change.js';
import { columnsFrom, definitionIn } from '../sql/definitions.js';
import { findOutside, splitStatements } from '../sql/statements.js';
import { afterGroup, foldName, keywordAt, nameOf, tokenize, type Token } from '../sql/tokens.js';
import { printed, type SqlWriter } from '../sql/writer.js';
import { type Write } from './write.js';

type Key = readonly string[];

interface ColumnRules {
  readonly default?: readonly Token[];
  /** With its parentheses, and STORED if it has that. */
  readonly generated?: readonly Token[];
  readonly isRequired: boolean;
}

export interface TableRules {
  /** By the folded name. */
  readonly columns: ReadonlyMap<string, ColumnRules>;
  readonly keys: readonly Key[];
}

const CONSTRAINT = /^(CONSTRAINT |PRIMARY KEY|UNIQUE |FOREIGN KEY|CHECK \(|LIKE )/;
const ENDS_DEFAULT = /^(NOT|NULL|PRIMARY|UNIQUE|CHECK|REFERENCES|CONSTRAINT|COLLATE|COMMENT|ON)$/;

/** Reads what stands in the parentheses of a CREATE TABLE. */
export function rulesIn(items: readonly (readonly Token[])[]): TableRules {
  const columns = new Map<string, ColumnRules>();
  const keys: Key[] = [];
  for (const item of items) {
    const word = (index: number): string => keywordAt(item, index);
    const find = (pattern: RegExp, start = 1): number =>
      findOutside(item, start, (at) => pattern.test(`${word(at)} ${word(at + 1)}`));
    const keyAt = find(/^(PRIMARY KEY|UNIQUE )/, 0);
    if (item[0] === undefined || CONSTRAINT.test(`${word(0)} ${word(1)}`)) {
      if (keyAt < item.length) keys.push(columnsFrom(item, keyAt));
      continue;
    }
    const name = foldName(nameOf(item[0]));
    if (keyAt < item.length) keys.push([name]);
    const [value, computed] = [find(/^DEFAULT (?!AS|ON)/) + 1, find(/^AS \(/) + 1];
    const isLiteral = word(value) !== '(';
    const start = isLiteral ? value + 1 : afterGroup(item, value);
    const end = findOutside(item, start, (at) => ENDS_DEFAULT.test(word(at)));
    const close = afterGroup(item, computed);
    columns.set(name, {
      default: value < item.length ? item.slice(value, end) : undefined,
      generated:
        computed < item.length
          ? item.slice(computed, close + Number(word(close) === 'STORED'))
          : undefined,
      isRequired: find(/^NOT NULL$/) < item.length,
    });
  }
  return { columns, keys };
}

/** What transom's own CREATE TABLE would give the columns. */
export function ownRules({ target: table, columns }: Write, target: Target): TableRules {
  const itemsFor = (
    own: readonly ColumnDefinition[],
  ): readonly (readonly Token[])[] | undefined => {
    const name = { parts: [{ text: 'written' }], key: 'written', span: table.span };
    const head = { name, temporary: false, whenExists: 'fail', span: table.span } as const;
    const { statements } = emitStatement({ kind: 'createTable', ...head, columns: own }, target);
    if (statements.length === 0) return undefined;
    const found = splitStatements(tokenize(printed(statements, target), target.profile));
    return found.map(definitionIn).find((it) => it?.action === 'create')?.items;
  };
  const plain = columns.map((it) => ({ ...it, identity: undefined }));
  // One column that the target refuses must not cost the others their rules.
  return rulesIn(itemsFor(plain) ?? plain.flatMap((column) => itemsFor([column]) ?? []));
}

/**
 * Where someone's translation does not show its table, a generated column is an ordinary one if the
 * translation fills it. If not, and transom's table would not generate it either, it is not compared.
 */
export function withUnseenTable(
  write: Write,
  rules: TableRules,
  tokens: readonly Token[],
): Pick<TableRules, 'columns'> & { readonly uncompared: string[] } {
  const isFilled = (name: string): boolean =>
    tokens.some(
      (token, at) =>
        foldName(nameOf(token)) === name &&
        /^(SET|[(,.])$/.test(keywordAt(tokens, at - 1)) &&
        /^[=,)]$/.test(keywordAt(tokens, at + 1)),
    );
  const columns = new Map(rules.columns);
  const uncompared: string[] = [];
  for (const { name } of write.columns.filter(({ generated }) => generated)) {
    if (isFilled(foldName(name))) columns.delete(foldName(name));
    else if (!columns.get(foldName(name))?.generated) uncompared.push(name);
  }
  return { columns, uncompared };
}

/** Whether the statement does something else where a new row has an old row's key. */
export function needsKey({ verb, words, conflict }: FoundChange): boolean {
  const replaces = verb === 'REPLACE' || words.includes('REPLACE');
  return conflict !== undefined || replaces || (verb === 'INSERT' && words.includes('IGNORE'));
}

/** The keys of a table that the translation does not declare, for statements that need some. */
export function likelyKeys(write: Write, changes: readonly FoundChange[], primaryKey?: Key): Key[] {
  const { statement } = write;
  if (!changes.some(needsKey)) return [];
  if (statement.kind === 'insert' && statement.upsertKey) return [statement.upsertKey];
  const matched = statement.kind === 'merge' ? equatedColumns(write, statement.on) : [];
  const listed = changes.flatMap(({ conflict }) => (conflict?.length ? [conflict] : []));
  if (primaryKey !== undefined) {
    const isMatched = (key: Key): boolean => sameKey(key, matched) && !sameKey(key, primaryKey);
    return [primaryKey, ...listed.filter(isMatched).slice(0, 1)];
  }
  return matched.length > 0 && listed.length === 0 ? [matched] : listed.slice(0, 1);
}

export function sameKey(a: Key, b: Key): boolean {
  return a.length === b.length && a.every((name) => b.some((it) => sameName(it, name)));
}

/** The table's columns that the condition sets equal to something of another table. */
function equatedColumns({ target }: Write, on: Expression): string[] {
  const names = conjuncts(on).flatMap((condition) => {
    if (condition.kind !== 'call' || !/^(equal|notDistinct)$/.test(condition.name)) return [];
    const columns = nodesOf(condition, 'column').map(({ column }) => column);
    const own = columns.filter((column) => target.columns.includes(column));
    return own.length === 1 && columns.length > 1 ? own.map(({ name }) => name) : [];
  });
  return [...new Set(names)];
}

/** `asSql` confines an expression of the rules. */
export function definedTable(
  name: string,
  table: Table,
  rules: TableRules,
  writer: SqlWriter,
  asSql: (expression: readonly Token[]) => string,
): EngineTable {
  const rulesOf = (column: string): ColumnRules | undefined => rules.columns.get(foldName(column));
  const plain = writer.table(name, { ...table, rowCount: 0 }).columns;
  const columns = table.columns.map((column, at) => {
    const { default: value, generated, isRequired } = rulesOf(column.name) ?? {};
    if (generated) return `${plain[at]} GENERATED ALWAYS AS ${asSql(generated)}`;
    const required = `${plain[at]}${isRequired ? ' NOT NULL' : ''}`;
    if (value === undefined) return required;
    // MySQL needs parentheses around a text, and lets no generated column read on to a default in them.
    const sql = asSql(value);
    return `${required} DEFAULT ${/^-?[\w.]+$/.test(sql) ? sql : `(${sql})`}`;
  });
  const { keyPrefix } = writer.target.profile;
  const keys = rules.keys.map((key) => {
    const parts = key.flatMap((part) => table.columns.filter((it) => sameName(it.name, part)));
    const listed = parts.map(({ name, type }) => {
      const isCut = keyPrefix !== undefined && (type.kind === 'string' || type.kind === 'binary');
      return writer.name(name) + (isCut ? `(${keyPrefix})` : '');
    });
    return `UNIQUE (${listed.join(', ')})`;
  });
  const stored = keepColumns(table, (it) => !rulesOf(it.name)?.generated);
  const isWhole = stored.columns.length === table.columns.length;
  return {
    ...writer.table(name, stored),
    columns: [...columns, ...keys],
    filled: isWhole ? undefined : stored.columns.map((it) => writer.name(it.name)),
  };
}
