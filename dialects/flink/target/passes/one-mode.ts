import { exactValue, exposedName, namedRelations, timeWindowsIn } from '#ir/inspect';
import { streamingObstacles } from '#ir/streaming/index';
import type { Node, Query, Select, TimeWindow } from '#ir/target-tree';
import { nodesOf, transformSelects } from '#ir/traverse';
import { wrapRelation } from '#rewrite/blocks/wrap';
import { asWindowTable } from '#rewrite/time/window-tables';
import { intervalFrame } from '#rewrite/windows/numeric-frames';
import type { Pass, PreparePass, RewriteContext, RewritePass } from '#target';
import { isWholeMilliseconds } from './time-windows.js';

export const oneMode: Pass = {
  name: 'one-mode',
  summary:
    "Only Flink's streaming mode has session windows, RANGE frames of time and DISTINCT over a " +
    'window. They are kept in a query that streams from end to end.',
  phase: 'prepare',
  occursIn: { timeWindow: isPlainSession, window: onlyStreams },
  apply(query, context) {
    const isTooFine = nodesOf(query, 'timeWindow', 'window').some(hasFineLength);
    if (!isTooFine && streamingObstacles(query).length === 0) {
      const streamed = withSessions(query, context, asWindowTable);
      if (!nodesOf(streamed, 'timeWindow').some(isPlainSession)) return streamed;
    }
    forBatchMode.add(query);
    return query;
  },
};

/** The queries that do not stream. A rewrite may hide why, so what it makes of one is added too. */
const forBatchMode = new WeakSet<Query>();

/** The rewrite, for only the queries that `one-mode` has left to batch mode. */
export function inBatchMode(pass: PreparePass | RewritePass): Pass {
  return {
    ...pass,
    name: `${pass.name}-in-batch-mode`,
    summary: `Applies to a query that does not stream from end to end. ${pass.summary}`,
    phase: 'prepare',
    apply(query, context) {
      if (!forBatchMode.has(query)) return query;
      const rewritten = pass.apply(query, context);
      forBatchMode.add(rewritten);
      return rewritten;
    },
  };
}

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

function hasFineLength(node: Node): boolean {
  if (node.kind === 'timeWindow' && node.shape.kind === 'session') {
    const gap = exactValue(node.shape.gap) ?? 0n;
    return gap <= 0n || !isWholeMilliseconds(gap);
  }
  const start = node.kind === 'window' ? node.over.frame.start : undefined;
  const isTime = start && 'offset' in start && start.offset.type.kind === 'interval';
  return isTime === true && !isWholeMilliseconds(exactValue(start.offset) ?? 0n);
}

export function isPlainSession(node: Node): boolean {
  return node.kind === 'timeWindow' && node.shape.kind === 'session' && !node.tableFunction;
}

export function withSessions(
  query: Query,
  context: RewriteContext,
  change: (select: Select, window: TimeWindow, context: RewriteContext) => Select | undefined,
): Query {
  const visit = (select: Select): Select => {
    const window = timeWindowsIn(select.from).find(isPlainSession);
    if (window === undefined) return select;
    const finish = (inner: Select): Select => change(inner, window, context) ?? inner;
    if (window === select.from) return finish(select);
    const [input] = namedRelations(window);
    const alias = input && exposedName(input);
    return visit(wrapRelation(select, window, { name: 'sessions', alias, finish }, context));
  };
  return transformSelects(query, visit);
}
