// Text as an instant. It is in the session's zone, unless it ends with a zone of its own.
import { caseWhen, copy, test, text } from '#ir/build';
import { exactValue } from '#ir/inspect';
import type { Call, Cast, Expression } from '#ir/source-tree';
import { outlinesOf } from '#ir/text-outlines';
import { isInstant, zonelessType, type TimestampType } from '#ir/types';
import type { TypingContext } from '../scalar/context.js';
import { isCallOf } from '../scalar/nodes.js';
import { isZone } from '../scalar/time-text.js';
import type { ZoneContext } from './context.js';
import { offClock, takenAsUtc } from './moves.js';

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
  const read = copy(node, { type: zonelessType(type) });
  const [zoned, local] = [takenAsUtc(read), offClock(read, context.zone)];
  const hasZone = endsWithZone(node, context);
  if (hasZone !== undefined) return hasZone ? zoned : local;
  const isZoned = test('regexMatches', node.operand, text(ENDS_WITH_ZONE));
  return copy(caseWhen(isZoned, zoned, local), { span: node.span });
}

/** Undefined where only the rows can tell. */
function endsWithZone(node: Cast, { lineage, rules }: ZoneContext): boolean | undefined {
  const value = lineage.origin(node.operand);
  // A template stands for a literal, whose author can see what it holds.
  if (!rules.convertsText || value.kind === 'placeholder' || isShort(value)) return false;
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
