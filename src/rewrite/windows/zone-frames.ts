// RANGE frames of a zone's days or months. A day back is one of a few lengths of time, such as 23,
// 24 or 25 hours, so each row picks among the frames of those lengths.
import { allOf, call, copy, duration, integer, literal, makeTarget, test, text } from '#ir/build';
import { readsFrame } from '#ir/catalogue/index';
import { exactValue } from '#ir/inspect';
import type { Expression, Frame, WindowCall } from '#ir/target-tree';
import { MICROSECONDS } from '#ir/time';
import { zoneName, type Zone } from '#ir/time-zone';
import { BIGINT, isMonthInterval, MONTH_INTERVAL } from '#ir/types';
import type { CalendarMove } from '#ir/zone-days';
import type { RewritePass } from '#target';
import type { Helpers } from '../blocks/helpers.js';
import { eachWindowCall } from '../rewrite.js';
import { possibleLengths } from './move-lengths.js';

/** A bound that moves the calendar. */
interface Reach {
  readonly side: 'start' | 'end';
  readonly move: CalendarMove;
  /** The microseconds that it reaches beyond the move. */
  readonly rest: bigint;
}

export const zoneFrame: RewritePass = {
  name: 'zone-frame',
  phase: 'rewrite',
  summary:
    "A day in the session's zone can be longer or shorter than 24 hours, so each row picks among RANGE frames of the possible lengths.",
  ...eachWindowCall((node) => node.over.frame.zone !== undefined, inElapsedTime),
};

function reachesOf(frame: Frame, descending: boolean): Reach[] {
  return (['start', 'end'] as const).flatMap((side) => {
    const bound = frame[side];
    if (!('offset' in bound)) return [];
    const { type } = bound.offset;
    const length = exactValue(bound.offset) ?? 0n;
    const unit = isMonthInterval(type) ? 'month' : 'day';
    const size = unit === 'month' ? 1n : MICROSECONDS.day;
    const sign = (bound.kind === 'preceding') === descending ? 1 : -1;
    const count = sign * Number(length / size);
    return count === 0 ? [] : [{ side, move: { unit, count }, rest: length % size }];
  });
}

function inElapsedTime(window: WindowCall, helpers: Helpers): Expression {
  const { over, type, span } = window;
  const { zone = 0, ...frame } = over.frame;
  const [key] = over.orderBy;
  const within = (fixed: Frame): Expression =>
    copy(window, { over: { ...over, frame: fixed, name: undefined } });
  if (key === undefined || !readsFrame(window.name)) return within(frame);
  const reaches = reachesOf(frame, key.descending);
  const moves = reaches.map(({ move }) => move);
  const choices = possibleLengths(moves, zone).map((seconds) =>
    seconds.map((it) => BigInt(it) * MICROSECONDS.second),
  );
  const fits = (unit: 'hour' | 'minute'): boolean =>
    choices.flat().every((it) => it % MICROSECONDS[unit] === 0n);
  const unit = (['hour', 'minute'] as const).find(fits) ?? 'second';
  const measures = reaches.map(({ side, move }) =>
    helpers.add(`${unit}s_to_${side}`, lengthOf(move, key.expression, unit, zone), 'frame_lengths'),
  );
  const operand = measures.length === 1 ? measures[0] : undefined;
  const arms = choices.map((lengths) => {
    const counts = lengths.map((it) => integer(it / MICROSECONDS[unit]));
    const tests = measures.map((it, index) => test('equal', it, counts[index] ?? it));
    const bounds = reaches.map(({ side, rest }, index) => {
      const offset = duration((lengths[index] ?? 0n) + rest);
      return [side, { kind: frame[side].kind, offset }] as const;
    });
    const when = (operand ? counts[0] : allOf(tests)) ?? window;
    return { when, then: within({ ...frame, ...Object.fromEntries(bounds) }) };
  });
  // The commonest frame also serves the rows with no time, for which all are the same.
  const otherwise = arms.pop()?.then ?? within(frame);
  return arms.length === 0 ? otherwise : makeTarget.case({ operand, arms, otherwise, type, span });
}

/** The units that elapse between an instant and where the move takes it. */
function lengthOf(
  { unit, count }: CalendarMove,
  time: Expression,
  field: 'hour' | 'minute' | 'second',
  zone: Zone,
): Expression {
  const interval =
    unit === 'month'
      ? literal(BigInt(count), MONTH_INTERVAL)
      : duration(BigInt(count) * MICROSECONDS.day);
  const edge = call('addInZone', [time, interval, text(zoneName(zone))], time.type);
  return copy(call('unitsBetween', count < 0 ? [edge, time] : [time, edge], BIGINT), { field });
}
