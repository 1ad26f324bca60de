// Beside a number in a UNION, the source reads '0' as a number. The target makes both text.
import { copy, integer, reference } from '#ir/build';
import { textValue } from '#ir/inspect';
import { withFields } from '#ir/nodes';
import type { Query, SetOperation } from '#ir/target-tree';
import { transformKinds } from '#ir/traverse';
import { NumberEvidence } from '#rewrite/undeclared/number-evidence';
import type { Pass } from '#target';

const NUMERAL = /^(?:0|-?[1-9]\d{0,8})$/;

/** The positions at which an undeclared column meets a numeral in quotes. */
function mixedPositions({ columns, branches }: SetOperation): number[] {
  return columns.flatMap(({ type }, at) =>
    type.kind === 'unknown' && branches.some((it) => numeralAt(it, at)) ? at : [],
  );
}

function numeralAt(branch: Query, position: number): string | undefined {
  if (branch.kind !== 'select' || branch.items.some(({ kind }) => kind !== 'expression')) return;
  const item = branch.items[position];
  const text = item?.kind === 'expression' ? textValue(item.expression) : undefined;
  return text !== undefined && NUMERAL.test(text) ? text : undefined;
}

function withNumbers(branch: Query, positions: readonly number[]): Query {
  if (branch.kind !== 'select') return branch;
  const items = branch.items.map((item, at) => {
    const numeral = positions.includes(at) ? numeralAt(branch, at) : undefined;
    if (numeral === undefined || item.kind !== 'expression') return item;
    return withFields(item, { expression: integer(Number(numeral)) });
  });
  return copy(branch, { items });
}

export const numeralsInUnions: Pass = {
  name: 'numerals-in-unions',
  phase: 'prepare',
  summary:
    'Beside an undeclared column that is used as a number, a numeral in quotes in a UNION becomes a number.',
  occursIn: { setOperation: (node) => mixedPositions(node).length > 0 },
  apply(query) {
    const evidence = new NumberEvidence(query);
    return transformKinds(query, {
      setOperation(node) {
        const isNumber = (at: number): boolean =>
          node.columns.slice(at, at + 1).some((it) => evidence.isNumber(reference(it)));
        const positions = mixedPositions(node).filter(isNumber);
        return copy(node, { branches: node.branches.map((it) => withNumbers(it, positions)) });
      },
    });
  },
};
