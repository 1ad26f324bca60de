import { allOf, call, conjuncts, integer, nullLiteral, test } from '../../../../src/ir/build.js';
import { copy } from '../../../../src/ir/nodes.js';
import { exposedName, namedRelations, timeWindowsIn } from '../../../../src/ir/outputs.js';
import { exactValue } from '../../../../src/ir/properties.js';
import { streamingObstacles } from '../../../../src/ir/streaming/index.js';
import type {
  Expression,
  Node,
  Query,
  Select,
  TimeWindow,
  WindowCall,
} from '../../../../src/ir/target-tree.js';
import { nodesOf, transformKinds, transformSelects } from '../../../../src/ir/traverse.js';
import { arrayType, INT } from '../../../../src/ir/types.js';
import { wrapRelation } from '../../../../src/rewrite/blocks/wrap.js';
import { expandSession } from '../../../../src/rewrite/time/sessions.js';
import { asWindowTable } from '../../../../src/rewrite/time/window-tables.js';
import { distinctOverWindow } from '../../../../src/rewrite/windows/distinct.js';
import { intervalFrame } from '../../../../src/rewrite/windows/numeric-frames.js';
import type { RewriteContext } from '../../../../src/target/context.js';
import type { Pass } from '../../../../src/target/pass.js';
import { isWholeMilliseconds } from './time-windows.js';

export const oneMode: Pass = {
  name: 'one-mode',
  summary:
    "Only Flink's streaming mode has session windows, RANGE frames of time and DISTINCT over a " +
    'window. They are kept in a query that streams from end to end, and rewritten for batch ' +
    'mode in any other.',
  phase: 'prepare',
  occursIn: { timeWindow: isPlainSession, window: onlyStreams },
  apply: inOneMode,
};

export function onlyStreams(node: Node): boolean {
  return streamingFormOf(node) !== undefined;
}

/** What only the streaming planner has, as a message names it. */
export function streamingFormOf(node: Node): string | undefined {
  if (node.kind === 'timeWindow' && node.shape.kind === 'session') return 'SESSION windows';
  if (node.kind === 'window' && intervalFrame.occursIn.window?.(node))
    return 'RANGE frames of time';
  const isDistinct = node.kind === 'window' && node.distinct === true && node.name !== 'collect';
  return isDistinct ? 'DISTINCT over a window' : undefined;
}

/** Gives the query the forms of streaming mode if it streams, and else those of batch mode. */
function inOneMode(query: Query, context: RewriteContext): Query {
  const isTooFine = nodesOf(query, 'timeWindow', 'window').some(hasFineLength);
  if (!isTooFine && streamingObstacles(query).length === 0) {
    const streamed = withSessions(query, context, (select, window) =>
      asWindowTable(select, window, context),
    );
    if (!nodesOf(streamed, 'timeWindow').some(isPlainSession)) return streamed;
  }
  const expanded = withSessions(query, context, (select, window) =>
    window.shape.kind === 'session'
      ? (transformSelects(
          expandSession(select, window, window.shape, context),
          withPlainGapTest,
        ) as Select)
      : select,
  );
  const counted = transformKinds(expanded, { window: (it) => countByCollecting(it, context) });
  return intervalFrame.apply(distinctOverWindow.apply(counted, context), context);
}

/** The planner can loop for ever on a filter that compares a CASE of times, so the gap is tested. */
function withPlainGapTest(select: Select): Select {
  const terms = conjuncts(select.where).map((term) => {
    const [end, time] = term.kind === 'call' && term.name === 'greater' ? term.args : [];
    const [start, gap] = end?.kind === 'call' && end.name === 'addInterval' ? end.args : [];
    if (gap?.kind !== 'case' || start !== time || time === undefined) return term;
    const lengths = [...gap.arms.map(({ then }) => then), gap.otherwise ?? nullLiteral()];
    if (lengths.some(({ kind }) => kind !== 'literal')) return term;
    const sign = (length?: Expression): Expression =>
      integer((exactValue(length) ?? 0n) > 0n ? 1 : 0);
    if (lengths.every((length) => (exactValue(length) ?? 0n) > 0n)) return undefined;
    const arms = gap.arms.map(({ when, then }) => ({ when, then: sign(then) }));
    return test(
      'equal',
      copy(gap, { arms, otherwise: sign(gap.otherwise), type: INT }),
      integer(1),
    );
  });
  return copy(select, { where: allOf(terms) });
}

function hasFineLength(node: Node): boolean {
  if (node.kind === 'timeWindow' && node.shape.kind === 'session') {
    const gap = exactValue(node.shape.gap) ?? 0n;
    return gap <= 0n || !isWholeMilliseconds(gap);
  }
  const start = node.kind === 'window' ? node.over.frame.start : undefined;
  const isTime = start && 'offset' in start && start.offset.type.kind === 'interval';
  return isTime === true && !isWholeMilliseconds(exactValue(start.offset) ?? 0n);
}

function isPlainSession(node: Node): boolean {
  return node.kind === 'timeWindow' && node.shape.kind === 'session' && !node.tableFunction;
}

function withSessions(
  query: Query,
  context: RewriteContext,
  change: (select: Select, window: TimeWindow) => Select | undefined,
): Query {
  const visit = (select: Select): Select => {
    const window = timeWindowsIn(select.from).find(isPlainSession);
    if (window === undefined) return select;
    const finish = (inner: Select): Select => change(inner, window) ?? inner;
    if (window === select.from) return finish(select);
    const [input] = namedRelations(window);
    const alias = input && exposedName(input);
    return visit(wrapRelation(select, window, { name: 'sessions', alias, finish }, context));
  };
  return transformSelects(query, visit);
}

/** Over a sliding frame, distinct values can be counted only by collecting them. */
function countByCollecting(node: WindowCall, context: RewriteContext): Expression {
  if (!node.distinct || ['min', 'max', 'collect'].includes(node.name)) return node;
  const [value, second] = node.args;
  if (node.over.frame.start.kind === 'unboundedPreceding' || value === undefined) return node;
  if (node.name !== 'count' || second !== undefined) {
    const help = 'Declare a watermark, so that the query can run in streaming mode.';
    context.refuse(node.span, 'this DISTINCT aggregate over a sliding frame in batch mode', help);
  }
  const values: WindowCall = copy(node, { name: 'collect', type: arrayType(value.type) });
  return call('size', [values], node.type, node.span);
}
