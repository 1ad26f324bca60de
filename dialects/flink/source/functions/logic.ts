import type { ScalarName } from '#ir/catalogue/index';
import { instantType, isInstant } from '#ir/types';
import { coerce, unify } from '#lower/scalar/coercion';
import { MANY, scalar } from '#lower/scalar/definition';
import type { Arity, FunctionDefinition, FunctionGroup } from '#lower/scalar/definition';
import { soleOr } from '#lower/scalar/nodes';

/** Gives one of its arguments. Unlike a CASE, it gives an instant if any of them is one. */
function oneOf(name: ScalarName, arity: Arity): FunctionDefinition {
  return scalar(arity, (site) => {
    const given = site.values();
    const hasInstant = given.some(({ type }) => isInstant(type));
    const alike = given.map((value) =>
      hasInstant && value.type.kind === 'timestamp'
        ? coerce(value, instantType(value.type), site.context)
        : value,
    );
    const { values, type } = unify(alike, site.context);
    return soleOr(name, values, type);
  });
}

export const FLINK_LOGIC: FunctionGroup = {
  coalesce: oneOf('coalesce', [1, MANY]),
  ifnull: oneOf('coalesce', 2),
  greatest: oneOf('strictGreatest', [1, MANY]),
  least: oneOf('strictLeast', [1, MANY]),
};
