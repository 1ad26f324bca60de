// A value of unknown type that meets a timestamp is a date or a timestamp, in any spelling.
import { nodePass } from '#common/passes/forms';
import { mapOutputs } from '#common/queries';
import { alikeValues } from '#ir/alike-values';
import { cast, copy, reference } from '#ir/build';
import { isUncounted } from '#ir/column';
import { outputColumns } from '#ir/inspect';
import type { Column, Expression, Query, SetOperation } from '#ir/target-tree';
import { mapExpressions } from '#ir/traverse';
import { TIMESTAMP } from '#ir/types';
import { COMPARISONS } from '#rewrite/spell/number-types';

type Typed = Pick<Column, 'type'>;

function isMixed(values: readonly (Typed | undefined)[]): boolean {
  const has = (kind: string): boolean => values.some((it) => it?.type.kind === kind);
  return has('timestamp') && has('unknown');
}

function asTimestamp(value: Expression): Expression {
  return value.type.kind === 'unknown' ? copy(cast(value, TIMESTAMP), { span: value.span }) : value;
}

/** `timestamp-spellings` has a shorter form for comparisons. */
function mixedValues(node: Expression): Expression[] {
  if (node.kind === 'call' && COMPARISONS.has(node.name)) return [];
  const tested =
    node.kind === 'case' && node.operand
      ? [node.operand, ...node.arms.map(({ when }) => when)]
      : [];
  return [alikeValues(node), tested].filter(isMixed).flat();
}

function choosesAmongMixed(node: Expression): boolean {
  return mixedValues(node).length > 0;
}

/** The positions at which some of the lists have a timestamp, and others an unknown type. */
function mixedPositions(lists: readonly (readonly Typed[])[]): number[] {
  return [...(lists[0]?.keys() ?? [])].filter((at) => isMixed(lists.map((list) => list[at])));
}

function mixedColumns({ branches }: SetOperation): number[] {
  const outputs = branches.map(outputColumns);
  return outputs.flat().some(isUncounted) ? [] : mixedPositions(outputs);
}

function withTimestampsAt(query: Query, positions: readonly number[]): Query {
  if (query.kind === 'setOperation') {
    return copy(query, { branches: query.branches.map((it) => withTimestampsAt(it, positions)) });
  }
  if (outputColumns(query).some(isUncounted)) return query;
  let position = 0;
  return mapOutputs(query, (it) => (positions.includes(position++) ? asTimestamp(it) : it));
}

export const undeclaredTimes = nodePass({
  name: 'undeclared-times',
  summary:
    'Where a value of unknown type takes the place of a timestamp, as in COALESCE or UNION, it is given the spelling of one.',
  occursIn: {
    call: choosesAmongMixed,
    case: choosesAmongMixed,
    window: choosesAmongMixed,
    setOperation: (node) => mixedColumns(node).length > 0,
    subquery: ({ test, operands, query }) =>
      test === 'in' && mixedPositions([operands, outputColumns(query)]).length > 0,
    join: ({ steps }) =>
      steps.some(({ using }) => using?.some(({ left, right }) => isMixed([left, right]))),
  },
  change(node, context) {
    if (node.kind === 'setOperation') return withTimestampsAt(node, mixedColumns(node));
    if (node.kind === 'subquery') {
      const positions = mixedPositions([node.operands, outputColumns(node.query)]);
      const operands = node.operands.map((it, at) =>
        positions.includes(at) ? asTimestamp(it) : it,
      );
      return copy(node, { operands, query: withTimestampsAt(node.query, positions) });
    }
    if (node.kind !== 'join') {
      const values = new Set(mixedValues(node));
      return mapExpressions(node, (it) => (values.has(it) ? asTimestamp(it) : it));
    }
    // ON would change what a star over the join gives.
    for (const { using = [], span } of node.steps) {
      for (const { left, right } of using.filter((it) => isMixed([it.left, it.right]))) {
        const key = copy(reference(left.type.kind === 'unknown' ? left : right), { span });
        context.site(node, span).assumeType(key, 'a TIMESTAMP whose fraction does not end in 0');
      }
    }
    return node;
  },
});
