import { STANDARD_LOGIC, withNullsFilled } from '#common/standard';
import { unlessNull } from '#common/trees';
import { boolean, test } from '#ir/build';
import { mayBeNull } from '#ir/inspect';
import type { Expression } from '#ir/target-tree';
import { fn, list, op, type Mapping, type ScalarMappings } from '#target';
import { withoutNulls } from './collections.js';

/** Trino's `greatest` and `least` give NULL for a NULL argument, so another stands in for it. */
function skippingNulls(spelling: string, ofArray: string): Mapping<'greatest'> {
  return (args, site) => {
    if (args.length <= 3 || !args.every(mayBeNull)) return fn(spelling, ...withNullsFilled(args));
    return fn(ofArray, withoutNulls(list('ARRAY[', args, ']'), site));
  };
}

function isCollection({ type }: Expression): boolean {
  return type.kind === 'struct' || type.kind === 'array';
}

/** Inside arrays and rows, the source takes NULL as equal to NULL. */
function equality(operator: '=' | '<>'): Mapping<'equal'> {
  return ([left, right], { node }) => {
    if (!isCollection(left)) return op(operator, left, right);
    const same = test('notDistinct', left, right);
    const nullable = [left, right].filter((_, index) => mayBeNull(node.args[index] ?? left));
    return unlessNull(nullable, operator === '=' ? same : test('not', same));
  };
}

export const LOGIC: ScalarMappings = {
  ...STANDARD_LOGIC,
  equal: equality('='),
  notEqual: equality('<>'),
  in: ([value, ...candidates], { node }) => {
    if (!isCollection(value)) return op('IN', value, list('(', candidates, ')'));
    const [sought = value, ...sources] = node.args;
    return test('or', ...sources.map((candidate) => test('equal', sought, candidate)));
  },
  isTrue: ([value]) => test('notDistinct', value, boolean(true)),
  isFalse: ([value]) => test('notDistinct', value, boolean(false)),
  greatest: skippingNulls('greatest', 'array_max'),
  least: skippingNulls('least', 'array_min'),
};
