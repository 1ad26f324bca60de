// Puts the stand-ins in the text of a translation, which need not be one that transom can read.
import type { Expression, Table } from '#ir/source-tree';
import { BIGINT, describeType, UNKNOWN, type SqlType } from '#ir/types';
import { spellName, type Target } from '#target';
import { DiagnosticError, NO_SPAN } from '#text';
import { afterGroup, keywordAt, madeToken, pathAt, type Token } from '../sql/tokens.js';
import { inBrackets, spelt, type Gap } from './spelling.js';
import { ROW_NUMBER, ROW_NUMBERS, TOTAL, type StandIn } from './stand-in.js';
import type { UnknownCall } from './unknown-calls.js';

/** One call in the source. */
export interface Site {
  readonly standIn: StandIn;
  readonly call: UnknownCall;
  /** Where it is in FROM. */
  readonly table?: Table;
  /** The function's names in a translation, folded and joined by dots. */
  readonly names: readonly string[];
  /** `user` where the script or the configuration names it as a function of the user's own. */
  readonly origin: 'user' | 'built-in' | 'unknown';
}

/** After these words, a name and a bracket are no call. */
const NAMES_SOMETHING = /^(AS|INTO|TABLE|VIEW|FUNCTION|MACRO|WITH|RECURSIVE|EXISTS|\.)$/;
/** A stand-in repeats its arguments, so calls within calls multiply. */
const MOST_TOKENS = 300_000;

/** The name of the function that is called at this token. */
export function calledAt(tokens: readonly Token[], index: number): string | undefined {
  const { path, end } = pathAt(tokens, index);
  if (path.length === 0 || keywordAt(tokens, end) !== '(') return undefined;
  return NAMES_SOMETHING.test(keywordAt(tokens, index - 1)) ? undefined : path.join('.');
}

export class Replacer {
  /** How often each function has been met. */
  private readonly counts = new Map<string, number>();

  constructor(
    /** In the order of the source's text. */
    private readonly sites: readonly Site[],
    private readonly target: Target,
  ) {}

  /** Throws a `DiagnosticError` where the target cannot say a stand-in. */
  replace(tokens: readonly Token[]): Token[] {
    const result: Token[] = [];
    for (let index = 0; index < tokens.length;) {
      const name = calledAt(tokens, index);
      const sites = this.sites.filter(({ names }) => name !== undefined && names.includes(name));
      const open = pathAt(tokens, index).end;
      const close = sites.length > 0 ? afterGroup(tokens, open) : open;
      const inside = tokens.slice(open + 1, Math.max(open, close - 1));
      const site = this.siteFor(sites, argumentsIn(inside).length);
      if (site === undefined) {
        result.push(tokens[index++] as Token);
        continue;
      }
      const end = site.call.kind === 'call' ? close : afterClauses(tokens, close);
      const replaced = this.standIn(site, this.replace(inside), tokens.slice(close, end));
      index = end;
      if (site.table) index += this.openRelation(result, inside.length > 0);
      for (const token of replaced) result.push(token);
    }
    return result;
  }

  /** Calls of one function may differ in their types, and then pair up in their order. */
  private siteFor(sites: readonly Site[], argumentCount: number): Site | undefined {
    const alike = sites.filter(({ call }) => call.args.length === argumentCount);
    const key = `${sites[0]?.standIn.name} ${argumentCount}`;
    const count = this.counts.get(key) ?? 0;
    this.counts.set(key, count + 1);
    // A call with other arguments is a mistake, unless the name is one that targets have too.
    return alike[count % alike.length] ?? sites.find(({ origin }) => origin !== 'built-in');
  }

  private standIn(site: Site, inside: readonly Token[], clauses: readonly Token[]): Token[] {
    const { standIn, call, table } = site;
    const isDistinct = keywordAt(inside, 0) === 'DISTINCT';
    const args = argumentsIn(isDistinct ? inside.slice(1) : inside).map((tokens, at) => ({
      tokens,
      type: call.args[at]?.type ?? UNKNOWN,
    }));
    if (table !== undefined) return this.rows(site, table, args);
    if (call.kind === 'call') {
      const seed = this.spell(site, (values) => standIn.seed(values), args);
      return this.fromSeed(site, seed, BIGINT, (it) => standIn.value(it, call.type));
    }
    const summed = this.spell(site, (values) => standIn.seedOfRow(values), args);
    const head = isDistinct ? [madeToken('DISTINCT', '')] : [];
    const total = [madeToken('SUM(', ''), ...head, ...summed, madeToken(')', '')];
    return this.fromSeed(site, [...total, ...this.replace(clauses)], TOTAL, (it) =>
      standIn.value(standIn.seedOfTotal(it), call.type),
    );
  }

