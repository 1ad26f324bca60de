// An instant as text in a zone, by a pattern whose letters may print the offset or the zone's name.
import { NO_SPAN } from '#text';
import { call, copy, integer, text } from './build.js';
import { byParts } from './by-parts.js';
import { shownAt } from './calendar.js';
import type { Expression } from './expression.js';
import { ISO_TIME } from './json/write.js';
import { holdsInstants, withLeaves } from './nested.js';
import { makeIn } from './nodes.js';
import type { Lowered, Phase } from './phase.js';
import { exactValue } from './properties.js';
import type { PatternPart, TimePattern } from './time.js';
import { clockChanges, offsetAt, startOfYear, zoneName, type Zone } from './time-zone.js';
import { BIGINT, isInstant, STRING, zonelessType, type SqlType } from './types.js';
import { zoneSpelling } from './zone-letters.js';
import { onClock } from './zone-moves.js';

/** Between these years, each region has had every offset that it ever has. */
const [FIRST_YEAR, LAST_YEAR] = [1840, 2040];

/** The value, with each instant in it replaced by a value of the type that `kind` gives. */
export function withEachInstant<P extends Phase = Lowered>(
  value: Expression<P>,
  kind: (instant: SqlType & { kind: 'timestamp' }) => SqlType,
  change: (instant: Expression<P>) => Expression<P>,
): Expression<P> {
  if (isInstant(value.type)) return change(value);
  if (!holdsInstants(value.type)) return value;
  const type = withLeaves(value.type, (it) => (isInstant(it) ? kind(it) : it));
  return byParts(value, type, (part) => withEachInstant(part, kind, change));
}

export function onClocks<P extends Phase = Lowered>(
  value: Expression<P>,
  zone: Zone,
): Expression<P> {
  return withEachInstant(value, zonelessType, (it) => onClock(it, zone));
}

/** The value, with each instant in it as JSON and CSV have it: `2024-01-31T12:00:00.000+01:00`. */
export function withIsoInstants<P extends Phase = Lowered>(
  value: Expression<P>,
  zone: Zone,
): Expression<P> {
  const pattern: TimePattern = [...ISO_TIME, { kind: 'zone', letters: 'XXX' }];
  return withEachInstant(
    value,
    () => STRING,
    (it) => writtenIn(zone, it, pattern),
  );
}

/** What the zone's clocks show at the time, by a pattern whose zone letters have a spelling. */
export function writtenIn<P extends Phase = Lowered>(
  zone: Zone,
  time: Expression<P>,
  pattern: TimePattern,
): Expression<P> {
  const local = onClock(time, zone);
  const formatted = (parts: TimePattern): Expression<P> =>
    copy(call<Phase>('formatTime', [local], STRING), { pattern: parts }) as Expression<P>;
  const pieces: Expression<P>[] = [];
  let run: TimePattern = [];
  for (const part of pattern) {
    const written = part.kind === 'zone' ? zoneLettersAt(time, part.letters, zone) : undefined;
    if (typeof written === 'object') {
      pieces.push(...(run.length > 0 ? [formatted(run)] : []), written);
      run = [];
    } else run = joined(run, written === undefined ? part : { kind: 'text', text: written });
  }
  if (run.length > 0) pieces.push(formatted(run));
  // Some piece must make the whole NULL where the time is.
  if (pieces.every(({ kind }) => kind === 'case')) {
    const year = formatted([{ kind: 'number', field: 'year', digits: 4 }]);
    pieces.push(call('left', [year, integer(0)], STRING));
  }
  return (pieces.length === 1 && pieces[0]) || call('concat', pieces, STRING);
}

/** A target may quote each text, and would read the two quotes between neighbours as one. */
function joined(parts: TimePattern, next: PatternPart): TimePattern {
  const last = parts.at(-1);
  if (last?.kind !== 'text' || next.kind !== 'text') return [...parts, next];
  return parts.with(-1, { kind: 'text', text: last.text + next.text });
}

/** What the letters print at an instant: a string, where that is known before the query runs. */
export function zoneLettersAt<P extends Phase = Lowered>(
  time: Expression<P>,
  letters: string,
  zone: Zone,
): Expression<P> | string {
  const spell = zoneSpelling(letters, zone);
  if (spell === undefined) throw new Error(`${letters} has no spelling in ${zoneName(zone)}.`);
  const known = exactValue(time);
  if (known !== undefined) return spell(Number((shownAt(known, zone) - known) / 1_000_000n));
  const first = spell(offsetAt(zone, startOfYear(FIRST_YEAR)));
  const changes = clockChanges(zone, startOfYear(FIRST_YEAR), startOfYear(LAST_YEAR));
  const arms = [...new Set(changes.map(({ after }) => after))]
    .filter((offset) => spell(offset) !== first)
    .map((offset) => ({ when: integer(offset), then: text(spell(offset)) }));
  if (arms.length === 0) return first;
  const make = makeIn<P>();
  const seconds = [onClock(time, zone), time].map((it) =>
    make.call({ name: 'toEpoch', field: 'second', args: [it], type: BIGINT, span: NO_SPAN }),
  );
  const operand = call<P>('subtract', seconds, BIGINT);
  return make.case({ operand, arms, otherwise: text(first), type: STRING, span: NO_SPAN });
}
