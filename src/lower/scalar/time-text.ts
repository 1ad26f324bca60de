// What is known of a time in text before the query runs: its words, its zone, or all of it.
import { call, cast, copy, duration, literal, nullLiteral, text } from '#ir/build';
import { instantShowing, parseClock, parseTimestamp } from '#ir/calendar';
import { textValue } from '#ir/inspect';
import { timeReader, zoneOfName } from '#ir/read-time';
import type { Expression } from '#ir/source-tree';
import type { PatternPart, TimePattern } from '#ir/time';
import { readZone, zoneName, type Zone } from '#ir/time-zone';
import { DATE, INSTANT, INT, isInstant, STRING, zonelessType } from '#ir/types';
import type { SqlType, TimestampType } from '#ir/types';
import { onClock } from '#ir/zone-moves';
import type { Span } from '#text';
import type { TypingContext } from './context.js';
import { widen } from './conversion.js';
import { fieldCall, isCallOf, lenientIf, soleOr } from './nodes.js';
import { reject } from './report.js';

const DAYS_FROM_TODAY: ReadonlyMap<string, bigint> = new Map([
  ['yesterday', -1n],
  ['today', 0n],
  ['tomorrow', 1n],
]);

/** Reads a word such as `today`, or a time of day alone, which is today's. */
export function relativeTime(
  written: string,
  type: SqlType,
  span: Span,
  context: TypingContext,
): Expression | undefined {
  // A zone may follow a word, and changes nothing.
  const [first = '', zone = 'Z'] = written.split(/\s+/);
  const word = readZone(zone) === undefined ? '' : first.toLowerCase();
  const today = call('currentDate', [], DATE);
  if (word === 'epoch') return literal(0n, type);
  if (word === 'now') return type.kind === 'date' ? today : freshClock(span, context);
  const days = DAYS_FROM_TODAY.get(word);
  if (days === 0n) return widen(today, type);
  if (days !== undefined) {
    return widen(fieldCall('addUnits', 'day', [today, literal(days, INT)], DATE), type);
  }
  if (!isInstant(type) || !/^T|:/.test(written)) return undefined;
  const clock = parseClock(written.replace(/^T/, ''), context.zone);
  if (clock === undefined) return undefined;
  const onDay = (day: Expression, kind: SqlType): Expression =>
    call('addInterval', [widen(day, kind), duration(BigInt(clock.microseconds))], kind);
  if (clock.zone === context.zone) return widen(onDay(today, zonelessType(type)), type);
  const todayThere = cast(onClock(call('currentTimestamp', [], INSTANT), clock.zone), DATE);
  return readIn(zoneName(clock.zone), (kind) => onDay(todayThere, kind), type, context.zone);
}

function freshClock(span: Span, context: TypingContext): Expression {
  const message = `Cannot translate 'now' as a timestamp: ${context.rules.engine} reads its clock afresh for each one, so that no two are equal.`;
  const help = 'Use current_timestamp(), which is the same throughout a statement.';
  return reject(context, 'unsupported-literal', span, message, help);
}

/** Outside these years, engines write dates each in its own way, or reject them. */
export function warnOfRareYear(year: number, span: Span, { diagnostics }: TypingContext): void {
  if (year >= 1 && year <= 9999) return;
  const message = `Assumed that the target counts and writes the year ${year} as the source does.`;
  diagnostics.warning('assumed-year', span, message, 'Keep to the years from 1 to 9999.');
}

/** The time since midnight of a TIME literal, which is all that transom knows of that type. */
export function timeOfDay(value: Expression): Expression | undefined {
  const isTime = value.kind === 'cast' && value.type.kind === 'other' && value.type.name === 'TIME';
  const written = isTime ? textValue(value.operand) : undefined;
  const clock = written?.includes(':') ? parseClock(written.trim()) : undefined;
  return clock && copy(duration(BigInt(clock.microseconds)), { span: value.span });
}

/** Whether this is a constant such as '2024-01-31 10:00:00+02:00'. */
export function isTimeInOtherZone(value: Expression): boolean {
  const written = textValue(value);
  return (
    written?.includes(':') === true && parseTimestamp(written) !== parseTimestamp(written, true)
  );
}

export interface ZonedText {
  readonly local: Expression;
  /** The space before the zone, if there is one. */
  readonly gap: string;
  readonly zone: string;
  /** Whether the local part is sure to end with its seconds, after which a cast wants a zone. */
  readonly hasSeconds: boolean;
}

const CLOCK_AND_ZONE = /^(.*:\d\d?(?:\.\d*)?)?( ?)([A-Z+-].*)$/;

