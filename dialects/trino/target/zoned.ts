// Each value has a zone of its own, which only the functions that read a calendar heed.
import { atTimeZone } from '#common/time';
import { zoneMappings } from '#common/zones';
import { duration, text } from '#ir/build';
import type { Expression } from '#ir/target-tree';
import { DATE, TIMESTAMP } from '#ir/types';
import { castTo, fn, form, type ZonedType } from '#target';
import { inUtc, roundTaken, TIME } from './time.js';

function toUtc(clock: Expression, region: Expression): Expression {
  return fn('with_timezone', clock, region);
}

function fromUtc(instant: Expression, region: Expression): Expression {
  const isConstant = region.kind === 'literal';
  return castTo(
    TIMESTAMP,
    isConstant ? atTimeZone(instant, region) : fn('at_timezone', instant, region),
  );
}

export const zoned: ZonedType = {
  name: ({ precision }) => `TIMESTAMP(${precision}) WITH TIME ZONE`,
  literal: (inUtc) => form`TIMESTAMP ${text(`${inUtc} UTC`)}`,
  utcClock: inUtc,
  ofUtcClock: (clock) => toUtc(clock, text('UTC')),
  elapsed: duration,
  dateIn: (instant, zone) => castTo(DATE, atTimeZone(instant, zone)),
  startIn: (instant, unit, zone) => fn('date_trunc', text(unit), atTimeZone(instant, zone)),
  functions: {
    ...zoneMappings({ fromUtc, toUtc, roundTaken }),
    addUnits: TIME.addUnits,
    currentTimestamp: () => form`CURRENT_TIMESTAMP(6)`,
  },
};
