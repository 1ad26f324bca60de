// The columns of tables that no schema declares, which come to be known by being read.
import { newColumn, type Column } from '#ir/column';
import { flatMap } from '#ir/lists';
import { STRING, type SqlType } from '#ir/types';
import { assumedType, fold, type Environment } from '../environment.js';

/** What is known of its table narrows as more references to it are met. */
interface Member extends Column {
  within: readonly Column[];
  undeclared: readonly string[];
}

type Members = Map<string, Member>;

function membersOf({ members }: Column): Members {
  if (members === undefined) throw new Error('Only a wildcard has members.');
  return members as Members;
}

const KNOWN_TYPES = new WeakMap<Column, (key: string) => SqlType>();

/** For the wildcard of a table that is undeclared, though some of its types are known. */
export function setKnownTypes(wildcard: Column, typeOf: (key: string) => SqlType): void {
  KNOWN_TYPES.set(wildcard, typeOf);
}

function knownType([wildcard, another]: readonly Column[], key: string): SqlType | undefined {
  if (wildcard?.text?.isAllText && !another) return STRING;
  const type = wildcard && !another ? KNOWN_TYPES.get(wildcard)?.(key) : undefined;
  return type?.kind === 'unknown' ? undefined : type;
}

/** The undeclared columns of some wildcards. All keys are folded names. */
export class OpenColumns {
  private readonly members: readonly Members[];
  private tables: readonly string[] | undefined;

  constructor(readonly wildcards: readonly Column[]) {
    this.members = wildcards.map(membersOf);
  }

  /** Those that have been read under this name. */
  named(key: string): readonly Column[] {
    const found: Member[] = [];
    for (const members of this.members) {
      const member = members.get(key);
      if (member !== undefined && !found.includes(member)) found.push(member);
    }
    const only = found[0];
    if (only !== undefined && found.length === 1) this.narrow(only, key);
    return found;
  }

  /** The one of this name, whether or not it has been read. */
  find(name: string, env: Environment): Column {
    return this.named(fold(name, env))[0] ?? this.add(name, env);
  }

  /** A column that has not been read before. */
  add(name: string, env: Environment): Column {
    const key = fold(name, env);
    const { wildcards: within } = this;
    const undeclared = qualifiedNames(name, (this.tables ??= undeclaredIn(within)));
    const type = knownType(within, key) ?? assumedType(name, env);
    const member = newColumn(name, type, true, undeclared, { within }) as Member;
    for (const members of this.members) members.set(key, member);
    return member;
  }

  /** A bare `x` that could be in either table is decided by a later `a.x`. */
  private narrow(member: Member, key: string): void {
    if (member.within === this.wildcards) return;
    const isHere = (wildcard: Column): boolean => this.wildcards.includes(wildcard);
    if (member.within.every(isHere)) return;
    for (const wildcard of member.within) if (!isHere(wildcard)) membersOf(wildcard).delete(key);
    member.within = member.within.filter(isHere);
    member.undeclared = qualifiedNames(member.name, undeclaredIn(member.within));
  }
}

/** The undeclared tables of some wildcards, or what other columns depend on, each once. */
export function undeclaredIn(columns: readonly Column[]): readonly string[] {
  const names = flatMap(columns, (column) => column.undeclared ?? []);
  return names.length > 1 ? [...new Set(names)] : names;
}

function qualifiedNames(name: string, tables: readonly string[]): string[] {
  return tables.map((table) => `${table}.${name}`);
}
