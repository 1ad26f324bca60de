// An instant as text by a pattern.
import { copy } from '#ir/build';
import type { Call, Expression } from '#ir/source-tree';
import type { TimePattern } from '#ir/time';
import { zoneName, type Zone } from '#ir/time-zone';
import { isInstant } from '#ir/types';
import { zoneSpelling } from '#ir/zone-letters';
import { writtenIn } from '#ir/zone-text';
import type { Span } from '#text';
import type { TypingContext } from '../scalar/context.js';
import { reject } from '../scalar/report.js';
import { isZone } from '../scalar/time-text.js';

export function formatInZone(node: Call, context: TypingContext): Expression {
  const { args, pattern = [], span } = node;
  const [time] = args;
  if (time === undefined || !(isInstant(time.type) || pattern.some(isZone))) return node;
  return formattedIn(isInstant(time.type) ? context.zone : 0, time, pattern, span, context);
}

export function formattedIn(
  zone: Zone,
  time: Expression,
  pattern: TimePattern,
  span: Span,
  context: TypingContext,
): Expression {
  const unknown = pattern.filter(isZone).find(({ letters }) => !zoneSpelling(letters, zone));
  if (unknown === undefined) return copy(writtenIn(zone, time, pattern), { span });
  const message = `Cannot translate ${unknown.letters} in ${zoneName(zone)}, as transom does not know what its times are called.`;
  const help = "Print the offset with XXX, or the zone's region with VV.";
  return reject(context, 'unsupported-pattern', span, message, help);
}
