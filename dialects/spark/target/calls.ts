// Spark converts most arguments by itself, so its calls leave the source's implicit casts out.
import type { ScalarName } from '#ir/catalogue/index';
import type { Call, Expression, SqlType } from '#ir/target-tree';
import { fn, INHERITED, typed, type Mapping } from '#target';

/** The operand of a cast that the author did not write. */
export function uncast(value: Expression): Expression {
  return value.kind === 'cast' && value.implicit && !value.lenient ? value.operand : value;
}

/** A call of a function that converts its own arguments. */
export function builtIn(spelling: string, ...args: Expression[]): Expression {
  return fn(spelling, ...args.map(uncast));
}

export function converting(spelling: string, type: SqlType = INHERITED): Mapping {
  return (args) => typed(type, builtIn(spelling, ...args));
}

/** The arguments of an expression that is not spelt yet, if it is a call of that function. */
export function argumentsOf(
  source: Expression | undefined,
  name: ScalarName,
  field?: Call['field'],
): readonly Expression[] {
  const matches = source?.kind === 'call' && source.name === name && source.field === field;
  return matches ? source.args : [];
}
