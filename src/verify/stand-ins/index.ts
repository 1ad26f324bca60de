// The same stand-in, on both sides, for each function that the interpreter cannot compute.
import { asMap } from '#document/read-source';
import { call, copy } from '#ir/build';
import { holdsKind } from '#ir/nested';
import type { Expression, Statement, Table } from '#ir/source-tree';
import { partsOf, transformStatement } from '#ir/statement-parts';
import { nodesOf } from '#ir/traverse';
import { STRING } from '#ir/types';
import type { LoweredStatement } from '#lower/script';
import type { Target } from '#target';
import type { Plan } from '../plan.js';
import { Guess } from '../schema/guess.js';
import type { Results } from '../schema/index.js';
import { Seeds } from './seeds.js';
import { spelt } from './spelling.js';
import { StandIn } from './stand-in.js';
import { StandIns, type Retry } from './stand-ins.js';
import type { Site } from './translation.js';
import { isUnknownCall, nameOfCall, unknownCalls, type UnknownCall } from './unknown-calls.js';

interface Script {
  readonly typed: readonly LoweredStatement[];
  readonly results: Results;
  readonly originOf: (name: string) => Site['origin'];
}

/** The script with the stand-ins in place, and what puts them in its translation. */
export function withStandIns(
  script: Script,
  plan: Pick<Plan, 'target' | 'now' | 'functions'>,
  turn = 0,
): { typed: LoweredStatement[]; standIns: StandIns } {
  const sites: Site[] = [];
  const byName = new Map<string, StandIn>();
  let seeds: Seeds | undefined;
  const noted = (call: UnknownCall, table?: Table): StandIn => {
    const name = nameOfCall(call);
    const uses = script.results.get(name)?.guess ?? new Guess();
    seeds ??= seedsFor(plan.target);
    const standIn = byName.get(name) ?? new StandIn(name, turn, uses, seeds, plan.now);
    byName.set(name, standIn);
    const setting = [...asMap(plan.functions)].find(([key]) => key.toLowerCase() === name)?.[1];
    const names = [name, ...(setting?.name ? [setting.name.toLowerCase()] : [])];
    sites.push({ standIn, call, table, names, origin: script.originOf(name) });
    return standIn;
  };
  const typed = script.typed.map((lowered) => {
    const { statement } = lowered;
    if (statement === undefined || unknownCalls(statement).length === 0) return lowered;
    return { ...lowered, statement: replaceCalls(statement, noted) };
  });
  sites.sort((a, b) => a.call.span.start - b.call.span.start);
  const remake = (lowered: LoweredStatement, next: number): Retry => {
    const alone = script.typed.filter((_, index) => typed[index] === lowered);
    const other = withStandIns({ ...script, typed: alone }, plan, next);
    return { ...(other.typed[0] ?? lowered), first: lowered, standIns: other.standIns };
  };
  return { typed, standIns: new StandIns(sites, plan.target, remake) };
}

function replaceCalls(
  statement: Statement,
  standInFor: (call: UnknownCall, table?: Table) => StandIn,
): Statement {
  const tables = partsOf(statement).flatMap((part) => nodesOf(part, 'table'));
  const inFrom = new Set(tables.flatMap(({ source }) => source?.span.start ?? []));
  return transformStatement(statement, (node) => {
    if (node.kind === 'table' && isUnknownCall(node.source)) {
      const call = withPlainArguments(node.source);
      return call ? standInFor(call, node).inPlaceOfTable(node, call.args) : node;
    }
    if (!isUnknownCall(node) || inFrom.has(node.span.start)) return node;
    const call = withPlainArguments(node);
    return call ? standInFor(call).inPlaceOf(call) : node;
  });
}

function seedsFor(target: Target): Seeds {
  const md5 = (texts: Expression[]): Expression => call('md5', texts, STRING);
  return new Seeds(spelt(md5, [{ type: STRING, tokens: [] }], target) !== undefined);
}

/** Undefined where it takes what is no value, such as a lambda, or its type is still unknown. */
function withPlainArguments(call: UnknownCall): UnknownCall | undefined {
  const isNamed = (words: readonly string[]): boolean => words[0]?.endsWith('=> ') === true;
  const args = call.args.map(
    (it) => (it.kind === 'written' && isNamed(it.words) && it.args[0]) || it,
  );
  const isValue = ({ kind }: Expression): boolean => kind !== 'lambda' && kind !== 'written';
  if (!args.every(isValue) || holdsKind(call.type, 'unknown')) return undefined;
  return copy(call, { args });
}
