// PostgreSQL makes text of a NULL that leaves a subquery, or meets another NULL in a UNION. A cast
// prevents that, but none can be written where the value beside the NULL has an unknown type.
import { nodePass } from '#common/passes/forms';
import { mapOutputs } from '#common/queries';
import { alikeValues } from '#ir/alike-values';
import { copy, literal, reference } from '#ir/build';
import { copyColumn, isUncounted } from '#ir/column';
import { outputColumns } from '#ir/inspect';
import type { Column, Expression, Query, SetOperation } from '#ir/target-tree';
import { mapExpressions } from '#ir/traverse';
import type { RewriteContext } from '#target';

type Typed = Pick<Column, 'type'> | undefined;

const isNull = (value: Typed): boolean => value?.type.kind === 'null';
const isUnknown = (value: Typed): boolean => value?.type.kind === 'unknown';

function isNullColumn(value: Expression): boolean {
  return value.kind === 'column' && isNull(value);
}

/** A bare NULL takes the type of the value beside it. */
function bareNull(value: Expression): Expression {
  return isNullColumn(value) ? literal(null, value.type, value.span) : value;
}

function meetsNullColumn(node: Expression): boolean {
  const values = alikeValues(node);
  return values.some(isUnknown) && values.some(isNullColumn);
}

/** The positions at which one branch has a NULL, and another an unknown type. */
function paddedPositions({ branches, columns }: SetOperation): number[] {
  const outputs = branches.map(outputColumns);
  if (outputs.flat().some(isUncounted)) return [];
  return [...columns.keys()].filter(
    (at) => outputs.some((it) => isNull(it[at])) && outputs.some((it) => isUnknown(it[at])),
  );
}

function areNullAt(branches: readonly Query[], at: number): boolean {
  return branches.every((branch) => isNull(outputColumns(branch)[at]));
}

/** Whether the branch settles its columns' types before it meets the others. */
function settlesTypes(branch: Query): boolean {
  return branch.kind === 'setOperation' || Boolean(branch.distinct);
}

/** `a UNION (b UNION c)`, where that lets each NULL meet a value. */
function regrouped(node: SetOperation): SetOperation | undefined {
  const [first, ...rest] = node.branches;
  if (node.operator !== 'union' || node.guards || !first || rest.length < 2) return undefined;
  const positions = [...node.columns.keys()];
  if (positions.some((at) => areNullAt(rest.slice(0, 2), at))) return undefined;
  const columns = node.columns.map((it) => copyColumn(it));
  const bare = copy(node, { ctes: [], orderBy: [], limit: undefined, offset: undefined });
  return copy(node, { branches: [first, copy(bare, { branches: rest, columns })] });
}

function withTypedPadding(given: SetOperation, context: RewriteContext): SetOperation {
  const positions = paddedPositions(given);
  const branches = given.branches.map((branch) => {
    const isPadded = positions.some((at) => areNullAt([branch], at));
    return isPadded && !settlesTypes(branch) ? mapOutputs(branch, bareNull) : branch;
  });
  const node = copy(given, { branches });
  const startsWithNulls = (at: number): boolean => areNullAt(branches.slice(0, 2), at);
  const mended = positions.some(startsWithNulls) ? regrouped(node) : node;
  for (const at of positions) {
    const isSettled = branches.some((it) => settlesTypes(it) && areNullAt([it], at));
    const column = branches.map((it) => outputColumns(it)[at]).find(isUnknown);
    if (column && (isSettled || (mended === undefined && startsWithNulls(at)))) {
      const value = context.lineage.origin(reference(column));
      context.site(node, node.span).assumeType(value, 'text, like the NULLs in its place');
    }
  }
  return mended ?? node;
}

export const undeclaredNulls = nodePass({
  name: 'undeclared-nulls',
  summary:
    'A NULL that pads a UNION or comes from a subquery would be text. Beside a value of unknown type it is written so that it takes that type, or else draws a warning.',
  occursIn: {
    call: meetsNullColumn,
    case: meetsNullColumn,
    setOperation: (node) => paddedPositions(node).length > 0,
  },
  change: (node, context) =>
    node.kind === 'setOperation' ? withTypedPadding(node, context) : mapExpressions(node, bareNull),
});
