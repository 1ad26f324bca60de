import { flooringCast, tryCast } from '#dialects/common/casts';
import { copy } from '#ir/build';
import type { Cast, Expression } from '#ir/target-tree';
import type { SqlType } from '#ir/types';
import type { Site } from '#target/index';
import { castTo } from '#target/native';
import { parsedAs } from './time.js';

export function cast(value: Expression, site: Site<Cast>): Expression {
  const { type, operand, lenient, implicit } = site.node;
  if (type.kind === 'date' && operand.kind === 'call' && operand.name === 'parseTime') {
    return parsedAs('date', operand.args, operand);
  }
  const convert = (to: SqlType): Expression =>
    lenient ? tryCast(to, value, site) : copy(castTo(to, value), { implicit });
  return flooringCast(value, convert, site);
}
