import type { Kind, NodesByKind } from '../../../src/ir/nodes.js';
import type { Phase } from '../../../src/ir/phase.js';
import type {
  Expression,
  Node,
  Query,
  Statement,
  WindowCall,
} from '../../../src/ir/target-tree.js';
import {
  nodesOf,
  queryOf,
  transformKinds,
  transformSelects,
  type ByKind,
} from '../../../src/ir/traverse.js';
import { rewriteClauses, type Helpers } from '../../../src/rewrite/blocks/helpers.js';
import type { RewriteContext } from '../../../src/target/context.js';
import type { PreparePass } from '../../../src/target/pass.js';

type NodeOf<K extends Kind> = NodesByKind<Phase>[K];

/** The working part of a pass that changes each node that passes a test, children first. */
export function eachNode<K extends Kind>(
  kinds: readonly K[],
  needsChange: (node: NodeOf<K>) => boolean,
  change: (node: NodeOf<K>, context: RewriteContext) => Node,
): Pick<PreparePass, 'phase' | 'occursIn' | 'apply'> {
  const forKinds = <Result>(action: (node: NodeOf<K>) => Result): ByKind<Result> =>
    Object.fromEntries(kinds.map((kind) => [kind, action]));
  return {
    phase: 'prepare',
    occursIn: forKinds(needsChange),
    apply: (query, context) =>
      transformKinds(
        query,
        forKinds((node) => (needsChange(node) ? change(node, context) : node)),
      ),
  };
}

/** The same for window calls whose replacements need columns that an earlier step computes. */
export function eachWindowCall(
  needsChange: (window: WindowCall) => boolean,
  change: (window: WindowCall, helpers: Helpers, context: RewriteContext) => Expression,
): Pick<PreparePass, 'phase' | 'occursIn' | 'apply'> {
  return {
    phase: 'prepare',
    occursIn: { window: needsChange },
    apply: (query, context) =>
      transformSelects(query, (select) =>
        rewriteClauses(select, context, (node, helpers) =>
          node.kind === 'window' && needsChange(node) ? change(node, helpers, context) : node,
        ),
      ),
  };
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
