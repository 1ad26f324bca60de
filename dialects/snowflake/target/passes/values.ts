// VALUES is for rows of constants, and for nothing else.
import { nodePass } from '#common/passes/forms';
import { valuesAsUnion } from '#common/queries';
import { listedIntegers, sequenceOf } from '#common/series';
import { integer, makeTarget } from '#ir/build';
import type { Expression } from '#ir/target-tree';
import { always } from '#target';

const LONGEST_LISTED_RANGE = 24n;

function isConstant(value: Expression): boolean {
  return value.kind === 'cast' ? isConstant(value.operand) : value.kind === 'literal';
}

function listedElements(collection: Expression): readonly Expression[] | undefined {
  if (collection.kind !== 'call' || !collection.args.every(isConstant)) return undefined;
  const { name, args } = collection;
  if (name === 'array') return args;
  const sequence = sequenceOf(collection);
  const areIntegers = args.every(({ type }) => type.kind === 'integer');
  return sequence && areIntegers ? listedIntegers(sequence, LONGEST_LISTED_RANGE) : undefined;
}

export const constantArrays = nodePass({
  name: 'constant-arrays',
  summary:
    'The rows of an array of constants, or of a short range, are written as VALUES, which keeps their types.',
  occursIn: { unnest: always },
  change(unnest) {
    const { collection, columns, firstPosition, alias, span } = unnest;
    const elements = listedElements(collection);
    if (!elements?.length) return unnest;
    const rows = elements.map((element, index) =>
      firstPosition === undefined ? [element] : [integer(index + firstPosition), element],
    );
    return makeTarget.values({ rows, columns, alias, span });
  },
});

function isPlain(value: Expression): boolean {
  return isConstant(value) || value.kind === 'placeholder';
}

export const computedValues = nodePass({
  name: 'computed-values',
  summary: 'VALUES takes little but constants, so rows that compute anything become a UNION ALL.',
  occursIn: { values: ({ rows }) => !rows.every((row) => row.every(isPlain)) },
  change: (values) => valuesAsUnion(values),
});
