// The functions that read a calendar or a clock.
import { call, cast, copy } from '#ir/build';
import type { Call, Expression } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import { DATE, INSTANT, instantType, isInstant } from '#ir/types';
import { onClock } from '#ir/zone-moves';
import { shiftInZone } from './arithmetic.js';
import { steadyPhase } from './clocks.js';
import type { ZoneContext } from './context.js';
import { differenceInZone } from './differences.js';
import { readInZone, variantInZone, writeInZone } from './documents.js';
import { formatInZone } from './patterns.js';
import { sequenceInZone } from './sequences.js';
import { parseInZone } from './text.js';
import { truncationInZone } from './truncation.js';

export function callInZone(node: Call, context: ZoneContext): Expression {
  const { zone } = context;
  const { type, span } = node;
  const withLocalArguments = (): Call =>
    copy(node, { args: node.args.map((it) => onClock(it, zone)) });
  switch (node.name) {
    case 'datePart':
      return isAsInUtc(node, zone) ? node : withLocalArguments();
    case 'monthsBetween':
    case 'unitsBetween':
    case 'timeBetween':
      return differenceInZone(node, context);
    case 'sequence':
      return sequenceInZone(node, context);
    case 'formatTime':
      return formatInZone(node, context);
    case 'truncateTime':
      return truncationInZone(node, zone);
    case 'parseTime':
      return parseInZone(node, context);
    case 'addInterval':
    case 'subtractInterval':
    case 'addUnits':
      return shiftInZone(node, context);
    case 'toJson':
    case 'toCsv':
      return writeInZone(node, zone);
    case 'toVariant':
      return variantInZone(node, context);
    case 'fromJson':
    case 'fromCsv':
    case 'variantGet':
      return readInZone(node, zone);
    case 'currentDate':
      return copy(cast(onClock(call('currentTimestamp', [], INSTANT, span), zone), DATE), { span });
    case 'currentTimestamp':
      if (type.kind !== 'timestamp' || type.isInstant) return node;
      return onClock(copy(node, { type: instantType(type) }), zone);
    default:
      return node;
  }
}

/** Most zones show the same minute as UTC, and nearly all the same second. */
function isAsInUtc({ field, args }: Call, zone: Zone): boolean {
  if (!args.some(({ type }) => isInstant(type))) return true;
  if (field === 'minute') return steadyPhase(zone, 'hour') === 0;
  if (field === 'second') return steadyPhase(zone, 'minute') === 0;
  return field === 'millisecond' || field === 'microsecond';
}
