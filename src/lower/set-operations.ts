import { copy, make } from '#ir/build';
import { changedColumn, copyColumn, newWildcard, type Column } from '#ir/column';
import { outputColumns } from '#ir/inspect';
import { flatMap } from '#ir/lists';
import type { Query, SetOperation } from '#ir/source-tree';
import { describeType, isInstant, STRING, UNKNOWN } from '#ir/types';
import type * as syntax from '#syntax/tree/index';
import { areExclusive, isInLoop, joinSpans, type Span } from '#text';
import { fold, nameOf, plural } from './environment.js';
import type { CteScope, Environment, VisibleCte } from './environment.js';
import { sharedType } from './from/values.js';
import { guardsOf, refuseTemplateBlock } from './guards.js';
import { undeclaredIn } from './names/open-columns.js';
import { originalOf } from './names/scope.js';
import { lowerBody } from './query.js';
import { convertOutputs, countedColumns, hasWildcard } from './reshape.js';

/** A CTE that may read itself. */
export interface Recursion {
  readonly node: syntax.Cte;
  readonly id: number;
  readonly scope: CteScope;
}

/** Lets the last branch of a CTE's UNION read the CTE, whose columns are those of the anchor. */
function openRecursion(
  { node, id, scope }: Recursion,
  anchor: Query,
  env: Environment,
): VisibleCte {
  const columns = outputColumns(anchor).map((column, index) =>
    copyColumn(column, node.columns?.[index]?.text, true),
  );
  const cte = { id, name: nameOf(node.name, env), columns };
  scope.visible.set(fold(cte.name, env), cte);
  return cte;
}

export function lowerSetOperation(
  node: syntax.SetOperation,
  env: Environment,
  recursion?: Recursion,
): Query {
  const [first, ...others] = node.branches;
  // The branches of one run of the same operator, which the next operator takes as its first.
  let run: [Query, ...Query[]] = [lowerBody(first.body, env)];
  let operator = others[0] ?? first;
  let guarded: syntax.Guarded[] = [first];
  const close = (): Query => {
    const guards = guardsOf(guarded);
    if (guards === undefined) return run.length === 1 ? run[0] : combine(run, operator, env);
    const open = guards[0] && openOperation(run, guards, operator);
    return copy(open ?? combine(run, operator, env), { guards });
  };
  for (const branch of others) {
    const mayRecur = recursion && branch === others.at(-1) && branch.operator === 'union';
    const anchor = mayRecur ? close() : undefined;
    const cte = recursion && anchor && openRecursion(recursion, anchor, env);
    let query = lowerBody(branch.body, env);
    if (cte?.isRead === true) {
      query = convertOutputs(query, cte.columns?.map(({ type }) => type) ?? [], env);
    }
    if (branch.operator !== operator.operator || branch.all !== operator.all) {
      // Parentheses must go around all that came before, and cannot end inside a loop.
      if (branch.guard && isInLoop(branch.guard) && isInLoop(guarded.at(-1)?.guard)) {
        refuseTemplateBlock(branch.guard.block, env);
      }
      [run, guarded] = [[close()], [{}]];
    }
    guarded.push(branch);
    operator = branch;
    run.push(query);
  }
  return copy(close(), { span: node.span });
}

/** Where the first branch may drop out, the columns are known only if the others have the same. */
function openOperation(
  branches: readonly [Query, ...Query[]],
  guards: readonly (syntax.Guard | undefined)[],
  { operator, all }: syntax.SetBranch,
): SetOperation | undefined {
  // Branches that never meet must not be cast to each other's types.
  const keepsTypes = areExclusive(guards[0], guards[1]);
  const describe = (branch: Query): string =>
    outputColumns(branch)
      .map(({ name, type }) => `${name} ${keepsTypes ? describeType(type) : ''}`)
      .join();
  if (new Set(branches.map(describe)).size === 1) return undefined;
  const columns = [newWildcard(['the templated query'])];
  const span = joinSpans(branches[0].span, (branches.at(-1) ?? branches[0]).span);
  return make.setOperation({ operator, all, branches, columns, ctes: [], orderBy: [], span });
}

function combine(
  given: readonly [Query, ...Query[]],
  { operator, all }: syntax.SetBranch,
  env: Environment,
): SetOperation {
  const [first] = given;
  const span = joinSpans(first.span, (given.at(-1) ?? first).span);
  const outputs = given.map(outputColumns);
  const fits = checkWidths(given, operator, env);
  // After a wildcard, no one knows which columns line up.
  const aligned = outputs.reduce(
    (least, it) => Math.min(least, countedColumns(it)),
    fits ? Infinity : 0,
  );
  const columns = outputColumns(first).map((column, index) => {
    const peers = flatMap(outputs, (columns) =>
      index < aligned ? columns.slice(index, index + 1) : columns.filter((each) => each.wildcard),
    );
    return index < aligned
      ? mergeColumns(column, peers, operator, span, env)
      : unalignedColumn(column, peers);
  });
  const types = columns.map(({ type }) => type);
  const branches = given.map((branch) => convertOutputs(branch, types, env));
  return make.setOperation({ operator, all, branches, columns, ctes: [], orderBy: [], span });
}

function checkWidths(branches: readonly Query[], operator: string, env: Environment): boolean {
  const closed = branches.filter((branch) => !hasWildcard(outputColumns(branch)));
  const [width, ...widths] = closed.map((branch) => outputColumns(branch).length);
  const index = widths.findIndex((other) => other !== width);
  const odd = index === -1 ? undefined : closed[index + 1];
  if (odd === undefined) return true;
  const count = plural(outputColumns(odd).length, 'column');
  const message = `This side of the ${operator.toUpperCase()} has ${count}, and the first has ${width}.`;
  const help = 'Select the same columns in each.';
  env.diagnostics.error('set-operation-arity', odd.span, message, help);
  return false;
}

function mergeColumns(
  first: Column,
  peers: readonly Column[],
  operator: SetOperation['operator'],
  span: Span,
  env: Environment,
): Column {
  const shared = sharedType(peers, `The values of ${first.name}`, span, env);
  const type = isInstant(shared) && isShownAsText(peers, env) ? STRING : shared;
  const nullable = operator === 'union' ? peers.some((peer) => peer.nullable) : first.nullable;
  const undeclared = type.kind === 'unknown' ? undeclaredIn(peers) : undefined;
  return changedColumn(first, { type, nullable, undeclared, repeats: originalOf(first) });
}

/** Without ANSI mode an instant gives way to text, and then shows the zone's time and not UTC's. */
function isShownAsText(peers: readonly Column[], { ansi, rules, zone }: Environment): boolean {
  const hasText = peers.some(({ type }) => type.kind === 'string');
  return hasText && !ansi && rules.convertsText && zone !== 0;
}

function unalignedColumn(first: Column, wildcards: readonly Column[]): Column {
  const tables = undeclaredIn(wildcards);
  const undeclared = first.wildcard ? tables : tables.map((table) => `${table}.${first.name}`);
  return changedColumn(first, { type: UNKNOWN, nullable: true, undeclared });
}
