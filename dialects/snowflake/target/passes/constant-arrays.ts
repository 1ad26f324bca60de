import { integer } from '../../../../src/ir/build.js';
import { makeTarget } from '../../../../src/ir/nodes.js';
import { exactValue } from '../../../../src/ir/properties.js';
import type { Expression, Unnest, Values } from '../../../../src/ir/target-tree.js';
import { always, type Pass } from '../../../../src/target/pass.js';
import { eachNode } from '../../../common/passes/each-node.js';

const LONGEST_LISTED_RANGE = 24n;

export function isConstant(value: Expression): boolean {
  return value.kind === 'cast' ? isConstant(value.operand) : value.kind === 'literal';
}

function listedElements(collection: Expression): readonly Expression[] | undefined {
  if (collection.kind !== 'call') return undefined;
  const { name, args } = collection;
  if (!args.every(isConstant)) return undefined;
  if (name === 'array') return args;
  const [first, last, step] = args.map((it) => it.type.kind === 'integer' && exactValue(it));
  if (name !== 'sequence' || typeof first !== 'bigint' || typeof last !== 'bigint' || !step) {
    return undefined;
  }
  const count = (last - first) / step + 1n;
  if (count > LONGEST_LISTED_RANGE) return undefined;
  return Array.from({ length: Number(count) }, (_, index) => integer(first + BigInt(index) * step));
}

function asValues(unnest: Unnest): Unnest | Values {
  const { collection, columns, firstPosition, alias, span } = unnest;
  const elements = listedElements(collection);
  if (!elements?.length) return unnest;
  const rows = elements.map((element, index) =>
    firstPosition === undefined ? [element] : [integer(index + firstPosition), element],
  );
  return makeTarget.values({ rows, columns, alias, span });
}

export const constantArrays: Pass = {
  name: 'constant-arrays',
  summary:
    'The rows of an array of constants, or of a short range, are written as VALUES, which keeps their types.',
  ...eachNode(['unnest'], always, asValues),
};
