// An instant as text by a pattern, whose letters may print the offset or the name of the zone.
import { call, copy, integer, make, text } from '#ir/build';
import type { Call, Expression } from '#ir/source-tree';
import type { PatternPart, TimePattern } from '#ir/time';
import { offsetAt, startOfYear, zoneName, type Zone } from '#ir/time-zone';
import { BIGINT, isInstant, STRING } from '#ir/types';
import { NO_SPAN, type Span } from '#text';
import type { TypingContext } from '../scalar/context.js';
import { fieldCall, formatTime, soleOr } from '../scalar/nodes.js';
import { reject } from '../scalar/report.js';
import { changesSince } from './clocks.js';
import { onClock } from './moves.js';
import { zoneSpelling } from './zone-letters.js';

/** No region had left its own mean time before this year. */
const FIRST_YEAR = 1840;

export function formatInZone(node: Call, context: TypingContext): Expression {
  const { args, pattern = [], span } = node;
  const [time] = args;
  if (time === undefined) return node;
  if (isInstant(time.type)) return writtenIn(context.zone, time, pattern, span, context);
  return pattern.some(({ kind }) => kind === 'zone')
    ? writtenIn(0, time, pattern, span, context)
    : node;
}

/** What the zone's clocks show at the time, by the pattern. */
export function writtenIn(
  zone: Zone,
  time: Expression,
  pattern: TimePattern,
  span: Span,
  context: TypingContext,
): Expression {
  const local = onClock(time, zone);
  const pieces: Expression[] = [];
  let run: PatternPart[] = [];
  for (const part of pattern) {
    const spell = part.kind === 'zone' ? zoneSpelling(part.letters, zone) : undefined;
    if (part.kind === 'zone' && spell === undefined) {
      const message = `Cannot translate ${part.letters} in ${zoneName(zone)}, whose names for its times transom does not know.`;
      const help = "Print the offset with XXX, or the zone's region with VV.";
      return reject(context, 'unsupported-pattern', span, message, help);
    }
    const written = spell && byOffset(time, zone, spell);
    if (typeof written === 'object') {
      pieces.push(...(run.length > 0 ? [formatTime(local, run)] : []), written);
      run = [];
    } else run.push(written === undefined ? part : { kind: 'text', text: written });
  }
  // Some piece must make the whole NULL where the time is.
  const hasClock = pieces.some(({ kind }) => kind !== 'case');
  if (run.length > 0 || !hasClock) pieces.push(formatTime(local, run));
  return copy(soleOr('concat', pieces, STRING), { span });
}

/** The text for the offset that the zone has at an instant, which may be the same for them all. */
function byOffset(
  time: Expression,
  zone: Zone,
  spell: (offset: number) => string,
): Expression | string {
  const first = spell(offsetAt(zone, startOfYear(FIRST_YEAR)));
  const offsets = new Set(changesSince(zone, FIRST_YEAR).map(({ after }) => after));
  const arms = [...offsets]
    .filter((offset) => spell(offset) !== first)
    .map((offset) => ({ when: integer(offset), then: text(spell(offset)) }));
  if (arms.length === 0) return first;
  const seconds = [onClock(time, zone), time].map((it) =>
    fieldCall('toEpoch', 'second', [it], BIGINT),
  );
  const operand = call('subtract', seconds, BIGINT);
  return make.case({ operand, arms, otherwise: text(first), type: STRING, span: NO_SPAN });
}
