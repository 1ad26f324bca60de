// Reads the statements of any dialect that make, empty, rename or drop a table.
import { findOutside, queryIn, startsQuery } from './statements.js';
import { afterGroup, foldName, isName, keywordAt, nameOf, pathAt, type Token } from './tokens.js';

export interface Name {
  /** Its folded parts. */
  readonly path: readonly string[];
  readonly tokens: readonly Token[];
}

export interface Creation {
  readonly action: 'create';
  readonly object: 'TABLE' | 'VIEW';
  readonly name: Name;
  readonly whenExists: 'fail' | 'keep' | 'replace';
  readonly isTemporary: boolean;
  /** The columns and constraints in its parentheses. */
  readonly items?: readonly (readonly Token[])[];
  /** As in `CREATE TABLE a LIKE b`. */
  readonly like?: Name;
  readonly query?: readonly Token[];
  /** It ends in WITH NO DATA. */
  readonly staysEmpty: boolean;
}

export type Definition =
  | Creation
  | {
      readonly action: 'drop';
      readonly object: 'TABLE' | 'VIEW';
      readonly names: readonly Name[];
      readonly ifExists: boolean;
    }
  | { readonly action: 'truncate'; readonly names: readonly Name[] }
  /** In pairs: each old name, and then its new one. */
  | { readonly action: 'rename'; readonly names: readonly Name[] }
  /** Each of its `changes` adds, drops, renames or redefines one column. */
  | {
      readonly action: 'alter';
      readonly name: Name;
      readonly changes: readonly (readonly Token[])[];
    }
  /** A unique index, or a key that ALTER TABLE adds. */
  | { readonly action: 'key'; readonly name: Name; readonly columns: readonly string[] };

const CREATE_WORDS = /^(OR|REPLACE|GLOBAL|LOCAL|TEMP|TEMPORARY|UNLOGGED|TRANSIENT|MATERIALIZED)$/;

export function definitionIn(tokens: readonly Token[]): Definition | undefined {
  const word = (index: number): string => keywordAt(tokens, index);
  switch (word(0)) {
    case 'CREATE':
      return word(1) === 'UNIQUE' ? uniqueIndex(tokens) : creation(tokens);
    case 'TRUNCATE':
      return { action: 'truncate', names: namesFrom(tokens, word(1) === 'TABLE' ? 2 : 1) };
    case 'RENAME':
      return word(1) === 'TABLE' ? { action: 'rename', names: namesFrom(tokens, 2) } : undefined;
    case 'ALTER':
      return word(1) === 'TABLE' ? alteration(tokens) : undefined;
    case 'DROP': {
      const at = /^(TEMPORARY|MATERIALIZED)$/.test(word(1)) ? 2 : 1;
      const [object, ifExists] = [word(at), word(at + 1) === 'IF'];
      if (object !== 'TABLE' && object !== 'VIEW') return undefined;
      const names = namesFrom(tokens, at + (ifExists ? 3 : 1));
      return { action: 'drop', object, names, ifExists };
    }
    default:
      return undefined;
  }
}

/** The tables that it makes, changes or removes. */
export function namesIn(definition: Definition): readonly Name[] {
  return 'names' in definition ? definition.names : [definition.name];
}

export function nameAt(tokens: readonly Token[], at: number): Name & { readonly end: number } {
  const start = at + Number(keywordAt(tokens, at) === 'ONLY');
  const { path, end } = pathAt(tokens, start);
  return { path, tokens: tokens.slice(start, Math.max(end, start + 1)), end };
}

function namesFrom(tokens: readonly Token[], start: number): Name[] {
  const names: Name[] = [];
  for (let at = start; ;) {
    const name = nameAt(tokens, at);
    names.push(name);
    if (!/^(,|TO)$/.test(keywordAt(tokens, name.end))) return names;
    at = name.end + 1;
  }
}

/** What stands between the commas in the parentheses that open here. */
export function itemsAt(tokens: readonly Token[], open: number): Token[][] {
  return betweenCommas(tokens.slice(open + 1, afterGroup(tokens, open) - 1));
}

