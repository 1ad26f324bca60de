// The same stand-in, on both sides, for each function that the interpreter cannot compute.
import { asMap } from '#document/read-source';
import { call, copy } from '#ir/build';
import { holdsKind } from '#ir/nested';
import type { Expression, Statement, Table } from '#ir/source-tree';
import { partsOf, transformStatement } from '#ir/statement-parts';
import { nodesOf } from '#ir/traverse';
import { describeType, STRING } from '#ir/types';
import type { Assumption } from '#library/types/verify';
import type { LoweredStatement } from '#lower/script';
import type { Diagnostic, Span } from '#text';
import type { Plan } from '../plan.js';
import { Guess } from '../schema/guess.js';
import type { Results } from '../schema/index.js';
import type { Token } from '../sql/tokens.js';
import { Seeds } from './seeds.js';
import { spelt } from './spelling.js';
import { StandIn } from './stand-in.js';
import { calledAt, Replacer, type Site } from './translation.js';
import { isUnknownCall, nameOfCall, unknownCalls, type UnknownCall } from './unknown-calls.js';

interface Script {
  readonly typed: readonly LoweredStatement[];
  readonly results: Results;
  /** Whether the script or the configuration says that the function is the user's own. */
  readonly isUsers: (name: string) => boolean;
  readonly isBuiltIn: (name: string) => boolean;
}

export class StandIns {
  /** The script, with the stand-ins in place. */
  readonly typed: readonly LoweredStatement[];
  private readonly sites: Site[] = [];
  private readonly byName = new Map<string, StandIn>();
  private seeds: Seeds | undefined;

  constructor(
    private readonly script: Script,
    private readonly plan: Pick<Plan, 'target' | 'now' | 'functions'>,
  ) {
    this.typed = script.typed.map((lowered) => {
      const { statement } = lowered;
      if (statement === undefined || unknownCalls(statement).length === 0) return lowered;
      return { ...lowered, statement: this.inSource(statement) };
    });
    this.sites.sort((a, b) => a.call.span.start - b.call.span.start);
  }

  get assumptions(): Assumption[] {
    return firstOfEach(this.sites).map((site) => {
      const { call, table } = site;
      const columns = table?.columns.map(({ name, type }) => `${name} ${describeType(type)}`);
      const gives = columns ? `rows of (${columns.join(', ')})` : describeType(call.type);
      const from = call.kind === 'call' ? 'its arguments' : 'the arguments of all its rows';
      return { kind: 'function', name: call.spelling ?? '', value: `${gives}, made from ${from}` };
    });
  }

  /** `within` is the statement that it translates. Throws a `DiagnosticError`. */
  inTranslation(tokens: Token[], within?: Span): Token[] {
    const sites = this.sitesIn(within);
    return sites.length === 0 ? tokens : new Replacer(sites, this.plan.target).replace(tokens);
  }

  /** What a verdict on the statement takes for granted, which is never a built-in's behaviour. */
  remarks(within: Span): Diagnostic[] {
    const { title } = this.plan.target;
    return firstOfEach(this.sitesIn(within)).map(({ standIn: { name }, call }) => {
      const ran = `Both sides ran a stand-in for ${call.spelling}`;
      const { span } = call;
      if (this.script.isUsers(name)) {
        const message = `${ran}, so what it is given was checked, and what it computes was not.`;
        return { code: 'stand-in', severity: 'note', message, span };
      }
      const what = this.script.isBuiltIn(name)
        ? 'It is a built-in function with no translation'
        : 'It may be a built-in function that transom does not know';
      const message = `${ran}. ${what}: assumed that ${title} has one of that name, which computes the same.`;
      const help = `Check that on ${title}, or give it a "body" under "functions" in the configuration.`;
      return { code: 'assumed-function', severity: 'warning', message, help, span };
    });
  }

  /** Where someone's translation computes a function in its own way, there is nothing to compare. */
  uncalledIn(tokens: readonly Token[], within: Span): Diagnostic[] {
    const sites = firstOfEach(this.sitesIn(within));
    const called = new Set(sites.length > 0 ? tokens.map((_, at) => calledAt(tokens, at)) : []);
    const missing = sites.filter(({ names }) => !names.some((name) => called.has(name)));
    return missing.map(({ call: { spelling, span } }) => ({
      code: 'not-runnable',
      severity: 'error',
      message: `The interpreter does not know what ${spelling} computes, and the translation does not call it.`,
      help: 'Give its "name" on the target, or its "body", under "functions" in the configuration.',
      span,
    }));
  }

  private sitesIn(within: Span | undefined): Site[] {
    const isWithin = ({ start }: Span): boolean =>
      within === undefined || (within.start <= start && start < within.end);
    return this.sites.filter(({ call }) => isWithin(call.span));
  }

  private inSource(statement: Statement): Statement {
    const tables = partsOf(statement).flatMap((part) => nodesOf(part, 'table'));
    const inFrom = new Set(tables.flatMap(({ source }) => source?.span.start ?? []));
    return transformStatement(statement, (node) => {
      const source = node.kind === 'table' ? node.source : undefined;
      if (node.kind === 'table' && isUnknownCall(source)) {
        const call = withPlainArguments(source);
        return call ? this.noted(call, node).inPlaceOfTable(node, call.args) : node;
      }
      if (!isUnknownCall(node) || inFrom.has(node.span.start)) return node;
      const call = withPlainArguments(node);
      return call ? this.noted(call).inPlaceOf(call) : node;
    });
  }

  private noted(call: UnknownCall, table?: Table): StandIn {
    const { now, functions } = this.plan;
    const name = nameOfCall(call);
    const uses = this.script.results.get(name)?.guess ?? new Guess();
    const standIn = this.byName.get(name) ?? new StandIn(name, uses, this.targetsSeeds(), now);
    this.byName.set(name, standIn);
    const setting = [...asMap(functions)].find(([key]) => key.toLowerCase() === name)?.[1];
    const names = [name, ...(setting?.name ? [setting.name.toLowerCase()] : [])];
    this.sites.push({ standIn, call, table, names });
    return standIn;
  }

  private targetsSeeds(): Seeds {
    const md5 = (texts: Expression[]): Expression => call('md5', texts, STRING);
    const gap = { type: STRING, tokens: [] };
    return (this.seeds ??= new Seeds(spelt(md5, [gap], this.plan.target) !== undefined));
  }
}

/** Undefined where it takes what is no value, such as a lambda, or its type is still unknown. */
function withPlainArguments(call: UnknownCall): UnknownCall | undefined {
  const isNamed = (words: readonly string[]): boolean => words[0]?.endsWith('=> ') === true;
  const args = call.args.map((it) => (it.kind === 'written' && isNamed(it.words) && it.args[0]) || it);
  const isValue = ({ kind }: Expression): boolean => kind !== 'lambda' && kind !== 'written';
  if (!args.every(isValue) || holdsKind(call.type, 'unknown')) return undefined;
  return copy(call, { args });
}

function firstOfEach(sites: readonly Site[]): Site[] {
  return sites.filter((site) => sites.find(({ standIn }) => standIn === site.standIn) === site);
}