/** Takes apart text to which the query itself appends a zone, as in `s || ' Europe/Paris'`. */
export function splitZone(value: Expression): ZonedText | undefined {
  if (!isCallOf(value, 'concat')) return undefined;
  const [, clock, gap = '', zone] = CLOCK_AND_ZONE.exec(textValue(value.args.at(-1)) ?? '') ?? [];
  if (zone === undefined || readZone(zone) === undefined) return undefined;
  const pieces = [...value.args.slice(0, -1), ...(clock === undefined ? [] : [text(clock)])];
  const colons = pieces.flatMap((piece) => textValue(piece)?.match(/:/g) ?? []);
  const hasClock = colons.length === 2 && (clock !== undefined || gap === ' ');
  const hasSeconds = hasClock || endsWithSeconds(pieces.at(-1));
  // Otherwise `-05` may be a day, and an earlier piece may be the start of the zone.
  const isSure =
    hasSeconds ||
    gap === ' ' ||
    (clock === undefined && pieces.length === 1 && !/^-\d+$/.test(zone));
  return isSure ? { local: soleOr('concat', pieces, STRING), gap, zone, hasSeconds } : undefined;
}

function endsWithSeconds(piece: Expression | undefined): boolean {
  if (piece?.kind === 'cast') return piece.operand.type.kind === 'timestamp';
  const last = piece && isCallOf(piece, 'formatTime') ? piece.pattern?.at(-1) : undefined;
  if (last?.kind === 'number') return last.field === 'second';
  return last?.kind === 'fraction' || /:\d\d?:\d\d?$/.test(textValue(piece) ?? '');
}

/** A time in UTC, from what the zone's clocks show. `read` gives that as the type that it is passed. */
export function readIn(
  zone: string,
  read: (type: TimestampType) => Expression,
  type: TimestampType,
  session: Zone,
): Expression {
  if (readZone(zone) === 0 && (session === 0 || !isInstant(type))) return read(type);
  return call('toUtc', [read(zonelessType(type)), text(zone)], type);
}

export function isZone(part: PatternPart | undefined): part is PatternPart & { kind: 'zone' } {
  return part?.kind === 'zone';
}

export interface Parsing {
  readonly type: TimestampType;
  readonly lenient: boolean;
  /** The session's, in which an instant is read where the pattern has no zone. */
  readonly zone: Zone;
}

/** The timestamp by the first of the patterns that the text fits. */
export function parsed(
  value: Expression,
  patterns: readonly TimePattern[],
  parsing: Parsing,
): Expression {
  const known = constantTime(value, patterns, parsing);
  if (known !== undefined) return known;
  const attempts = patterns.map((pattern, index) =>
    parsedBy(value, pattern, index < patterns.length - 1 ? { ...parsing, lenient: true } : parsing),
  );
  return soleOr('coalesce', attempts, parsing.type);
}

/** A literal and its pattern are a timestamp literal, only in another notation. */
function constantTime(
  value: Expression,
  patterns: readonly TimePattern[],
  { type, lenient, zone }: Parsing,
): Expression | undefined {
  const written = textValue(value);
  if (written === undefined) return undefined;
  for (const pattern of patterns) {
    const time = timeReader(pattern)(written);
    if (time === undefined) continue;
    const isLocal = isInstant(type) && !pattern.some(isZone);
    return literal(isLocal ? instantShowing(time, zone) : time, type, value.span);
  }
  // The source knows more names of times than transom does.
  const mayNameZone = patterns.flat().some(isZone) && /[A-Za-z]{3}/.test(written);
  return lenient && !mayNameZone ? cast(nullLiteral(), type) : undefined;
}

function parsedBy(value: Expression, pattern: TimePattern, parsing: Parsing): Expression {
  const { type, lenient } = parsing;
  const zoned = splitZone(value);
  const split = zoned && splitPattern(zoned, pattern);
  if (zoned && split) {
    const read = (kind: TimestampType): Expression =>
      parsedBy(zoned.local, split.local, { ...parsing, type: kind });
    return readIn(split.zone, read, type, parsing.zone);
  }
  return lenientIf(lenient, copy(call('parseTime', [value], type), { pattern }));
}

/** The pattern without its end, and the zone that this end reads in what the query appends. */
function splitPattern(
  { zone, gap }: ZonedText,
  pattern: TimePattern,
): { local: TimePattern; zone: string } | undefined {
  const [before, last] = [pattern.at(-2), pattern.at(-1)];
  const hasGap = before?.kind === 'text' && before.text === ' ';
  if (!isZone(last) || hasGap !== (gap === ' ')) return undefined;
  if (timeReader([last])(zone) === undefined) return undefined;
  // An abbreviation means another zone to a pattern than to a cast.
  const named = last.letters.startsWith('z') ? zoneOfName(zone) : undefined;
  return {
    local: pattern.slice(0, hasGap ? -2 : -1),
    zone: typeof named === 'string' ? named : zone,
  };
}
