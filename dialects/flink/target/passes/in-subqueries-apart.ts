import { conjuncts } from '#ir/build';
import type { Expression, Node, Select } from '#ir/target-tree';
import { anyNode, nodesOf, transformSelects } from '#ir/traverse';
import { expressionsIn } from '#rewrite/blocks/expressions';
import { rewriteClauses, type Reader } from '#rewrite/blocks/helpers';
import type { Pass, RewriteContext } from '#target';

export const inSubqueriesApart: Pass = {
  name: 'in-subqueries-apart',
  summary:
    'Flink mixes up the NULL checks of two IN subqueries in one SELECT, unless they only filter ' +
    'it, so each gets a step of its own.',
  phase: 'prepare',
  occursIn: { subquery: isIn },
  apply: (query, context) =>
    nodesOf(query, 'subquery').filter(isIn).length < 2
      ? query
      : transformSelects(query, (select) => withOneInPerStep(select, context)),
};

function isIn(node: Expression): boolean {
  return node.kind === 'subquery' && node.test === 'in';
}

function withOneInPerStep(select: Select, context: RewriteContext): Select {
  const filters = new Set(
    conjuncts(select.where).map((term) =>
      term.kind === 'call' && term.name === 'not' ? term.args[0] : term,
    ),
  );
  const tests = expressionsIn(select).filter(isIn);
  const moved = tests.findLast((node) => !filters.has(node) && !expressionsIn(node).some(isIn));
  if (tests.length < 2 || moved === undefined) return select;
  const holds = (clause: Node | undefined): boolean =>
    clause !== undefined && anyNode(clause, (node) => node === moved);
  const isEarly = expressionsIn(select).some((it) => it.kind === 'aggregate' && holds(it));
  let reader: Reader = isEarly ? 'rows' : 'output';
  if (holds(select.where)) reader = 'where';
  else if (holds(select.having) && !isEarly) reader = 'having';
  const rest = rewriteClauses(select, context, (node, helpers) =>
    node === moved ? helpers.add('is_listed', node, 'looked_up', reader) : node,
  );
  return withOneInPerStep(rest, context);
}
