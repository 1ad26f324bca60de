// Spark's own SQL keeps TIMESTAMP and TIMESTAMP_NTZ apart, and runs in the source's zone.
import { tryCast } from '#common/casts';
import { javaPattern } from '#common/pattern-codes';
import { shifted } from '#common/time';
import { copy, duration, text } from '#ir/build';
import { instantShowing, shownAt, timestampText } from '#ir/calendar';
import { exactValue, textValue } from '#ir/inspect';
import type { Call, Expression, Literal, SqlType } from '#ir/target-tree';
import { isFixedUnit, MICROSECONDS } from '#ir/time';
import { zoneName, type Zone } from '#ir/time-zone';
import { BIGINT, INSTANT, isInstant, LOCAL_TIMESTAMP, STRING } from '#ir/types';
import { zoneValue } from '#ir/zone-moves';
import { castTo, fn, form, keyword, mappingNamed, op, typed, typeNamer } from '#target';
import type { AnyMapping, Mapping, OwnEngine, ScalarMappings, Site, Target } from '#target';
import { argumentsOf, builtIn, uncast } from './calls.js';
import { TYPE_NAMES } from './types.js';

type IsNtz = (type: SqlType) => boolean;

const UTC = text('UTC');

const isZoneless: IsNtz = (type) => type.kind === 'timestamp' && !type.isInstant;

/** In UTC it makes no difference which type a time has on its way, so only a declared one counts. */
const isDeclaredNtz: IsNtz = (type) => type.kind === 'timestamp' && type.ignoresZone === true;

function ntzLiteral(time: bigint): Expression {
  return typed(LOCAL_TIMESTAMP, form`TIMESTAMP_NTZ ${text(timestampText(time))}`);
}

/** The second round of a repeated hour needs its offset. */
function localLiteral(time: Literal, zone: Zone): Expression | undefined {
  const instant = exactValue(time);
  if (instant === undefined || !isInstant(time.type)) return undefined;
  const shown = shownAt(instant, zone);
  const offset = zoneName(Number((shown - instant) / MICROSECONDS.second));
  const suffix = instantShowing(shown, zone) === instant ? '' : offset.replace('UTC', 'Z');
  return form`TIMESTAMP ${text(timestampText(shown) + suffix)}`;
}

function isSessionZone(zone: Expression, site: Site<Call>): boolean {
  return zoneValue(zone) === (site.sourceZone ?? 0);
}

function clockInUtc(instant: Expression, site: Site<Call>): Expression {
  if (site.sourceZone === undefined) return castTo(LOCAL_TIMESTAMP, instant);
  return fn('timestampadd', keyword('MICROSECOND'), fn('unix_micros', instant), ntzLiteral(0n));
}

function instantOfUtc(clock: Expression, site: Site<Call>): Expression {
  if (site.sourceZone === undefined) return castTo(INSTANT, clock);
  return castTo(INSTANT, op('||', castTo(STRING, clock), text('Z')));
}

/** `from_utc_timestamp` and its reverse only take and give instants. */
function moves(usual: ScalarMappings, isNtz: IsNtz): ScalarMappings {
  const move =
    (name: 'fromUtc' | 'toUtc'): Mapping<'fromUtc'> =>
    ([time, zone], site) => {
      const { type, args } = site.node;
      const takesNtz = isNtz(time.type);
      if (!takesNtz && !isNtz(type)) return mappingNamed(usual, name)([time, zone], site);
      const [local, origin] = name === 'fromUtc' ? argumentsOf(args[0], 'toUtc') : [];
      if (isNtz(type) && local && origin && (isNtz(local.type) || site.sourceZone === undefined)) {
        return builtIn('convert_timezone', origin, zone, local);
      }
      const isCast = name === 'fromUtc' ? !takesNtz : !isNtz(type);
      if (isCast && isSessionZone(zone, site)) return castTo(type, time);
      const zones = name === 'fromUtc' ? [UTC, zone] : [zone, UTC];
      const moved = fn('convert_timezone', ...zones, takesNtz ? time : clockInUtc(time, site));
      return isNtz(type) ? moved : instantOfUtc(moved, site);
    };
  return { fromUtc: move('fromUtc'), toUtc: move('toUtc') };
}

/** Where the two kinds meet in these, Spark converts them by itself. */
const CONVERTING = [
  'equal',
  'notEqual',
  'less',
  'lessOrEqual',
  'greater',
  'greaterOrEqual',
  'notDistinct',
  'between',
  'coalesce',
  'greatest',
  'least',
] as const;

