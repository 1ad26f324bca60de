import { reference } from '../../ir/build.js';
import { newColumn, type Column } from '../../ir/column.js';
import type { Expression, Lambda } from '../../ir/expression.js';
import { make } from '../../ir/nodes.js';
import { undeclaredColumns } from '../../ir/properties.js';
import { transformKinds } from '../../ir/traverse.js';
import { UNKNOWN, type SqlType } from '../../ir/types.js';
import { NO_SPAN } from '../../text/span.js';

export function elementType(array: Expression): SqlType {
  return array.type.kind === 'array' ? array.type.element : UNKNOWN;
}

/** A lambda's parameter. Where its type is unknown, `origin` tells warnings what to declare. */
export function parameter(name: string, type: SqlType, origin?: Expression): Column {
  const isUndeclared = type.kind === 'unknown' && origin !== undefined;
  return newColumn(name, type, true, isUndeclared ? undeclaredColumns(origin) : undefined);
}

export function lambda(parameters: readonly Column[], body: Expression, span = NO_SPAN): Lambda {
  return make.lambda({ parameters, body, type: body.type, span });
}

/** A lambda that the author did not write, of one element of the array. */
export function eachElement(
  array: Expression,
  body: (element: Expression) => Expression,
  name = 'each_item',
): Lambda {
  const element = parameter(name, elementType(array), array);
  return lambda([element], body(reference(element)));
}

/** The lambda's body, with values for its parameters. */
export function applied({ parameters, body }: Lambda, values: readonly Expression[]): Expression {
  return transformKinds(body, { column: (it) => values[parameters.indexOf(it.column)] ?? it });
}