function betweenCommas(inner: readonly Token[]): Token[][] {
  const items: Token[][] = [];
  for (let start = 0; start < inner.length;) {
    const end = findOutside(inner, start, (at) => keywordAt(inner, at) === ',');
    items.push(inner.slice(start, end));
    start = end + 1;
  }
  return items;
}

/** The folded names in the first parentheses from here on. */
export function columnsFrom(tokens: readonly Token[], start: number): string[] {
  const open = findOutside(tokens, start, (at) => keywordAt(tokens, at) === '(');
  return itemsAt(tokens, open).flatMap(([first]) => (isName(first) ? foldName(nameOf(first)) : []));
}

function creation(tokens: readonly Token[]): Creation | undefined {
  const word = (index: number): string => keywordAt(tokens, index);
  const words: string[] = [];
  while (CREATE_WORDS.test(word(words.length + 1))) words.push(word(words.length + 1));
  const object = word(words.length + 1);
  if (object !== 'TABLE' && object !== 'VIEW') return undefined;
  const keeps = word(words.length + 2) === 'IF';
  const name = nameAt(tokens, words.length + (keeps ? 5 : 2));
  const hasItems = word(name.end) === '(' && !startsQuery(tokens, name.end);
  // MySQL needs no AS.
  const bare = findOutside(tokens, name.end, (at) => word(at) === 'SELECT');
  return {
    action: 'create',
    object,
    name,
    whenExists: words.includes('REPLACE') ? 'replace' : keeps ? 'keep' : 'fail',
    isTemporary: words.some((it) => it.startsWith('TEMP')),
    items: hasItems ? itemsAt(tokens, name.end) : undefined,
    like: word(name.end) === 'LIKE' ? nameAt(tokens, name.end + 1) : undefined,
    query: queryIn(tokens)?.tokens ?? (bare < tokens.length ? tokens.slice(bare) : undefined),
    staysEmpty: `${word(tokens.length - 2)} ${word(tokens.length - 1)}` === 'NO DATA',
  };
}

function uniqueIndex(tokens: readonly Token[]): Definition {
  const name = nameAt(tokens, findOutside(tokens, 0, (at) => keywordAt(tokens, at) === 'ON') + 1);
  return { action: 'key', name, columns: columnsFrom(tokens, name.end) };
}

function alteration(tokens: readonly Token[]): Definition | undefined {
  const word = (index: number): string => keywordAt(tokens, index);
  const name = nameAt(tokens, word(2) === 'IF' ? 4 : 2);
  const { end } = name;
  const changes = betweenCommas(tokens.slice(end));
  if (changes.length > 0 && changes.every(changesColumn)) return { action: 'alter', name, changes };
  if (word(end) === 'RENAME') {
    const to = nameAt(tokens, end + (/^(TO|AS)$/.test(word(end + 1)) ? 2 : 1));
    return to.end === tokens.length ? { action: 'rename', names: [name, to] } : undefined;
  }
  const kind = end + (word(end + 1) === 'CONSTRAINT' ? 3 : 1);
  if (word(end) !== 'ADD' || !/^(PRIMARY|UNIQUE)$/.test(word(kind))) return undefined;
  return { action: 'key', name, columns: columnsFrom(tokens, kind) };
}

const COLUMN_CHANGE = /^((ADD|DROP|RENAME|ALTER) COLUMN|MODIFY|CHANGE) /;
/** On MySQL these may follow a column with no comma, and can name a place for the rows. */
const PLACES_ROWS = /^(PARTITION|PARTITIONING|TABLESPACE|DIRECTORY|CONNECTION|ENGINE)$/;

function changesColumn(tokens: readonly Token[]): boolean {
  const words = tokens.map((_, at) => keywordAt(tokens, at));
  return (
    COLUMN_CHANGE.test(`${words.join(' ')} `) && !words.slice(3).some((it) => PLACES_ROWS.test(it))
  );
}
