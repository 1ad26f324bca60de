// Points a query's tables at verify's own copies, and refuses one that reaches for anything else.
import type { Profile } from '#target';
import { DiagnosticError } from '#text';
import { spanOf, type FoundQuery } from './statements.js';
import { foldName, isName, keywordAt, madeToken, nameOf, pathAt, type Token } from './tokens.js';

export interface Copy {
  /** The names that stand for the table, each as its folded parts. */
  readonly paths: readonly (readonly string[])[];
  /** As SQL. */
  readonly name: string;
}

/** What is known within one pair of brackets. */
export interface Level {
  /** Its FROM belongs to a function, as in `EXTRACT(YEAR FROM d)`. */
  isCall?: boolean;
  inFrom?: boolean;
  expects?: 'table' | 'cte';
  isRecursive?: boolean;
  /** The CTE whose definition is being read. */
  defining?: string;
  isCteBody?: boolean;
  /** The index after the last CTE's definition. */
  ctesEnd?: number;
  readonly ctes: Set<string>;
}

const CALLS_WITH_FROM = new Set(['EXTRACT', 'SUBSTRING', 'SUBSTR', 'TRIM', 'OVERLAY']);
const ENDS_FROM =
  /^(WHERE|HAVING|UNION|INTERSECT|EXCEPT|(GROUP|ORDER) BY|LIMIT \d+|WINDOW \S* AS) /;
const WRITES = /^(INTO |(INSERT|MERGE) INTO |DELETE FROM |UPDATE \S* (SET|AS|\.) )/;
const NOT_AN_ALIAS = new Set(
  `WHERE GROUP HAVING WINDOW QUALIFY ORDER LIMIT OFFSET FETCH UNION INTERSECT EXCEPT JOIN INNER LEFT
  RIGHT FULL CROSS NATURAL SEMI ANTI ASOF POSITIONAL STRAIGHT_JOIN ON USING LATERAL PIVOT UNPIVOT
  SELECT FOR TABLESAMPLE SET RETURNING`.split(/\s+/),
);
const DEFAULT_SCHEMAS = new Set(['public', 'main', 'default']);
const MAX_HELPER_USES = 200;

/** Throws a `DiagnosticError` whose span is in the query's own script. */
export function confine(
  query: readonly Token[],
  copies: readonly Copy[],
  helpers: readonly FoundQuery[],
  profile: Profile,
): Token[] {
  return new Confiner([...query], copies, helpers, profile).run();
}

