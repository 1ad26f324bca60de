import { call, caseWhen, nullLiteral } from '#ir/build';
import type { ScalarName } from '#ir/catalogue/index';
import type { Expression } from '#ir/source-tree';
import { sameType } from '#ir/types';
import type { CallSite } from '../call-site.js';
import { comparable, unify } from '../coercion.js';
import { caseOf } from '../conditionals.js';
import type { TypingContext } from '../context.js';
import { MANY, scalar } from '../definition.js';
import type { Arity, FunctionDefinition, FunctionGroup } from '../definition.js';
import { soleOr } from '../nodes.js';
import { compare } from '../predicates.js';

/** A function that gives one of its arguments. */
export function oneOf(
  name: ScalarName,
  arity: Arity,
  read = (site: CallSite): readonly Expression[] => site.values(),
): FunctionDefinition {
  return scalar(arity, (site) => {
    const { values, type } = unify(read(site), site.context);
    return soleOr(name, values, type);
  });
}

/** Has the type of `value`, whatever type the two are compared in. */
export function nullIf(value: Expression, other: Expression, context: TypingContext): Expression {
  const [left, right] = comparable([value, other], context, 'equality');
  if (sameType(left.type, value.type)) return call('nullIf', [left, right], value.type);
  return caseWhen(compare('equal', left, right, context), nullLiteral(value.type), value);
}

/** The argument at `then` where the condition holds, and otherwise the one at `otherwise`. */
export function either(
  site: CallSite,
  when: Expression,
  then: number,
  otherwise: number,
): Expression {
  const arms = [{ when, then: site.value(then) }];
  return caseOf({ arms, otherwise: site.value(otherwise) }, site.context);
}

export const LOGIC: FunctionGroup = {
  coalesce: oneOf('coalesce', [1, MANY]),
  ifnull: oneOf('coalesce', 2),
  nullif: scalar(2, (site) => nullIf(site.value(0), site.value(1), site.context)),
  if: scalar(3, (site) => either(site, site.boolean(0), 1, 2)),
};
