import { boolean, duration } from '../../../../src/ir/build.js';
import type { Expression } from '../../../../src/ir/expression.js';
import { exactValue } from '../../../../src/ir/properties.js';
import { innerNodesOf, transformStatement } from '../../../../src/ir/statement-parts.js';
import type { Statement } from '../../../../src/ir/statement.js';
import { MICROSECONDS } from '../../../../src/ir/time.js';
import type { Node } from '../../../../src/ir/traverse.js';
import type { Pass } from '../../../../src/target/pass.js';

const MONTH_AS_DAYS = 30n * MICROSECONDS.day;

function lengthIn(unit: 'month' | 'microsecond', node: Expression | undefined): bigint | undefined {
  return node?.type.kind === 'interval' && node.type.unit === unit ? exactValue(node) : undefined;
}

/** The offsets of a frame are not among a window's children. */
function intervalsOf(node: Node): readonly Expression[] {
  if (node.kind === 'native') return node.args;
  if (node.kind !== 'window') return [];
  const { start, end } = node.over.frame;
  return [start, end].flatMap((bound) => ('offset' in bound ? [bound.offset] : []));
}

function separateEqualIntervals(statement: Statement): Statement {
  const taken = new Set<bigint | undefined>();
  for (const node of innerNodesOf(statement)) {
    for (const interval of intervalsOf(node)) {
      const months = lengthIn('month', interval);
      if (months !== undefined && months !== 0n) taken.add(months * MONTH_AS_DAYS);
    }
  }
  if (taken.size === 0) return statement;
  return transformStatement(statement, (node) => {
    if (!intervalsOf(node).some((it) => taken.has(lengthIn('microsecond', it)))) return node;
    if (node.kind === 'window') {
      const partitionBy = [...node.over.partitionBy, boolean(true)];
      return { ...node, over: { ...node.over, partitionBy, name: undefined } };
    }
    const length =
      node.kind === 'native' && node.form === 'sum' && lengthIn('microsecond', node.args[1]);
    if (node.kind !== 'native' || !length) return node;
    const most = { ...node, args: node.args.with(1, duration(length - MICROSECONDS.day)) };
    return {
      ...node,
      words: ['', node.words[1] ?? '', ''],
      args: [most, duration(MICROSECONDS.day)],
    };
  });
}

function hasMonths(node: Node): boolean {
  return intervalsOf(node).some((it) => lengthIn('month', it) !== undefined);
}

export const equalIntervals: Pass = {
  name: 'equal-intervals',
  summary:
    'To DuckDB a month equals 30 days, so it gives `t + 1 month` and `t + 30 days` the same value. Where a statement has both, the days are written in another form.',
  phase: 'finish',
  occursIn: { native: hasMonths, window: hasMonths },
  apply: separateEqualIntervals,
};