  private rows(site: Site, table: Table, args: readonly Gap[]): Token[] {
    const { standIn } = site;
    const number = { type: ROW_NUMBER.type, tokens: [madeToken(ROW_NUMBER.name)] };
    const seed = this.spell(site, (values) => standIn.seed(values), [...args, number]);
    const items = table.columns.flatMap(({ name }, at) => [
      madeToken(at === 0 ? 'SELECT' : ','),
      ...this.fromSeed(site, seed, BIGINT, (it) => standIn.row(it, table).cells[at] ?? it),
      madeToken(`AS ${spellName(name, this.target.names)}`),
    ]);
    const numbers = ROW_NUMBERS.map((it) => `SELECT ${it} AS ${ROW_NUMBER.name}`);
    const from = madeToken(`FROM (${numbers.join(' UNION ALL ')}) AS stand_in_rows WHERE`);
    const isKept = this.fromSeed(site, seed, BIGINT, (it) => standIn.row(it, table).isKept);
    return inBrackets([...items, from, ...isKept]);
  }

  /**
   * A function in FROM reads the tables before it, but a subquery does so only after LATERAL. Takes
   * off any `TABLE(` before the call, and gives the number of brackets that are then left over.
   */
  private openRelation(before: Token[], hasArguments: boolean): number {
    const word = (back: number): string => keywordAt(before, before.length - back);
    const isWrapped = word(2) === 'TABLE' && word(1) === '(';
    if (isWrapped) before.splice(-2);
    if (hasArguments && /^(,|JOIN)$/.test(word(1))) before.push(madeToken('LATERAL'));
    return Number(isWrapped);
  }

  private fromSeed(
    site: Site,
    tokens: readonly Token[],
    type: SqlType,
    build: (seed: Expression) => Expression,
  ): Token[] {
    return this.spell(site, ([seed]) => build(seed as Expression), [{ type, tokens }]);
  }

  private spell(
    { call }: Site,
    build: (values: Expression[]) => Expression,
    gaps: readonly Gap[],
  ): Token[] {
    const tokens = spelt(build, gaps, this.target);
    if (tokens !== undefined && tokens.length <= MOST_TOKENS) return tokens;
    const types = call.args.map(({ type }) => describeType(type)).join(', ');
    const why = tokens
      ? 'the calls within its arguments go too deep'
      : `it cannot make a ${describeType(call.type)} from (${types})`;
    const message = `${call.spelling} gets no stand-in on ${this.target.title}: ${why}.`;
    const help = 'Give it a "body" under "functions" in the configuration.';
    throw new DiagnosticError('not-runnable', gaps[0]?.tokens[0]?.span ?? NO_SPAN, message, help);
  }
}

/** The arguments between the brackets of a call, without their names or any ORDER BY. */
function argumentsIn(tokens: readonly Token[]): Token[][] {
  const args: Token[][] = tokens.length === 0 ? [] : [[]];
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    const word = keywordAt(tokens, index);
    depth += Number(/^[([{]$/.test(word)) - Number(/^[)\]}]$/.test(word));
    if (depth === 0 && word === 'ORDER' && keywordAt(tokens, index + 1) === 'BY') break;
    if (depth === 0 && word === ',') args.push([]);
    else args.at(-1)?.push(token);
  }
  return args.map((arg) => {
    const arrow = /^(=>|:=)$/;
    if (arrow.test(arg[1]?.text ?? '')) return arg.slice(2);
    return arrow.test(`${arg[1]?.text}${arg[2]?.text}`) ? arg.slice(3) : arg;
  });
}

/** The index after the FILTER and the OVER of an aggregate. */
function afterClauses(tokens: readonly Token[], start: number): number {
  let index = start;
  while (/^(FILTER|OVER)$/.test(keywordAt(tokens, index))) {
    index = keywordAt(tokens, index + 1) === '(' ? afterGroup(tokens, index + 1) : index + 2;
  }
  return index;
}