function functionsOf({ functions }: Target, isNtz: IsNtz): ScalarMappings {
  const usual = (name: keyof ScalarMappings): AnyMapping => mappingNamed(functions, name);
  const givingNtz =
    (name: keyof ScalarMappings): AnyMapping =>
    (args, site) => {
      const instant = usual(name)(args, site);
      return isNtz(site.node.type) ? castTo(site.node.type, typed(INSTANT, instant)) : instant;
    };
  const converting =
    (name: keyof ScalarMappings): AnyMapping =>
    (args, site) => {
      const bare = args.map((it) => (isNtz(uncast(it).type) ? uncast(it) : it));
      return usual(name)(bare.some(({ type }) => isInstant(type)) ? bare : args, site);
    };
  /** An undeclared time may be of either kind, which decides what an hour later is. */
  const keepingKind =
    (name: 'addInterval' | 'subtractInterval'): AnyMapping =>
    (args, site) => {
      const isInZone = site.sourceZone !== undefined;
      const bare = args.map((it) =>
        isInZone && uncast(it).type.kind === 'unknown' ? uncast(it) : it,
      );
      return usual(name)(bare, site);
    };
  return {
    ...functions,
    addInterval: keepingKind('addInterval'),
    subtractInterval: keepingKind('subtractInterval'),
    ...Object.fromEntries(CONVERTING.map((name) => [name, converting(name)])),
    ...moves(functions, isNtz),
    addInZone: ([time, interval, zone], site) =>
      isSessionZone(zone, site)
        ? shifted(time, '+', interval)
        : site.refuse(
            "days of another zone than the session's",
            'Set the zone that the view or function was made in.',
          ),
    quotient(args, site) {
      const [instant] = argumentsOf(site.node.args[0], 'toEpoch', 'microsecond');
      const [clock, zone] = argumentsOf(instant, 'toUtc');
      // unix_timestamp counts the seconds of a zoneless time as if it were in UTC.
      const isOfClock = clock && isNtz(clock.type) && textValue(zone) === 'UTC';
      const isSeconds = exactValue(args[1]) === MICROSECONDS.second;
      return isOfClock && isSeconds ? fn('unix_timestamp', clock) : usual('quotient')(args, site);
    },
    unitsBetween([start, end], site) {
      const { field = 'second', args } = site.node;
      // timestampdiff would take a zoneless time for an instant, and so move a skipped one.
      const isOnClocks = site.sourceZone !== undefined && args.some(({ type }) => isNtz(type));
      if (!isOnClocks || !isFixedUnit(field)) return usual('unitsBetween')([start, end], site);
      return typed(BIGINT, op('DIV', op('-', end, start), duration(MICROSECONDS[field])));
    },
    truncateTime: givingNtz('truncateTime'),
    toEpoch: ([time], site) =>
      usual('toEpoch')([isNtz(time.type) ? instantOfUtc(time, site) : time], site),
    fromEpoch(args, site) {
      const instant = usual('fromEpoch')(args, site);
      return isNtz(site.node.type) ? clockInUtc(typed(INSTANT, instant), site) : instant;
    },
    parseTime(args, site) {
      const { type, lenient, pattern } = site.node;
      if (!isNtz(type) || lenient) return givingNtz('parseTime')(args, site);
      return builtIn('to_timestamp_ntz', ...args, text(javaPattern(pattern)));
    },
    currentTimestamp: (_, { node }) =>
      fn(isNtz(node.type) ? 'localtimestamp' : 'current_timestamp'),
  };
}

export const ownEngine: OwnEngine = {
  sources: ['databricks', 'spark'],
  notices: [
    "Run this in ANSI mode, in a session that starts in the source's time zone, by default UTC.",
  ],
  changes(usual, isInZone) {
    const isNtz = isInZone ? isZoneless : isDeclaredNtz;
    return {
      typeName: typeNamer({
        ...TYPE_NAMES,
        timestamp: (type) => (isNtz(type) ? 'TIMESTAMP_NTZ' : 'TIMESTAMP'),
      }),
      timeLiteral: localLiteral,
      literal(node) {
        const time = isNtz(node.type) ? exactValue(node) : undefined;
        return time === undefined ? usual.literal(node) : ntzLiteral(time);
      },
      cast(value, site) {
        const { type, lenient, implicit } = site.node;
        if (type.kind !== 'timestamp') return usual.cast(value, site);
        const isSame = value.type.kind === 'timestamp' && isNtz(value.type) === isNtz(type);
        if (isSame) return typed(type, value);
        if (lenient) return tryCast(type, value, site);
        // Left to themselves, Spark's functions would convert to TIMESTAMP.
        const isOptional = !isNtz(type) || (!isInZone && isInstant(value.type));
        return copy(castTo(type, value), { implicit: implicit && isOptional });
      },
      functions: functionsOf(usual, isNtz),
    };
  },
};
