import { copy } from '../../../src/ir/nodes.js';
import type { Cast, Expression } from '../../../src/ir/target-tree.js';
import { TIMESTAMP } from '../../../src/ir/types.js';
import { castTo, form, typed } from '../../../src/target/native.js';
import type { Site } from '../../../src/target/target.js';
import { floorTimestamp } from '../../common/casts.js';
import { parsedAs } from './time.js';

export function cast(value: Expression, site: Site<Cast>): Expression {
  const { type, operand, lenient, implicit } = site.node;
  const from = operand.type;
  if (type.kind === 'date' && operand.kind === 'call' && operand.name === 'parseTime') {
    return parsedAs('date', operand.args, operand);
  }
  const converted = (to: Cast['type']): Expression => {
    if (!lenient) return copy(castTo(to, value), { implicit });
    const name = site.target.typeName(to, 'cast') ?? site.refuse('this type');
    return typed(to, form`TRY_CAST(${value} AS ${name})`);
  };
  if (type.kind !== 'timestamp') return converted(type);
  if (from.kind === 'date' || from.kind === 'null') return converted(type);
  const time = from.kind === 'timestamp' ? value : converted(TIMESTAMP);
  const isExact = from.kind === 'timestamp' && from.precision <= type.precision;
  return typed(type, isExact ? time : floorTimestamp(time, type.precision, site));
}
