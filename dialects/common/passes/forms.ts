import type { Kind } from '#ir/nodes';
import type { Expression, Node, Query, Select, Statement, WindowCall } from '#ir/target-tree';
import { nodesOf, queryOf, type ByKind } from '#ir/traverse';
import type { Helpers } from '#rewrite/blocks/helpers';
import { eachBlock, eachNode, eachWindowCall, type NodeOf, type Tests } from '#rewrite/rewrite';
import type { PassDescription, PreparePass, RewriteContext } from '#target';

/** A pass of the phase `prepare` that says how to change one part of a query. */
interface PartPass<Occurs, Change> extends Omit<PassDescription, 'phase' | 'occursIn'> {
  readonly occursIn: Occurs;
  readonly change: Change;
}

type Change<Part, Result> = (part: Part, context: RewriteContext) => Result;
type WindowChange = (window: WindowCall, helpers: Helpers, context: RewriteContext) => Expression;

/** Changes each node that `occursIn` picks, children first. */
export function nodePass<K extends Kind>(
  pass: PartPass<Tests<K>, Change<NodeOf<K>, Node>>,
): PreparePass {
  return { ...pass, phase: 'prepare', ...eachNode(pass.occursIn, pass.change) };
}

/** Changes every query block, the innermost first. */
export function blockPass(pass: PartPass<ByKind<boolean>, Change<Select, Query>>): PreparePass {
  return { ...pass, phase: 'prepare', apply: eachBlock(pass.change) };
}

/** Changes each window call that `occursIn` picks, with columns that an earlier step computes. */
export function windowPass(pass: PartPass<Tests<'window'>, WindowChange>): PreparePass {
  return { ...pass, phase: 'prepare', ...eachWindowCall(pass.occursIn.window, pass.change) };
}

/** For a finishing pass that changes the statement's query, if it has one. */
export function withQuery(statement: Statement, change: (query: Query) => Query): Statement {
  const given = queryOf(statement);
  const query = given && change(given);
  return query === given ? statement : ({ ...statement, query } as Statement);
}

/** The nodes of some kinds in the statement's query, if it has one. */
export function nodesOfQuery<K extends Kind>(
  statement: Statement,
  ...kinds: K[]
): readonly NodeOf<K>[] {
  const query = queryOf(statement);
  return query === undefined ? [] : nodesOf(query, ...kinds);
}
