import { call, copy, integer, test, text } from '#ir/build';
import { exactValue, textValue } from '#ir/inspect';
import type { Expression } from '#ir/source-tree';
import { isCalendarUnit, isClockField, MONTHS, type TimeField } from '#ir/time';
import { readZone } from '#ir/time-zone';
import {
  BIGINT,
  DATE,
  INSTANT,
  instantType,
  INT,
  isInstant,
  LOCAL_TIMESTAMP,
  TIMESTAMP,
} from '#ir/types';
import { lastOffClock } from '#ir/zone-moves';
import type { CallSite } from '#lower/scalar/call-site';
import { castNode, convert, widen } from '#lower/scalar/conversion';
import { standardPattern } from '#lower/scalar/date-patterns';
import { byWord, scalar, type FunctionGroup } from '#lower/scalar/definition';
import { partOf, readTime, timeFields, unitArgument, unitWord } from '#lower/scalar/functions/time';
import { choose, fieldCall, formatTime, isCallOf, negated, plus } from '#lower/scalar/nodes';
import { MILLISECOND_INSTANT, MILLISECOND_TIMESTAMP } from '#lower/scalar/type-names';
import { addUnits, shown } from './time-parts.js';

const NAMED_FIELDS = byWord<TimeField>({
  'DOW DAYOFWEEK': 'dayOfWeek',
  ISODOW: 'isoDayOfWeek',
  'DOY DAYOFYEAR': 'dayOfYear',
  ISOYEAR: 'isoYear',
});

/** The spans of years, each with what to add to a year before dividing by its length. */
const ERAS: ReadonlyMap<string, readonly [number, number]> = new Map([
  ['DECADE', [10, 0]],
  ['CENTURY', [100, 99]],
  ['MILLENNIUM', [1000, 999]],
]);

/** Even the EPOCH of an instant counts what the clocks show. */
function extract(site: CallSite): Expression {
  const word = unitWord(site, 0);
  if (word === 'EPOCH') return fieldCall('toEpoch', 'second', [shown(site.timestamp(1))], BIGINT);
  const [years, offset = 0] = ERAS.get(word) ?? [];
  if (years !== undefined) {
    const year = plus(partOf(site, 1, 'year', BIGINT), offset);
    return call('quotient', [year, integer(years)], BIGINT);
  }
  return partOf(site, 1, NAMED_FIELDS.get(word) ?? unitArgument(site, 0), BIGINT);
}

function timestampAdd(site: CallSite): Expression {
  const unit = unitArgument(site, 0);
  const needsClock = isClockField(unit) && site.value(2).type.kind !== 'timestamp';
  return addUnits(needsClock ? site.timestamp(2) : site.time(2), unit, site.integer(1));
}

/** From 31 January to 29 February is a month in Flink, since adding a month leads there. */
function monthsApart(start: Expression, end: Expression): Expression {
  const months = fieldCall('unitsBetween', 'month', [start, end], INT);
  const [more, fewer] = [plus(months, 1), plus(months, -1)];
  return choose(
    INT,
    [
      [test('lessOrEqual', addUnits(start, 'month', more), end), more],
      [test('lessOrEqual', addUnits(end, 'month', negated(fewer)), start), fewer],
    ],
    months,
  );
}

/** Open-source Flink takes no instant beside a zoneless time here. Others convert it. */
function ofOneKind(start: Expression, end: Expression): [Expression, Expression] {
  if (isInstant(start.type) === isInstant(end.type)) return [start, end];
  const instant = (time: Expression): Expression =>
    time.type.kind === 'timestamp' ? widen(time, instantType(time.type)) : time;
  return [instant(start), instant(end)];
}

function timestampDiff(site: CallSite): Expression {
  const unit = unitArgument(site, 0);
  const [start, end] = ofOneKind(site.timestamp(1), site.timestamp(2));
  if (!isCalendarUnit(unit)) return fieldCall('unitsBetween', unit, [start, end], INT);
  const months = monthsApart(start, end);
  return unit === 'month' ? months : call('quotient', [months, integer(MONTHS[unit])], INT);
}

/**
 * Flink goes between timestamps and numbers by way of text, as in TO_TIMESTAMP(FROM_UNIXTIME(n)).
 * This finds the timestamp in such text, and how many digits of its fraction the text holds.
 */
function printedTime(site: CallSite): { time: Expression; digits: number } | undefined {
  const value = site.value(0);
  if (site.has(1) || !isCallOf(value, 'formatTime')) return undefined;
  const printed = JSON.stringify(value.pattern);
  const digits = [0, 3, 6].find((count) => JSON.stringify(standardPattern(count)) === printed);
  const [time] = value.args;
  return time === undefined || digits === undefined ? undefined : { time, digits };
}

/** An offset that the pattern reads changes nothing. */
function readLocalTime(site: CallSite): Expression {
  const local = { ...MILLISECOND_TIMESTAMP, ignoresZone: true } as const;
  return readTime(site, site.has(1) ? local : MILLISECOND_TIMESTAMP, true);
}

