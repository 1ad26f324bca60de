// Follows an INSERT, UPDATE, DELETE or MERGE of any dialect: to list its tables, or to point them at
// verify's own copies.
import type { Profile, Target } from '#target';
import { DiagnosticError } from '#text';
import { Confiner, copyFor, type Copy, type Level } from './confine.js';
import { findOutside, spanOf, type FoundQuery } from './statements.js';
import { foldName, keywordAt, madeToken, nameOf, pathAt, type Token } from './tokens.js';

/** A table's name, as its folded parts. */
export type Path = readonly string[];

export type Verb = 'INSERT' | 'REPLACE' | 'UPDATE' | 'DELETE' | 'MERGE';

/** One write. A statement has several where its CTEs write too. */
export interface FoundChange {
  readonly verb: Verb;
  /** The words between the verb and the table, such as OVERWRITE or IGNORE. */
  readonly words: readonly string[];
  /** The tables that it could change. Only a multi-table form has several. */
  readonly tables: { readonly path: Path; readonly alias: string }[];
  /** The aliases by which such a form says which of them it does change. */
  readonly named: string[];
  /** Present where it has ON CONFLICT or ON DUPLICATE KEY: the columns that it lists there. */
  conflict?: readonly string[];
}

interface OpenChange extends FoundChange {
  /** What the next table belongs to: those that it may change, or those that it reads. */
  part: 'target' | 'rest';
  awaitsUsing: boolean;
}

export interface Survey {
  readonly changes: readonly FoundChange[];
  /** Every table that the statement names. */
  readonly tables: readonly Path[];
}

const VERBS = /^(INSERT|REPLACE|UPDATE|DELETE|MERGE)$/;
const MODIFIERS = /^(LOW_PRIORITY|HIGH_PRIORITY|DELAYED|QUICK|IGNORE|INTO|OVERWRITE|TABLE|ONLY)$/;

/** As much as can be told of a statement without knowing its tables. It refuses nothing. */
export function survey(tokens: readonly Token[], profile: Profile): Survey {
  const reader = new ChangeReader(tokens, undefined, [], profile, true);
  try {
    reader.run();
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
  }
  return { changes: reader.changes, tables: reader.mentioned };
}

/** Throws a `DiagnosticError` whose span is in the statement's own script. */
export function confineChange(
  tokens: readonly Token[],
  copies: readonly Copy[],
  helpers: readonly FoundQuery[],
  { profile, statements }: Target,
): Token[] {
  const allowsAlias = statements?.changes?.alias === true;
  return new ChangeReader(tokens, copies, helpers, profile, allowsAlias).run();
}

/** The tables that a write changes, as far as its text says. */
export function writtenBy({ tables, named }: FoundChange): Path[] {
  const chosen = tables.filter(({ alias }) => named.includes(alias));
  return (chosen.length > 0 ? chosen : tables).map(({ path }) => path);
}

export function unknownTarget(name: readonly Token[]): DiagnosticError {
  return new DiagnosticError(
    'unknown-table',
    spanOf(name),
    `The translation writes ${name.map(({ text }) => text).join('')}, which is no table of the source statement.`,
    'verify changes only its copies of the source\'s tables, and those that the translation creates. If a table has a new name, give that under "renames" in the configuration.',
  );
}

class ChangeReader extends Confiner {
  readonly changes: OpenChange[] = [];
  readonly mentioned: Path[] = [];
  private readonly ofLevel = new Map<Level, OpenChange>();
  /** Where the written table can have no alias, its columns are qualified by its copy's name. */
  private readonly qualifiers = new Map<string, string>();
  private readonly isSurvey: boolean;

  constructor(
    tokens: readonly Token[],
    copies: readonly Copy[] | undefined,
    helpers: readonly FoundQuery[],
    profile: Profile,
    private readonly allowsAlias: boolean,
  ) {
    super([...tokens], copies ?? [], helpers, profile);
    this.isSurvey = copies === undefined;
  }

  protected override readToken(): void {
    const change = this.ofLevel.get(this.level);
    if (change === undefined && this.startsChange()) this.readHead();
    else if (change === undefined || !this.readClause(change)) super.readToken();
  }

  private startsChange(): boolean {
    const { index, level } = this;
    const isFirst = index === 0 || (level.isCteBody === true && this.word(-1) === '(');
    return VERBS.test(this.word()) && (isFirst || level.ctesEnd === index);
  }

  /** Goes on to just before the first table. */
  private readHead(): void {
    const verb = this.word() as Verb;
    const words: string[] = [];
    while (MODIFIERS.test(this.word(1)) || this.word(1) === 'OR' || this.word() === 'OR') {
      words.push(this.word(1));
      this.index++;
    }
    const awaitsUsing = verb === 'MERGE' || verb === 'DELETE';
    const change: OpenChange = { verb, words, tables: [], named: [], part: 'target', awaitsUsing };
    this.changes.push(change);
    this.ofLevel.set(this.level, change);
    if (verb === 'DELETE') this.readDeleted(change);
    const takesRows = verb === 'INSERT' || verb === 'REPLACE';
    Object.assign(this.level, { inFrom: !takesRows, expects: 'table' });
  }

