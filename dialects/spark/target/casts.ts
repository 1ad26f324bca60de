import { copy } from '../../../src/ir/nodes.js';
import type { Cast, Expression } from '../../../src/ir/target-tree.js';
import type { SqlType } from '../../../src/ir/types.js';
import { castTo } from '../../../src/target/native.js';
import type { Site } from '../../../src/target/target.js';
import { flooringCast, tryCast } from '../../common/casts.js';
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
