// Text as an instant. It is in the session's zone, unless it ends with a zone of its own.
import { caseWhen, copy, test, text } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Call, Cast, Expression } from '#ir/source-tree';
import { outlinesOf } from '#ir/text-outlines';
import { isInstant, zonelessType, type TimestampType } from '#ir/types';
import { offClock, takenAsUtc } from '#ir/zone-moves';
import type { TypingContext } from '../scalar/context.js';
import { isCallOf } from '../scalar/nodes.js';
import { isZone } from '../scalar/time-text.js';
import type { ZoneContext } from './context.js';

/** In the text of a time, only a zone puts a letter or a sign after a colon. */
const ENDS_WITH_ZONE = ':.*[A-Z+-]';
/** An outline that ends with a time of day, or is a date, or has no unknown part. */
const LOCAL_OUTLINE = /[ T][\d#]+:[\d#:.]+$|^[^ T:]+-[^ T:]+-[\d#]+$|^[^?*]*$/;
/** `2024-1-1 0:0:0` */
const SHORTEST_WITH_SECONDS = 14n;

export function parseInZone(node: Call, { zone }: TypingContext): Expression {
  const { type, pattern = [] } = node;
  if (!isInstant(type)) return node;
  return offClock(copy(node, { type: zonelessType(type) }), pattern.some(isZone) ? 0 : zone);
}

export function textAsInstant(node: Cast, type: TimestampType, context: ZoneContext): Expression {
  const read = (zoneInText: Cast['zoneInText']): Cast =>
    copy(node, { type: zonelessType(type), zoneInText });
  const [zoned, local] = [takenAsUtc(read('always')), offClock(read('never'), context.zone)];
  const hasZone = hasOwnZone(node, context);
  if (hasZone !== undefined) return hasZone ? zoned : local;
  return copy(caseWhen(endsWithZone(node.operand), zoned, local), { span: node.span });
}

export function endsWithZone(written: Expression): Expression {
  return test('regexMatches', written, text(ENDS_WITH_ZONE));
}

/** Whether the text ends with a zone. Undefined where only the rows can tell. */
function hasOwnZone(node: Cast, { lineage, rules }: ZoneContext): boolean | undefined {
  const value = lineage.origin(node.operand);
  // A template stands for a literal, whose author can see what it holds.
  if (!rules.time.readsZoneInText || value.kind === 'placeholder' || isShort(value)) return false;
  const outlines = outlinesOf({ node, lineage });
  const zoned = outlines.filter((it) => new RegExp(ENDS_WITH_ZONE).test(it));
  if (zoned.length > 0) return zoned.length === outlines.length ? true : undefined;
  return outlines.every((it) => LOCAL_OUTLINE.test(it)) ? false : undefined;
}

function isShort(value: Expression): boolean {
  if (!isCallOf(value, 'left', 'substring')) return false;
  const length = exactValue(value.args[value.name === 'left' ? 1 : 2]);
  return length !== undefined && length <= SHORTEST_WITH_SECONDS;
}
