import { call, caseWhen, cast, copy, integer, nullLiteral, test, text } from '#ir/build';
import { textValue } from '#ir/inspect';
import { isOffsetLetters, syntaxOfPart } from '#ir/read-time';
import type { Expression } from '#ir/source-tree';
import {
  isCalendarUnit,
  isClockField,
  type TimeField,
  type TimePattern,
  type TimeUnit,
} from '#ir/time';
import {
  BIGINT,
  DATE,
  INSTANT,
  isInstant,
  isMonthInterval,
  isTemporal,
  STRING,
  TIMESTAMP,
  zonelessType,
  type SqlType,
} from '#ir/types';
import type { CallSite } from '../call-site.js';
import { convert, widen, WRITTEN_OUT } from '../conversion.js';
import { isIsoPattern, patternVariants, readPattern, standardPattern } from '../date-patterns.js';
import { direct, scalar, type FunctionDefinition, type FunctionGroup } from '../definition.js';
import { timeUnit, unitsIn } from '../intervals.js';
import { fieldCall, formatTime, isUnknown } from '../nodes.js';
import { assume } from '../report.js';
import { isZone, parsed, timeOfDay, type Parsing } from '../time-text.js';

/** The units within each one's next larger, where an interval is read field by field. */
const FIELD_RANGES: Partial<Record<TimeField, number>> = {
  month: 12,
  hour: 24,
  minute: 60,
  second: 60,
};

const FIELD_FUNCTIONS: Readonly<Record<string, TimeField>> = {
  year: 'year',
  quarter: 'quarter',
  month: 'month',
  dayofyear: 'dayOfYear',
  dayofmonth: 'day',
  dayofweek: 'dayOfWeek',
  hour: 'hour',
  minute: 'minute',
  second: 'second',
};

/** The word for a unit or a field, written as a keyword, a bare name or a string. */
export function unitWord(site: CallSite, index: number): string {
  const node = site.node.args[index];
  const isBare = node?.kind === 'column' && node.parts.length === 1 && site.count === 3;
  return (
    isBare ? node.parts[0].text : (site.keyword(index) ?? site.constantText(index))
  ).toUpperCase();
}

export function unknownUnit(site: CallSite, index: number, known: string): never {
  const message = `${site.name} cannot take ${unitWord(site, index)} as its unit.`;
  return site.fail('unknown-time-unit', message, `Use one of ${known}.`, index);
}

export function unitArgument(site: CallSite, index: number): TimeUnit {
  const word = unitWord(site, index).replace(/^SQL_TSI_/, '');
  const unit = word === 'DAYOFYEAR' ? 'day' : timeUnit(word);
  return unit ?? unknownUnit(site, index, 'YEAR, QUARTER, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND');
}

export function intervalPart(site: CallSite, interval: Expression, field: TimeField): Expression {
  const unit = timeUnit(field);
  if (unit === undefined || isCalendarUnit(unit) !== isMonthInterval(interval.type)) {
    site.fail('unknown-time-unit', 'This interval has no such field.', 'Read one that it has.');
  }
  const [count, range] = [unitsIn(interval, unit), FIELD_RANGES[unit]];
  return range === undefined ? count : call('remainder', [count, integer(range)], count.type);
}

/** A field of the date, timestamp or interval at `index`. */
export function partOf(site: CallSite, index: number, field: TimeField, type: SqlType): Expression {
  const value = timeOfDay(site.value(index)) ?? site.value(index);
  if (value.type.kind === 'interval') return intervalPart(site, value, field);
  let time = site.time(index);
  if (time.type.kind === 'date' && isClockField(field)) time = site.timestamp(index);
  if (!isTemporal(value.type) && time !== value && !isClockField(field)) time = site.date(index);
  return fieldCall('datePart', field, [time], type);
}

/** The functions that read one field of a time, with those that only some source has. */
export function timeFields(own: Readonly<Record<string, TimeField>>, type: SqlType): FunctionGroup {
  const fields = Object.entries({ ...FIELD_FUNCTIONS, ...own });
  return Object.fromEntries(
    fields.map(([name, field]) => [name, scalar(1, (site) => partOf(site, 0, field, type))]),
  );
}

