// Events as dots on a time axis, with the windows as bars below them.
import { lastOffsetOfLocal, offsetAt, offsetOfLocal, offsetText, type Zone } from '#ir/time-zone';
import type { Lane, Timeline } from '../messages.js';
import { counted, onReach, svg, walkWithArrows } from './dom.js';

/** Room for half of a date, which a tick at either end may have. */
const MARGIN = 38;
const AXIS_HEIGHT = 30;
const LABEL_HEIGHT = 18;
const EVENTS_HEIGHT = 28;
const BAR_HEIGHT = 22;
const BAR_GAP = 4;
const TICK_SPACING = 96;
const LEAST_WIDTH_FOR_COUNT = 18;

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const TICK_STEPS = [
  ...[1, 10, 100],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 30, 91, 365, 3652].map((count) => count * DAY),
];

type Scale = (time: number) => number;
type Bounds = Lane['windows'][number];

/** How far the zone's clocks are ahead. */
function offsetOf(time: number, zone: Zone): number {
  return offsetAt(zone, Math.floor(time / SECOND)) * SECOND;
}

function timeText(time: number, zone: Zone): string {
  const offset = offsetOf(time, zone);
  return new Date(time + offset)
    .toISOString()
    .replace('T', ' ')
    .replace(/(\.000)?Z$/, zone === 0 ? '' : offsetText(offset / SECOND));
}

function tickText(time: number, step: number): string {
  const text = new Date(time).toISOString();
  if (step >= DAY || time % DAY === 0) return text.slice(0, 10);
  return text.slice(11, step >= MINUTE ? 16 : step >= SECOND ? 19 : 23);
}

/** When the zone's clocks show a time: never if they skip it, and twice if they repeat it. */
function timesShowing(shown: number, zone: Zone): number[] {
  const offsets = [offsetOfLocal, lastOffsetOfLocal].map((find) => find(zone, shown / SECOND));
  const times = [...new Set(offsets)].map((offset) => shown - offset * SECOND);
  return times.filter((time) => time + offsetOf(time, zone) === shown);
}

function axis(from: number, to: number, x: Scale, height: number, zone: Zone): SVGElement[] {
  const least = ((to - from) * TICK_SPACING) / (x(to) - x(from));
  const step = TICK_STEPS.find((it) => it >= least) ?? least;
  const ticks: SVGElement[] = [];
  const offsets = [from, to].map((time) => offsetOf(time, zone));
  const [first, last] = [from + Math.min(...offsets), to + Math.max(...offsets)];
  for (let shown = Math.ceil(first / step) * step; shown <= last; shown += step) {
    for (const time of timesShowing(shown, zone).filter((it) => it >= from && it <= to)) {
      ticks.push(
        svg('line', { class: 'tick', x1: x(time), x2: x(time), y1: AXIS_HEIGHT - 8, y2: height }),
        svg('text', { class: 'tick-label', x: x(time), y: 14 }, tickText(shown, step)),
      );
    }
  }
  return ticks;
}

/** The row of each bar: the highest in which it overlaps no other. */
function stack(windows: readonly Bounds[]): number[] {
  const ends: number[] = [];
  return windows.map(({ start, end }) => {
    const free = ends.findIndex((taken) => taken <= start);
    const row = free < 0 ? ends.length : free;
    ends[row] = end;
    return row;
  });
}

function holds({ start, end }: Bounds, time: number): boolean {
  return start <= time && time < end;
}

interface DrawnLane {
  readonly shapes: SVGElement[];
  readonly bars: SVGElement[];
  readonly bottom: number;
}

function drawLane(
  { label, events, windows }: Lane,
  top: number,
  x: Scale,
  light: Light,
  zone: Zone,
): DrawnLane {
  const eventsTop = top + (label === '' ? 0 : LABEL_HEIGHT);
  const rows = stack(windows);
  const barTop = (row: number): number => eventsTop + EVENTS_HEIGHT + row * (BAR_HEIGHT + BAR_GAP);
  const dots = events.map((time) =>
    svg('circle', { class: 'event', cx: x(time), cy: eventsTop + 12, r: 5.5 }),
  );
  const bars = windows.map((window, index) => {
    const inside = dots.filter((_, at) => holds(window, events[at] ?? NaN));
    const description = `${timeText(window.start, zone)} to ${timeText(window.end, zone)}: ${counted(inside.length, 'row')}`;
    const [left, y] = [x(window.start), barTop(rows[index] ?? 0)];
    const width = Math.max(x(window.end) - left - 2, 2);
    const count = width < LEAST_WIDTH_FOR_COUNT ? '' : String(inside.length);
    const bar = svg(
      'g',
      { class: 'bar', role: 'img', 'aria-label': description },
      svg('rect', { x: left + 1, y, width, height: BAR_HEIGHT, rx: 5 }),
      svg('text', { x: left + 1 + width / 2, y: y + 15 }, count),
    );
    onReach(bar, () => light([bar, ...inside], description));
    return bar;
  });
  dots.forEach((dot, index) => {
    const time = events[index] ?? NaN;
    const around = bars.filter((_, at) => windows[at] !== undefined && holds(windows[at], time));
    onReach(dot, () =>
      light(
        [dot, ...around],
        `${timeText(time, zone)} falls in ${counted(around.length, 'window')}`,
      ),
    );
  });
  const title = svg('text', { class: 'lane-label', x: MARGIN, y: top + 10 }, label);
  return {
    shapes: [title, ...bars, ...dots],
    bars,
    bottom: barTop(Math.max(-1, ...rows) + 1) + 10,
  };
}

type Light = (shapes: readonly SVGElement[], description: string) => void;

export function drawTimeline(
  { lanes, zone }: Timeline,
  width: number,
  say: (text: string) => void,
): SVGElement {
  const times = lanes.flatMap(({ events, windows }) => [
    ...events,
    ...windows.flatMap(({ start, end }) => [start, end]),
  ]);
  const from = Math.min(...times);
  const to = Math.max(...times, from + 1);
  const x: Scale = (time) => MARGIN + ((time - from) / (to - from)) * (width - 2 * MARGIN);
  const picture = svg('svg', { class: 'timeline', width });
  const light: Light = (shapes, description) => {
    picture.querySelectorAll('.lit').forEach((shape) => shape.classList.remove('lit'));
    shapes.forEach((shape) => shape.classList.add('lit'));
    say(description);
  };
  let height = AXIS_HEIGHT;
  const drawn = lanes.map((lane) => {
    const result = drawLane(lane, height, x, light, zone);
    height = result.bottom;
    return result;
  });
  picture.setAttribute('height', String(height));
  if (times.length > 0)
    picture.append(...axis(from, to, x, height, zone), ...drawn.flatMap(({ shapes }) => shapes));
  walkWithArrows(drawn.flatMap(({ bars }) => bars));
  return picture;
}
