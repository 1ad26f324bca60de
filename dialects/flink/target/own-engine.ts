// Flink's own SQL keeps TIMESTAMP_LTZ and TIMESTAMP apart, and runs in the source's zone.
import { tryCast } from '#common/casts';
import { MILLISECOND_TIME } from '#common/time';
import { times } from '#common/trees';
import { copy, integer, literal } from '#ir/build';
import { instantShowing, shownAt } from '#ir/calendar';
import { exactValue } from '#ir/inspect';
import type { Call, Expression, Literal } from '#ir/target-tree';
import { MICROSECONDS } from '#ir/time';
import type { Zone } from '#ir/time-zone';
import { isInstant, zonelessType } from '#ir/types';
import { zoneValue } from '#ir/zone-moves';
import { touchesInstant } from '#rewrite/zoned/calls';
import { castTo, fn, keyword, mappingNamed, typed } from '#target';
import type { AnyMapping, OwnEngine, ScalarMappings, Site, Target } from '#target';
import { zoned } from './zoned.js';

const KEEP_AS_WRITTEN =
  'Name the column in the query in place of --rowtime or --proctime, and it is kept as written.';

function ofMilliseconds(count: Expression): Expression {
  return fn('TO_TIMESTAMP_LTZ', count, integer(3));
}

/** Flink has no literal for an instant. */
function instantLiteral(time: Literal, zone: Zone): Expression | undefined {
  const { type } = time;
  const instant = exactValue(time);
  if (instant === undefined || !isInstant(type)) return undefined;
  const shown = shownAt(instant, zone);
  const isOnce = [-1n, 1n].every(
    (hours) => shownAt(instant + hours * MICROSECONDS.hour, zone) !== shown,
  );
  if (isOnce && instantShowing(shown, zone) === instant) {
    return castTo(type, literal(shown, zonelessType(type)));
  }
  return castTo(type, ofMilliseconds(integer(instant / MICROSECONDS.millisecond)));
}

/** What the session's clocks show. */
function onClock(time: Expression): Expression {
  return isInstant(time.type) ? castTo(zonelessType(time.type), time) : time;
}

/** A date is read from the start of its day, which FLOOR of an instant misses as clocks change. */
function asRead(time: Expression, { sourceZone }: Site<unknown>): Expression {
  return sourceZone === undefined ? time : onClock(time);
}

function functionsOf({ functions }: Target): ScalarMappings {
  const usual = (name: keyof ScalarMappings): AnyMapping => mappingNamed(functions, name);
  /** These count on a clock that is in UTC. */
  const inUtcAlone =
    (name: keyof ScalarMappings): AnyMapping =>
    (args, site) => {
      if (site.sourceZone !== undefined && touchesInstant(site.node)) {
        site.refuse("this in the session's time zone once it is rebuilt", KEEP_AS_WRITTEN);
      }
      return usual(name)(args, site);
    };
  const move =
    (name: keyof ScalarMappings): AnyMapping =>
    (args, site) => {
      const { type } = site.node;
      const [time, zone] = args;
      const isSession = zone && zoneValue(zone) === site.sourceZone;
      const isCast = time && isSession && isInstant(type) !== isInstant(time.type);
      return isCast ? castTo(type, time) : inUtcAlone(name)(args, site);
    };
  return {
    ...functions,
    fromUtc: move('fromUtc'),
    toUtc: move('toUtc'),
    lastToUtc: move('lastToUtc'),
    datePart: ([time], site) => usual('datePart')([asRead(time, site)], site),
    monthsBetween: inUtcAlone('monthsBetween'),
    toEpoch: inUtcAlone('toEpoch'),
    parseTime: inUtcAlone('parseTime'),
    unitsBetween: inUtcAlone('unitsBetween'),
    fromEpoch(args, site) {
      const { type, field, origin } = site.node;
      const [count] = args;
      // In UTC, a BIGINT that serves as a time has no type of its own to keep.
      const isWritten = origin !== 'transom' || site.sourceZone !== undefined;
      if (!isInstant(type) || !isWritten || field === 'microsecond')
        return inUtcAlone('fromEpoch')(args, site);
      if (field === 'second' && count.type.kind !== 'integer') {
        return ofMilliseconds(times(count, 1000n));
      }
      return fn('TO_TIMESTAMP_LTZ', count, integer(field === 'second' ? 0 : 3));
    },
    formatTime: ([time], site) => usual('formatTime')([unlessFromEpoch(time, site)], site),
    currentTimestamp: (_, { node }) =>
      keyword(isInstant(node.type) ? 'CURRENT_TIMESTAMP' : 'LOCALTIMESTAMP'),
    currentDate: () => keyword('CURRENT_DATE'),
  };
}

/** In UTC, the text of FROM_UNIXTIME needs no instant on the way. */
function unlessFromEpoch(time: Expression, { node, sourceZone }: Site<Call>): Expression {
  const [source] = node.args;
  const isOfSeconds =
    source?.kind === 'call' && source.name === 'fromEpoch' && source.field === 'second';
  return isOfSeconds && sourceZone === undefined ? copy(source, { type: MILLISECOND_TIME }) : time;
}

export const ownEngine: OwnEngine = {
  sources: ['flink'],
  changes: (usual) => ({
    typeName: (type, use) => usual.typeName(type, use, zoned.name),
    timeLiteral: instantLiteral,
    literal: (node) => instantLiteral(node, 0) ?? usual.literal(node),
    cast(value, site) {
      const { type, operand, lenient } = site.node;
      if (!isInstant(type) || operand.type.kind !== 'string') {
        return usual.cast(type.kind === 'date' ? asRead(value, site) : value, site);
      }
      return lenient ? tryCast(type, value, site) : castTo(type, value);
    },
    functions: functionsOf(usual),
    bucket: (time, size, offset) => {
      const clock = onClock(time);
      return typed(clock.type, usual.bucket(clock, size, offset));
    },
    nativeTimeWindow(select, window, context) {
      const isLocal = context.options.zone !== undefined && isInstant(window.time.type);
      if (isLocal && window.shape.kind === 'session') {
        const what = "these sessions in the session's time zone once they are rebuilt";
        context.refuse(window.span, what, KEEP_AS_WRITTEN);
      }
      return usual.nativeTimeWindow?.(select, window, context);
    },
  }),
};
