import { mayBeNull } from '../../../src/ir/properties.js';
import type { Expression } from '../../../src/ir/target-tree.js';
import type { Mapping, ScalarMappings } from '../../../src/target/mappings.js';
import { fn } from '../../../src/target/native.js';
import { STANDARD_LOGIC } from '../../common/standard.js';
import { named } from '../../common/trees.js';

/** Flink's give NULL if any argument is, so each NULL is first replaced by another argument. */
function skippingNulls(spelling: string): Mapping<'greatest'> {
  return (args, { node }) => {
    const isNullable = node.args.map(mayBeNull);
    const certain = args.find((_, index) => !isNullable[index]);
    const filled = (arg: Expression, index: number): Expression => {
      const others = certain ? [certain] : args.filter((other) => other !== arg);
      return isNullable[index] ? fn('COALESCE', arg, ...others) : arg;
    };
    return fn(spelling, ...args.map(filled));
  };
}

export const LOGIC: ScalarMappings = {
  ...STANDARD_LOGIC,
  coalesce: named('COALESCE'),
  nullIf: named('NULLIF'),
  greatest: skippingNulls('GREATEST'),
  least: skippingNulls('LEAST'),
  strictGreatest: named('GREATEST'),
  strictLeast: named('LEAST'),
};
