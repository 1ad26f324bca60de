import { call, nullLiteral } from '../../../ir/build.js';
import type { ScalarName } from '../../../ir/catalogue/index.js';
import type { Expression } from '../../../ir/expression.js';
import { sameType } from '../../../ir/types.js';
import { comparable, unify } from '../coercion.js';
import { caseOf } from '../conditionals.js';
import type { TypingContext } from '../context.js';
import {
  MANY,
  scalar,
  type Arity,
  type FunctionDefinition,
  type FunctionGroup,
} from '../definition.js';
import { choose } from '../nodes.js';
import { compare } from '../predicates.js';

/** A function that gives one of its arguments. */
export function oneOf(name: ScalarName, arity: Arity): FunctionDefinition {
  return scalar(arity, (site) => {
    const { values, type } = unify(site.values(), site.context);
    const [only] = values;
    return values.length === 1 && only !== undefined ? only : call(name, values, type);
  });
}

/** Has the type of `value`, whatever type the two are compared in. */
export function nullIf(value: Expression, other: Expression, context: TypingContext): Expression {
  const [left, right] = comparable([value, other], context);
  if (sameType(left.type, value.type)) return call('nullIf', [left, right], value.type);
  return choose(
    value.type,
    [[compare('equal', left, right, context), nullLiteral(value.type)]],
    value,
  );
}

export const LOGIC: FunctionGroup = {
  coalesce: oneOf('coalesce', [1, MANY]),
  ifnull: oneOf('coalesce', 2),
  nullif: scalar(2, (site) => nullIf(site.value(0), site.value(1), site.context)),
  if: scalar(3, (site) => {
    const arms = [{ when: site.boolean(0), then: site.value(1) }];
    return caseOf({ arms, otherwise: site.value(2) }, site.context);
  }),
};
