import { floorRemainder } from '#ir/calendar';
import type { TimeWindow } from '#ir/source-tree';
import { MICROSECONDS, spokenDuration } from '#ir/time';
import { zoneName } from '#ir/time-zone';
import { isInstant } from '#ir/types';
import { keepsTimeOfDay, localStarts, presentOffsets } from '#ir/window-starts';
import type { Problem, Rule } from '../../rule.js';
import { insertion, type Written } from '../../written.js';

const { day: DAY } = MICROSECONDS;

type Advice = Pick<Problem, 'help' | 'suggestion'>;

export const windowIgnoresZone: Rule = {
  name: 'window-ignores-zone',
  group: 'suspicious',
  summary: "A Spark window of days does not start at the session's midnight.",
  reason: `window() counts from 1970 in UTC, whatever the session's zone, although it shows its
    bounds in that zone. So a day in Shanghai runs from 08:00 to 08:00. Shorter windows are off
    too where their length does not divide the zone's offset, as an hour is in Kolkata. A start
    time mends this only in a zone whose clocks never change.`,
  example: {
    from: 'databricks',
    bad: `SET TIME ZONE 'Asia/Shanghai';
SELECT window.start, count(*) AS n FROM events
GROUP BY window(ts, '1 day')`,
    good: `SET TIME ZONE 'Asia/Shanghai';
SELECT window.start, count(*) AS n FROM events
GROUP BY window(ts, '1 day', '1 day', '16 hours')`,
  },
  *find({ timeWindows, source, zone, written }) {
    if (zone === 0 || source.time.windowsAreLocal) return;
    for (const window of timeWindows) {
      const { shape, time, span } = window;
      if (shape.kind === 'session' || !isInstant(time.type)) continue;
      const period = shape.kind === 'hop' ? shape.slide : shape.size;
      const unit = period < DAY ? period : DAY;
      const offsets = presentOffsets(zone);
      const isAligned = (start: bigint): boolean =>
        offsets.every((offset) => (start + offset) % unit === 0n);
      // The first of these holds where the zone makes no difference.
      if (!keepsTimeOfDay(period) || isAligned(0n) || isAligned(shape.offset)) continue;
      const [offset = 0n, another] = offsets;
      // The whole days of a start choose the weekday, which is to stay.
      const start = floorRemainder(shape.offset - (shape.offset % unit) - offset, period);
      const subject = period < DAY ? 'the first of a day starts' : 'they start';
      yield {
        span,
        message: `These windows follow UTC, so in ${zoneName(zone)} ${subject} at ${localStarts(shape.offset, period, offsets)}.`,
        ...(another === undefined
          ? withStart(window, spokenDuration(start), written)
          : overLocalTime(window, shape.offset % unit !== 0n, written)),
      };
    }
  },
};

function withStart({ span }: TimeWindow, start: string, written: Written): Advice {
  const help = `For local midnight, give the slide and then a start of '${start}'.`;
  const [, size, slide, given] = written.callAt(span)?.args ?? [];
  if (size === undefined) return { help };
  const rest = `${slide ? '' : `, ${written.textOf(size.span)}`}, '${start}'`;
  const edit = given
    ? { span: given.span, text: `'${start}'` }
    : insertion((slide ?? size).span.end, rest);
  return { help, suggestion: { title: `Start the windows at '${start}'`, edits: [edit] } };
}

function overLocalTime(window: TimeWindow, hasStart: boolean, written: Written): Advice {
  const { shape, span } = window;
  const [argument] = written.callAt(span)?.args ?? [];
  // A window over windows is given a struct, and takes its time from that.
  const isOverWindows = window.time.kind === 'call' && window.time.args[0]?.kind === 'field';
  const given = argument ? written.textOf(argument.span) : 'time';
  const time = isOverWindows ? `window_time(${given})` : given;
  const local = `CAST(${time} AS TIMESTAMP_NTZ)`;
  const isDaily = shape.kind === 'tumble' && shape.size === DAY;
  const ways = [
    ...(isDaily ? [`group by date_trunc('DAY', ${time})`] : []),
    `take the window over ${local}${hasStart ? ', with no hours in its start' : ''}`,
  ];
  const help = `The zone's clocks change, so no start time fits all year: ${ways.join(', or ')}.`;
  if (argument === undefined || hasStart) return { help };
  const edits = [{ span: argument.span, text: local }];
  return { help, suggestion: { title: 'Take the window over the local time', edits } };
}
