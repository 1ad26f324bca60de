import { boolean, copy, duration } from '#ir/build';
import { exactValue, frameOffsets } from '#ir/inspect';
import { partsOf, transformStatement } from '#ir/statement-parts';
import type { Expression, Node } from '#ir/target-tree';
import { MICROSECONDS } from '#ir/time';
import { nodesOf } from '#ir/traverse';
import { precedenceOf, type Pass } from '#target';

const MONTH_AS_DAYS = 30n * MICROSECONDS.day;

function lengthIn(unit: 'month' | 'microsecond', node: Expression | undefined): bigint | undefined {
  return node?.type.kind === 'interval' && node.type.unit === unit ? exactValue(node) : undefined;
}

/** The offsets of a frame are not among a window's children. */
function intervalsOf(node: Node): readonly Expression[] {
  if (node.kind === 'operator') return node.args;
  return node.kind === 'window' ? frameOffsets(node.over.frame) : [];
}

function hasMonths(node: Node): boolean {
  return intervalsOf(node).some((it) => lengthIn('month', it) !== undefined);
}

export const equalIntervals: Pass = {
  name: 'equal-intervals',
  summary:
    'To DuckDB a month equals 30 days, so it gives `t + 1 month` and `t + 30 days` the same value. Where a statement has both, the days are written in another form.',
  phase: 'finish',
  occursIn: { operator: hasMonths, window: hasMonths },
  apply(statement) {
    const taken = new Set<bigint | undefined>();
    for (const node of partsOf(statement).flatMap((it) => nodesOf(it, 'operator', 'window'))) {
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
        return copy(node, { over: { ...node.over, partitionBy, name: undefined } });
      }
      if (node.kind !== 'operator' || precedenceOf(node) !== 'sum') return node;
      const length = lengthIn('microsecond', node.args[1]);
      if (!length) return node;
      const most = copy(node, { args: node.args.with(1, duration(length - MICROSECONDS.day)) });
      return copy(node, { args: [most, duration(MICROSECONDS.day)] });
    });
  },
};
