// The changes to a query that come last before it is spelt for Trino.
import { allOf, call, integer, item, reference } from '../../../src/ir/build.js';
import { sameExpression } from '../../../src/ir/equality.js';
import type { Expression } from '../../../src/ir/expression.js';
import { groupingKeys } from '../../../src/ir/grouping.js';
import { exactValue } from '../../../src/ir/properties.js';
import type { JoinStep, Query, Select } from '../../../src/ir/query.js';
import {
  isQuery,
  mapExpressions,
  transformExpressions,
  transformSelects,
  walk,
} from '../../../src/ir/traverse.js';
import {
  describeInName,
  expressionItems,
  transformClauses,
} from '../../../src/rewrite/blocks/expressions.js';
import { Helpers, type Reader } from '../../../src/rewrite/blocks/helpers.js';
import { replaceKeys, wrapInput } from '../../../src/rewrite/blocks/wrap.js';
import type { RewriteContext } from '../../../src/target/context.js';
import { withoutLateralValues } from '../../common/lateral-values.js';
import { withPlainWindowCalls } from '../../common/window-calls.js';
import { takesCondition, withRunnableSubqueries } from './correlation.js';
import { isShort, unnestRows } from './sequences.js';
import { withAssumedTypes } from './undeclared.js';

export function prepare(given: Query, context: RewriteContext): Query {
  checkLimits(given, context);
  const query = withPlainWindowCalls(withoutLateralValues(given, unnestRows, false), context);
  const changes = [
    withRunnableSubqueries,
    withBareLateralJoins,
    withColumnsInGroupingSets,
    withPlainLambdas,
  ];
  const converted = transformExpressions(query, (node) =>
    withAssumedTypes(withoutTimeDifference(withRealWidened(node)), context),
  );
  return transformSelects(converted, (select) =>
    changes.reduce((block, change) => change(block, context), select),
  );
}

function checkLimits(query: Query, context: RewriteContext): void {
  walk(query, (node) => {
    const recursive = isQuery(node) ? node.ctes.find((cte) => cte.recursive) : undefined;
    if (recursive !== undefined) {
      const help =
        'Trino stops at a depth of 10. Count with sequence(), or join once for each level.';
      context.refuse(recursive.span, 'a recursive CTE', help);
    }
    for (const bound of node.kind === 'window'
      ? [node.over.frame.start, node.over.frame.end]
      : []) {
      const offset = 'offset' in bound ? bound.offset : undefined;
      const isTime = offset?.type.kind === 'interval' && offset.type.unit === 'microsecond';
      if (isTime && (exactValue(offset) ?? 0n) % 1000n !== 0n) {
        context.refuse(node.span, 'a frame finer than a millisecond', 'Order by unix_micros(...).');
      }
    }
    return true;
  });
}

/** Beside a decimal or an integer a REAL would stay one, so its cast to DOUBLE must be written. */
function withRealWidened(node: Expression): Expression {
  const widensReal = node.kind === 'cast' && node.operand.type.kind === 'float';
  return widensReal && node.type.kind === 'float' ? { ...node, implicit: false } : node;
}

const ORDERINGS = ['equal', 'notEqual', 'less', 'lessOrEqual', 'greater', 'greaterOrEqual'];

/** `a - b > gap` as `a > b + gap`, which keeps the microseconds that an interval would lose. */
function withoutTimeDifference(node: Expression): Expression {
  if (node.kind !== 'call' || !ORDERINGS.includes(node.name)) return node;
  const isDifference = (it: Expression): boolean => it.kind === 'call' && it.name === 'timeBetween';
  const index = node.args.findIndex(isDifference);
  const [difference, gap] = [node.args[index], node.args[1 - index]];
  const [end, start] = difference?.kind === 'call' ? difference.args : [];
  if (!end || !start || !gap || isDifference(gap)) return node;
  const limit = call('addInterval', [start, gap], start.type);
  return { ...node, args: index === 0 ? [end, limit] : [limit, end] };
}

/** A join with UNNEST takes no condition, and nor does one with most lateral subqueries. */
function withBareLateralJoins(select: Select, context: RewriteContext): Select {
  const { from } = select;
  if (from?.kind !== 'join') return select;
  const canMove = from.steps.every(({ type }) => type !== 'right' && type !== 'full');
  const moved: Expression[] = [];
  const steps = from.steps.map((step): JoinStep => {
    const { relation, type, on } = step;
    if (takesCondition(relation) || !on || (on.kind === 'literal' && on.value === true))
      return step;
    if (type !== 'inner' || !canMove || step.using) {
      context.refuse(
        step.span,
        'this condition on a lateral join',
        'Filter inside the array or subquery, and join ON TRUE.',
      );
    }
    moved.push(on);
    return { ...step, type: 'cross', on: undefined };
  });
  if (moved.length === 0) return select;
  return { ...select, from: { ...from, steps }, where: allOf([...moved, select.where]) };
}

/** ROLLUP, CUBE and GROUPING SETS take only columns. */
function withColumnsInGroupingSets(select: Select, context: RewriteContext): Select {
  const sets = select.groupBy?.filter(({ kind }) => kind !== 'key') ?? [];
  const keys = groupingKeys(sets).filter(({ kind }) => kind !== 'column');
  if (keys.length === 0) return select;
  const items = keys.map((key) => {
    const named = expressionItems(select).find((it) => sameExpression(it.expression, key));
    const subject = named && named.naming !== 'invented' ? reference(named.column) : key;
    return item(context.freshName(`${describeInName(subject)}_key`), key);
  });
  const columnFor = (key: Expression): Expression => {
    const found = items.find((it) => sameExpression(it.expression, key));
    return found === undefined ? key : reference(found.column);
  };
  const grouped = replaceKeys(select, keys, (index) => columnFor(keys[index] ?? integer(0)));
  const keyed = transformClauses(grouped, (node) =>
    node.kind === 'aggregate' && node.name === 'grouping' ? mapExpressions(node, columnFor) : node,
  );
  return wrapInput(keyed, { name: 'keyed', items }, context);
}

/** A lambda may hold no aggregate, window call or subquery, and a long sequence is made with one. */
function withPlainLambdas(select: Select, context: RewriteContext): Select {
  const isBarred = ({ kind }: Expression): boolean =>
    ['aggregate', 'window', 'subquery'].includes(kind);
  const holdsLambda = (node: Expression): boolean =>
    node.kind === 'lambda' || (node.kind === 'call' && node.name === 'sequence' && !isShort(node));
  const helpers = new Helpers(context);
  const within = (readBy: Reader, isInside: boolean) =>
    function visit(node: Expression): Expression {
      if (isInside && isBarred(node)) {
        return helpers.add(describeInName(node), node, 'computed', readBy);
      }
      const reader = node.kind === 'aggregate' ? 'rows' : readBy;
      return mapExpressions(node, within(reader, isInside || holdsLambda(node)));
    };
  const where = select.where && within('where', false)(select.where);
  const having = select.having && within('having', false)(select.having);
  const output = mapExpressions(
    { ...select, where: undefined, having: undefined },
    within('output', false),
  );
  return helpers.applyTo({ ...output, where, having });
}