function toTimestamp(site: CallSite): Expression {
  const printed = printedTime(site);
  if (printed?.digits !== 0) return readLocalTime(site);
  const { time } = printed;
  const isWhole = isCallOf(time, 'fromEpoch') && time.field === 'second';
  if (isWhole) return shown(copy(time, { type: MILLISECOND_INSTANT }));
  const local = shown(time);
  return fieldCall('truncateTime', 'second', [local], local.type);
}

/** TO_DATE and UNIX_TIMESTAMP pass over what follows their pattern, such as a time of day. */
function leadingDate(site: CallSite, lenient: boolean): Expression | undefined {
  if (!site.has(1) || textValue(site.value(1)) !== 'yyyy-MM-dd') return undefined;
  return convert(site.text(0), DATE, { implicit: false, lenient }, site.context);
}

function leadingTimestamp(site: CallSite): Expression {
  const date = leadingDate(site, false);
  if (date !== undefined) return widen(date, TIMESTAMP);
  return readTime(site, site.has(1) ? TIMESTAMP : LOCAL_TIMESTAMP, false);
}

/** Unlike a cast, UNIX_TIMESTAMP takes a repeated time for its last round. */
function instantInText(site: CallSite): Expression {
  const time = shown(printedTime(site)?.time ?? leadingTimestamp(site));
  if (time.type.kind !== 'timestamp' || readsZone(site)) return time;
  if (exactValue(time) !== undefined) return lastOffClock(time, site.context.zone);
  return widen(time, { ...instantType(time.type), takesLastRound: true });
}

/** What such a pattern reads is in UTC already. */
function readsZone(site: CallSite): boolean {
  const pattern = site.has(1) ? (textValue(site.value(1)) ?? '') : '';
  return /[XxZzOV]/.test(pattern.replaceAll(/'[^']*'/g, ''));
}

function unixTimestamp(site: CallSite): Expression {
  const time = site.has(0) ? instantInText(site) : call('currentTimestamp', [], INSTANT);
  return fieldCall('toEpoch', 'second', [time], BIGINT);
}

function toLocalTimestamp(site: CallSite): Expression {
  if (site.value(0).type.kind === 'string') {
    const local = readLocalTime(site);
    // Without a zone, the text is in UTC whatever the session's is.
    return call('toUtc', [local, site.has(2) ? site.text(2) : text('UTC')], MILLISECOND_INSTANT);
  }
  const digits = site.has(1) ? site.constantInteger(1) : 3;
  if (digits !== 0 && digits !== 3) {
    const help = 'Use 0 for seconds or 3 for milliseconds.';
    site.fail('invalid-argument', `${site.name} has no precision ${digits}.`, help, 1);
  }
  const given = site.number(0);
  const count = given.type.kind === 'decimal' ? widen(given, BIGINT) : given;
  const type = count.type.kind === 'float' ? INSTANT : MILLISECOND_INSTANT;
  const time = fieldCall('fromEpoch', digits === 0 ? 'second' : 'millisecond', [count], type);
  return widen(time, MILLISECOND_INSTANT);
}

/** Flink takes a zone that it does not know for UTC, and knows an offset only after GMT. */
function zoneArgument(site: CallSite, index: number): Expression {
  const zone = site.text(index);
  const name = textValue(zone);
  if (name === undefined || (readZone(name) !== undefined && !/^(?:UTC?)?[+-]/.test(name)))
    return zone;
  const message = `${site.name} does not know the zone ${name}, and takes it for UTC.`;
  const help = "Write it like 'Asia/Shanghai' or 'GMT+08:00'.";
  site.context.diagnostics.note('unknown-zone', site.spanOf(index), message, help);
  return text('UTC');
}

function convertZone(site: CallSite): Expression {
  const time = castNode(site.text(0), LOCAL_TIMESTAMP, { implicit: false, lenient: true });
  const utc = call('lastToUtc', [time, zoneArgument(site, 1)], TIMESTAMP);
  return formatTime(call('fromUtc', [utc, zoneArgument(site, 2)], TIMESTAMP), standardPattern());
}

function dateFormat(site: CallSite): Expression {
  const value = site.value(0);
  const isText = value.type.kind === 'string';
  const lenient = { implicit: true, lenient: true };
  const time = isText ? convert(value, TIMESTAMP, lenient, site.context) : site.timestamp(0);
  return formatTime(time, site.pattern(1, 'format'));
}

export const FLINK_TIME: FunctionGroup = {
  'now current_timestamp current_row_timestamp': scalar([0, 1], () =>
    call('currentTimestamp', [], MILLISECOND_INSTANT),
  ),
  localtimestamp: scalar([0, 1], () => call('currentTimestamp', [], MILLISECOND_TIMESTAMP)),
  ...timeFields({ week: 'week' }, BIGINT),
  extract: scalar(2, extract),
  timestampadd: scalar(3, timestampAdd),
  timestampdiff: scalar(3, timestampDiff),
  date_format: scalar(2, dateFormat),
  to_date: scalar([1, 2], (site) => leadingDate(site, true) ?? readTime(site, DATE, true)),
  to_timestamp: scalar([1, 2], toTimestamp),
  to_timestamp_ltz: scalar([1, 3], toLocalTimestamp),
  unix_timestamp: scalar([0, 2], unixTimestamp),
  convert_tz: scalar(3, convertZone),
};