/** Reads the first argument as a date or a timestamp, by the pattern in the second if there is one. */
export function readTime(site: CallSite, type: SqlType, lenient: boolean): Expression {
  const { context } = site;
  const value = site.value(0);
  const manner = { implicit: false, lenient };
  if (isTemporal(value.type)) return convert(value, type, manner, context);
  if (!site.has(1)) return convert(site.text(0), type, manner, context);
  if (site.value(1).type.kind === 'null') return cast(nullLiteral(), type);
  // A cast reads more forms than the pattern does, which matters only if the others give NULL.
  const written = textValue(site.value(1)) ?? '';
  const hasClock = written.includes('H');
  const castSuffices = !lenient && isIsoPattern(written) && hasClock === (type.kind !== 'date');
  if (castSuffices) return castOfIsoText(site, type, parsingPatterns(site)[0]);
  const patterns = parsingPatterns(site);
  const dropsZone = type.kind === 'timestamp' && type.ignoresZone && patterns.flat().some(isZone);
  if (isUnknown(value) && context.rules.convertsText) {
    assume(value, 'not already a date or a timestamp', context);
  }
  // The day of a time with an offset is the one that the session's clocks show.
  const readsInstant =
    type.kind === 'date'
      ? isInstant(context.rules.time.timestamp) && patterns.flat().some(isZone)
      : isInstant(type);
  const parsing = { type: readsInstant ? INSTANT : TIMESTAMP, lenient, zone: context.zone };
  const result = dropsZone
    ? parsedWithoutOffset(site, patterns, parsing)
    : parsed(site.stringified(0), patterns, parsing);
  const isExact = type.kind === 'timestamp' && !/S{4}/.test(written) && result.kind === 'call';
  return isExact ? copy(result, { type }) : convert(result, type, manner, context);
}

/** The cast keeps the pattern, so that no target guards against other forms. */
export function castOfIsoText(
  site: CallSite,
  type: SqlType,
  pattern: TimePattern = [],
): Expression {
  const { context } = site;
  // A quoted Z is only a letter to the pattern, and would be UTC to the cast of an instant.
  if (isInstant(type) && context.zone !== 0 && pattern.at(-1)?.kind === 'text') {
    return convert(castOfIsoText(site, zonelessType(type), pattern), type, WRITTEN_OUT, context);
  }
  const value = site.text(0);
  const time = convert(value, type, WRITTEN_OUT, context);
  if (time.kind !== 'cast' || time.operand !== value || type.kind !== 'timestamp') return time;
  return copy(time, { pattern });
}

/** For a type that passes over the offset at the end of the text. */
function parsedWithoutOffset(
  site: CallSite,
  patterns: TimePattern[],
  parsing: Parsing,
): Expression {
  const [pattern = [], ...others] = patterns;
  const [local, last] = [pattern.slice(0, -1), pattern.at(-1)];
  if (others.length > 0 || !isZone(last) || !isOffsetLetters(last.letters) || local.some(isZone)) {
    const message = `Cannot translate this zone in a pattern of ${site.name}.`;
    site.fail('unsupported-pattern', message, 'Cut the zone off the text first.', 1);
  }
  const [value, offset] = [site.stringified(0), text(`(?:${syntaxOfPart(last)})$`)];
  const time = parsed(call('regexReplace', [value, offset, text('')], STRING), [local], parsing);
  return parsing.lenient ? caseWhen(test('regexMatches', value, offset), time) : time;
}

function parsingPatterns(site: CallSite): TimePattern[] {
  const variants = patternVariants(site.constantText(1));
  if (variants === undefined) {
    const help = 'Try one pattern after another, with coalesce.';
    site.fail('unsupported-pattern', 'This pattern has too many optional sections.', help, 1);
  }
  return variants.map((variant) => readPattern(variant, 'parse', site.spanOf(1), site.context));
}

/** Gives NULL for a NULL where the definition would ask for a constant, such as a pattern. */
export function nullForNull(
  index: number,
  type: SqlType,
  definition: FunctionDefinition,
): FunctionDefinition {
  return scalar(definition.arity, (site) => {
    const isNull =
      site.has(index) &&
      site.keyword(index) === undefined &&
      site.value(index).type.kind === 'null';
    if (!isNull) return definition.lower(site);
    // The other arguments may hold mistakes to report.
    site.values();
    return cast(nullLiteral(), type);
  });
}

/** `from_unixtime(seconds [, pattern])`. */
function fromUnixTime(site: CallSite): Expression {
  let seconds = site.value(0);
  if (!isUnknown(seconds) && seconds.type.kind !== 'integer') {
    seconds = widen(seconds.type.kind === 'string' ? seconds : site.number(0), BIGINT);
  }
  const pattern = site.has(1) ? site.pattern(1, 'format') : standardPattern();
  return formatTime(fieldCall('fromEpoch', 'second', [seconds], INSTANT), pattern);
}

export const TIME: FunctionGroup = {
  current_date: direct('currentDate', [], DATE),
  date_format: nullForNull(
    1,
    STRING,
    scalar(2, (site) => formatTime(site.instant(0), site.pattern(1, 'format'))),
  ),
  from_unixtime: nullForNull(1, STRING, scalar([1, 2], fromUnixTime)),
};
