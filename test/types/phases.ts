// What the type checker must reject. `npm run typecheck` fails if it accepts any of these.
import { call, integer } from '../../src/ir/build.js';
import type { Expression } from '../../src/ir/expression.js';
import { copy, make } from '../../src/ir/nodes.js';
import { INT } from '../../src/ir/types.js';
import type { ScalarMappings } from '../../src/target/mappings.js';
import { fn, op } from '../../src/target/native.js';

const one = integer(1);
const { type, span } = one;
const sum = call('add', [one, one], INT);

export const lowered: Expression[] = [
  copy(sum, { args: [one, sum] }),
  // @ts-expect-error A literal object is not a node.
  { kind: 'literal', value: 1n, type, span, cachedKinds: 0, cachedSize: 0 },
  // @ts-expect-error A spread would keep the facts of the old children.
  { ...sum, args: [one, sum] },
  // @ts-expect-error A lowered tree holds no operator of a target,
  op('+', one, one),
  // @ts-expect-error at any depth,
  call('abs', [op('+', one, one)], INT),
  // @ts-expect-error and sets none of a target's fields.
  make.cast({ operand: one, implicit: false, plain: true, type, span }),
];

export const mappings: ScalarMappings = {
  left: ([text, length]) => fn('left', text, length),
  // @ts-expect-error `abs` has one parameter.
  abs: ([value, other]) => fn('abs', value, other),
  // @ts-expect-error The length is optional.
  substring: ([text, start, length]) => fn('substr', text, start, length),
};
