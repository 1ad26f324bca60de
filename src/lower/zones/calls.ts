// The functions that read a calendar or a clock.
import { call, cast, copy } from '#ir/build';
import type { Call, Expression } from '#ir/source-tree';
import { DATE, INSTANT, instantType, isInstant, zonelessType } from '#ir/types';
import type { TypingContext } from '../scalar/context.js';
import { shiftInZone } from './arithmetic.js';
import { offClock, onClock } from './moves.js';

export function callInZone(node: Call, context: TypingContext): Expression {
  const { zone } = context;
  const { type, span } = node;
  const withLocalArguments = (): Call =>
    copy(node, { args: node.args.map((it) => onClock(it, zone)) });
  switch (node.name) {
    case 'datePart':
    case 'formatTime':
    case 'monthsBetween':
    case 'unitsBetween':
    case 'timeBetween':
      return withLocalArguments();
    case 'truncateTime':
    case 'parseTime':
      if (!isInstant(type)) return node;
      return offClock(copy(withLocalArguments(), { type: zonelessType(type) }), zone);
    case 'addInterval':
    case 'subtractInterval':
    case 'addUnits':
      return shiftInZone(node, context);
    case 'currentDate':
      return copy(cast(onClock(call('currentTimestamp', [], INSTANT, span), zone), DATE), { span });
    case 'currentTimestamp':
      if (type.kind !== 'timestamp' || type.isInstant) return node;
      return onClock(copy(node, { type: instantType(type) }), zone);
    default:
      return node;
  }
}