  /** In `DELETE a FROM ...` and MySQL's `DELETE FROM a USING ...`, `a` is only an alias. */
  private readDeleted(change: OpenChange): void {
    const hasFrom = this.word(1) === 'FROM';
    if (hasFrom) this.index++;
    const endsList = (at: number): boolean =>
      /^(FROM|USING|WHERE|JOIN)$/.test(keywordAt(this.tokens, at));
    const next = keywordAt(this.tokens, findOutside(this.tokens, this.index + 1, endsList));
    if (hasFrom ? !(this.profile.deletesByAlias && next === 'USING') : next !== 'FROM') return;
    change.awaitsUsing = false;
    do {
      const { path, end } = pathAt(this.tokens, ++this.index);
      change.named.push(path.at(-1) ?? '');
      if (path.length > 1) this.replace(end, this.tokens.slice(end - 1, end));
      this.index += this.word(1) === '.' && this.word(2) === '*' ? 3 : 1;
    } while (this.word() === ',');
    if (this.word() === next) return;
    throw this.refusal('not-run', 1, 'verify cannot tell what this deletes from.', 'List tables.');
  }

  /** Follows the keywords that only a write has. Gives false for any other token. */
  private readClause(change: OpenChange): boolean {
    const { level } = this;
    const [word, phrase] = [this.word(), this.phrase()];
    const isInsert = change.verb === 'INSERT' || change.verb === 'REPLACE';
    if (word === 'USING' && change.awaitsUsing) {
      Object.assign(change, { part: 'rest', awaitsUsing: false });
      Object.assign(level, { inFrom: true, expects: 'table' });
      return true;
    }
    if (word === 'WITH' && isInsert && !level.inFrom && level.ctes.size === 0) {
      // Not the WITH of `TIMESTAMP WITH TIME ZONE`.
      if (!/^(AS|\()$/.test(this.word(2)) && this.word(1) !== 'RECURSIVE') return false;
      level.expects = 'cte';
      return true;
    }
    if (word === 'WHERE') Object.assign(change, { part: 'rest', awaitsUsing: false });
    if (word === 'SET' && change.verb === 'UPDATE' && change.part === 'target') {
      change.named.push(...this.assignedQualifiers());
    } else if (isInsert && /^ON (CONFLICT (\(|DO|ON)|DUPLICATE KEY) /.test(phrase)) {
      this.readConflict(change);
    } else {
      const isWhen = change.verb === 'MERGE' && /^WHEN (NOT )?MATCHED /.test(phrase);
      if (!isWhen && !(word === 'RETURNING' && this.profile.returning)) return false;
    }
    change.part = 'rest';
    level.inFrom = false;
    return true;
  }

  /** The `a` of each `a.x = ...` after SET. */
  private assignedQualifiers(): string[] {
    const { tokens } = this;
    const qualifiers: string[] = [];
    for (let at = this.index; at < tokens.length;) {
      qualifiers.push(...pathAt(tokens, at + 1).path.slice(-2, -1));
      at = findOutside(tokens, at + 1, (index) => keywordAt(tokens, index) === ',');
    }
    return qualifiers;
  }

  private readConflict(change: OpenChange): void {
    const columns: string[] = [];
    for (let ahead = 2; /^[(,]$/.test(this.word(ahead)); ahead += 2) {
      columns.push(...pathAt(this.tokens, this.index + ahead + 1).path);
    }
    change.conflict = columns;
    if (this.word(3) === 'UPDATE') this.index += 3;
    const [target] = change.tables;
    if (target && target.alias === target.path.at(-1)) this.qualifyByCopy(target.path);
  }

  private qualifyByCopy(path: Path): void {
    const copy = copyFor(this.copies, path);
    if (copy !== undefined) this.qualifiers.set(path.at(-1) ?? '', copy.name);
  }

  protected override readName(): void {
    const isTable = this.level.expects !== undefined;
    super.readName();
    const token = this.tokens[this.index];
    if (isTable || !token || this.word(1) !== '.' || this.word(-1) === '.') return;
    const name = this.qualifiers.get(foldName(nameOf(token)));
    if (name !== undefined) this.replace(this.index + 1, [madeToken(name)]);
  }

  protected override takesAlias(end: number): boolean {
    const last = this.tokens[end - 1];
    return super.takesAlias(end) && !(last && this.qualifiers.has(foldName(nameOf(last))));
  }

  protected override readTable(path: Path, end: number): void {
    const change = this.ofLevel.get(this.level);
    const aliasToken = this.aliasAt(end);
    const isAliased = aliasToken && (this.level.inFrom || keywordAt(this.tokens, end) === 'AS');
    const isFirst = change?.part === 'target' && change.tables.length === 0;
    if (change?.part === 'target') {
      change.tables.push({
        path,
        alias: isAliased ? foldName(nameOf(aliasToken)) : (path.at(-1) ?? ''),
      });
      if (!this.level.inFrom) change.part = 'rest';
    }
    if (isFirst || !(path.length === 1 && this.isCte(path[0] ?? ''))) this.mentioned.push(path);
    if (this.isSurvey) return;
    if (!isFirst) return super.readTable(path, end);

    // Whatever CTE has its name, what is written is a table.
    const copy = copyFor(this.copies, path);
    if (copy === undefined) {
      if (change.named.length > 0 || this.isJoined(end)) return super.readTable(path, end);
      throw unknownTarget(this.tokens.slice(this.index, Math.max(end, this.index + 1)));
    }
    if (!isAliased && !this.allowsAlias && /^(UPDATE|DELETE)$/.test(change.verb)) {
      this.qualifyByCopy(path);
    }
    this.point(end, [madeToken(copy.name)]);
  }

  /** Whether more tables follow this one in the head of an UPDATE. */
  private isJoined(end: number): boolean {
    const stops = (at: number): boolean => /^(SET|JOIN|,)$/.test(keywordAt(this.tokens, at));
    const next = keywordAt(this.tokens, findOutside(this.tokens, end, stops));
    return this.ofLevel.get(this.level)?.verb === 'UPDATE' && next !== 'SET';
  }
}