/** The names that stand before `AS (`, which take in those of all the CTEs. */
export function possibleCteNames(tokens: readonly Token[]): string[] {
  const opens = (index: number): boolean => /^(WITH|RECURSIVE|,)$/.test(keywordAt(tokens, index));
  const defines = (index: number): boolean =>
    keywordAt(tokens, index) === '(' ||
    (keywordAt(tokens, index) === 'AS' &&
      /^(\(|NOT|MATERIALIZED)$/.test(keywordAt(tokens, index + 1)));
  return tokens
    .filter((token, index) => isName(token) && opens(index - 1) && defines(index + 1))
    .map((token) => foldName(nameOf(token)));
}

export class Confiner {
  private readonly outer: Level[] = [];
  protected level: Level = { ctes: new Set() };
  protected index = 0;
  private helperUses = 0;

  constructor(
    protected readonly tokens: Token[],
    protected readonly copies: readonly Copy[],
    private readonly helpers: readonly FoundQuery[],
    protected readonly profile: Profile,
  ) {}

  run(): Token[] {
    for (; this.index < this.tokens.length; this.index++) this.readToken();
    return this.tokens;
  }

  protected readToken(): void {
    this.refuseSideEffects();
    if (!this.readStructure()) this.readName();
  }

  protected word(ahead = 0): string {
    return keywordAt(this.tokens, this.index + ahead);
  }

  protected phrase(): string {
    return `${this.word()} ${this.word(1)} ${this.word(2)} `;
  }

  private refuseSideEffects(): void {
    const token = this.tokens[this.index];
    if (WRITES.test(this.phrase())) {
      const help = 'Leave the query alone in the statement.';
      throw this.refusal('not-a-query', 1, `verify runs no query that holds ${this.word()}.`, help);
    }
    const isCall = isName(token) && this.word(1) === '(';
    if (isCall && this.profile.forbiddenFunctions?.test(foldName(nameOf(token)))) {
      const message = `verify does not call ${token.text}, which reaches beyond the query's tables.`;
      throw this.refusal('forbidden-function', 1, message, 'Take the call out.');
    }
  }

  /** Follows brackets and keywords. Gives false for any other token. */
  private readStructure(): boolean {
    const { level } = this;
    const word = this.word();
    if (/^[([{]$/.test(word)) this.open();
    else if (/^[)\]}]$/.test(word)) this.close();
    else if (word === ',') level.expects ??= level.inFrom ? 'table' : undefined;
    else if (word === 'WITH' && this.startsLevel()) {
      Object.assign(level, { inFrom: false, expects: 'cte' });
    } else if (word === 'RECURSIVE' && level.expects === 'cte') level.isRecursive = true;
    else if (word === 'SELECT' || (word === 'VALUES' && level.expects === 'table')) {
      Object.assign(level, { isCall: false, inFrom: false, expects: undefined });
    } else if (word === 'FROM') {
      if (this.opensFromClause()) Object.assign(level, { inFrom: true, expects: 'table' });
    } else if (word === 'JOIN' || (word === 'STRAIGHT_JOIN' && level.inFrom)) {
      Object.assign(level, { inFrom: true, expects: 'table' });
    } else if (word === 'TABLE' && this.word(-1) !== 'AS') level.expects = 'table';
    else if (/^(UN)?PIVOT$/.test(word) && this.startsLevel()) {
      Object.assign(level, { inFrom: false, expects: 'table' });
    } else if (ENDS_FROM.test(this.phrase()) || this.phrase().startsWith('LATERAL VIEW ')) {
      level.inFrom = false;
    } else return level.expects === 'table' && /^(LATERAL |ONLY |ROWS FROM )/.test(this.phrase());
    return true;
  }

  private startsLevel(): boolean {
    return this.index === 0 || this.word(-1) === '(';
  }

  private opensFromClause(): boolean {
    const isComparison = this.word(-1) === 'DISTINCT' && /^(IS|NOT)$/.test(this.word(-2));
    const isNthValue = /^FROM (FIRST|LAST) (OVER|IGNORE|RESPECT) /.test(this.phrase());
    return !this.level.isCall && !isComparison && !isNthValue;
  }

  private open(): void {
    const { level } = this;
    const holdsTables = level.expects === 'table';
    level.expects = undefined;
    this.outer.push(level);
    this.level = {
      isCall: CALLS_WITH_FROM.has(this.word(-1)),
      inFrom: holdsTables,
      expects: holdsTables ? 'table' : undefined,
      isCteBody: level.defining !== undefined && /^(AS|MATERIALIZED)$/.test(this.word(-1)),
      ctes: new Set(),
    };
  }

  private close(): void {
    const { isCteBody } = this.level;
    const level = this.outer.pop();
    if (level === undefined) {
      throw this.refusal('not-a-query', 1, 'This bracket closes nothing.', 'Take it out.');
    }
    this.level = level;
    if (!isCteBody || level.defining === undefined) return;
    level.ctes.add(level.defining);
    level.defining = undefined;
    level.ctesEnd = this.index + 1;
    if (this.word(1) === ',') level.expects = 'cte';
  }

  protected readName(): void {
    const { level, tokens, index } = this;
    const { path, end } = pathAt(tokens, index);
    const { expects } = level;
    level.expects = undefined;
    if (expects === 'cte') level.defining = path[0];
    else if (expects === 'table') this.readTable(path, end);
    else if (tokens[index - 1]?.text !== '.') this.shortenColumn(path, end);
  }

  /** `sales.orders.id` becomes `orders.id`, since the copy is in no such schema. */
  private shortenColumn(path: readonly string[], end: number): void {
    const table = this.tokens[end]?.text === '.' ? path : path.slice(0, -1);
    const known = this.copies.some(({ paths }) =>
      paths.some((own) => own.length > 1 && endsAlike(own, table)),
    );
    const isDefault =
      DEFAULT_SCHEMAS.has(table.at(-2) ?? '') && copyFor(this.copies, table) !== undefined;
    if (table.length < 2 || !(known || isDefault)) return;
    const last = this.index + 2 * (table.length - 1);
    this.replace(last + 1, this.tokens.slice(last, last + 1));
  }

  protected readTable(written: readonly string[], end: number): void {
    const path = this.profile.paths ? written.flatMap((part) => part.split('.')) : written;
    const [first = ''] = path;
    if (keywordAt(this.tokens, end) === '(') {
      if (path.length === 1 || first === 'pg_catalog') return;
    } else if (path.length === 1 && (this.isCte(first) || first === 'dual')) {
      return;
    } else {
      const copy = copyFor(this.copies, path);
      if (copy !== undefined) return this.point(end, [madeToken(copy.name)]);
      const helper = this.helpers.findLast(({ destination }) => destination === path.at(-1));
      if (helper !== undefined) {
        if (++this.helperUses > MAX_HELPER_USES) {
          throw this.refusal(
            'unknown-table',
            end - this.index,
            `The translation reads views and tables of its own more than ${MAX_HELPER_USES} times, which is the limit of verify.`,
            'Check that none of them reads itself.',
          );
        }
        this.point(end, [madeToken('('), ...helper.tokens, madeToken(')')], helper.columns);
        this.index--;
        return;
      }
      const isColumn = path.length > 1 && this.word(-1) !== 'FROM';
      if (this.profile.paths && isColumn) return;
      if (this.profile.implicitRecursion && path.length === 1 && this.isCte(first, true)) return;
    }
    const length = Math.max(1, end - this.index);
    const name = this.tokens.slice(this.index, this.index + length).map(({ text }) => text);
    throw this.refusal(
      'unknown-table',
      length,
      `The translation reads ${name.join('')}, which the source query does not.`,
      'verify runs it on copies of the source\'s tables alone. If a table has a new name, give that under "renames" in the configuration.',
    );
  }

  protected isCte(name: string, recursive = false): boolean {
    return [...this.outer, this.level].some(
      ({ ctes, defining, isRecursive }) =>
        ctes.has(name) || (defining === name && (isRecursive || recursive)),
    );
  }

  /** The alias of the table whose name ends here. */
  protected aliasAt(end: number): Token | undefined {
    const word = keywordAt(this.tokens, end);
    const alias = this.tokens[end + Number(word === 'AS')];
    return isName(alias) && !NOT_AN_ALIAS.has(word) ? alias : undefined;
  }

  protected takesAlias(end: number): boolean {
    return this.word(-1) !== 'TABLE' && this.level.inFrom === true && !this.aliasAt(end);
  }

  /** Puts other tokens in place of a table's name, which lives on as an alias if it has none. */
  protected point(end: number, replacement: Token[], columns?: readonly string[]): void {
    const last = this.tokens[end - 1];
    const takesAlias = this.takesAlias(end);
    const isSame = replacement.length === 1 && replacement[0]?.text === last?.text;
    if (last === undefined || !takesAlias || isSame) return this.replace(end, replacement);
    const isPlain = last.kind !== 'tag' && !/[.{]/.test(last.text);
    const alias = isPlain ? `AS ${last.text}` : replacement.length > 1 && 'AS helper';
    const list = columns?.every((name) => /^\w+$/.test(name)) ? ` (${columns.join(', ')})` : '';
    this.replace(end, alias ? [...replacement, madeToken(alias + list)] : replacement);
  }

  protected replace(end: number, [first, ...rest]: readonly Token[]): void {
    const { tokens, index } = this;
    if (first === undefined) return;
    // A quoted name needs no space after a keyword, and a plain one does.
    const least = isName(tokens[index - 1]) ? ' ' : '';
    const head = { ...first, space: tokens[index]?.space || least };
    tokens.splice(index, end - index, head, ...rest);
  }

  protected refusal(code: string, length: number, message: string, help: string): DiagnosticError {
    const span = spanOf(this.tokens.slice(this.index, this.index + length));
    return new DiagnosticError(code, span, message, help);
  }
}

/** The table of just this name, or else the only one that a longer or shorter form names. */
export function copyFor<C extends Pick<Copy, 'paths'>>(
  copies: readonly C[],
  path: readonly string[],
): C | undefined {
  const plain = DEFAULT_SCHEMAS.has(path.at(-2) ?? '') ? path.slice(-1) : path;
  const tests = [
    (own: readonly string[]) => own.length === path.length && endsAlike(own, path),
    (own: readonly string[]) => endsAlike(own, plain),
  ];
  const found = tests.map((test) => copies.filter(({ paths }) => paths.some(test)));
  return found.find((fitting) => fitting.length === 1)?.[0];
}

function endsAlike(a: readonly string[], b: readonly string[]): boolean {
  const length = Math.min(a.length, b.length);
  return length > 0 && JSON.stringify(a.slice(-length)) === JSON.stringify(b.slice(-length));
}
