import { displayText, type Table } from '#interpret/index';
import { allOf, ascending, copy, integer, isNotNull, item, reference, select } from '#ir/build';
import type { Expression, Select, TimeWindow } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import { isInstant } from '#ir/types';
import type { Timeline } from '../messages.js';
import { MOST_ROWS_SHOWN } from './grid.js';
import type { Drawn, Probe } from './pictures.js';

interface OpenLane {
  readonly label: string;
  readonly events: number[];
  readonly windows: { start: number; end: number }[];
}

/** The earliest rows, each as the times followed by the keys. */
function earliest(
  times: readonly Expression[],
  keys: readonly Expression[],
  block: Select,
): Select {
  const items = [...times, ...keys].map((expression, index) => item(`c${index}`, expression));
  const orderBy = items.slice(0, times.length).map(({ column }) => ascending(reference(column)));
  return copy(block, { items, orderBy, limit: integer(MOST_ROWS_SHOWN + 1) });
}

export function timelineOf(window: TimeWindow, probe: Probe, zone: Zone): Drawn<Timeline> {
  const { shape, time, input, start, end } = window;
  const keys = shape.kind === 'session' ? shape.partitionBy : [];
  const takesPart = allOf([isNotNull(time), shape.kind === 'session' ? shape.filter : undefined]);
  const events = probe(earliest([time], keys, select([], input, takesPart)));
  const bounds = [reference(start), reference(end)];
  const windows = probe(earliest(bounds, keys, copy(select([], window), { distinct: true })));

  const lanes = new Map<string, OpenLane>();
  const eachRow = (
    table: Table,
    timeCount: number,
    add: (lane: OpenLane, times: number[]) => void,
  ): void => {
    for (let row = 0; row < Math.min(table.rowCount, MOST_ROWS_SHOWN); row++) {
      const cells = table.data.map((column) => column[row] ?? null);
      const texts = table.columns.map(({ type }, at) => displayText(cells[at] ?? null, type, zone));
      const key = JSON.stringify(cells.slice(timeCount).map((cell) => cell && String(cell)));
      const lane = lanes.get(key) ?? {
        label: texts.slice(timeCount).join(', '),
        events: [],
        windows: [],
      };
      lanes.set(key, lane);
      add(
        lane,
        cells.slice(0, timeCount).map((microseconds) => Number(microseconds) / 1000),
      );
    }
  };
  eachRow(events, 1, (lane, times) => lane.events.push(...times));
  eachRow(windows, 2, (lane, [from = 0, to = 0]) => lane.windows.push({ start: from, end: to }));
  const isCut = Math.max(events.rowCount, windows.rowCount) > MOST_ROWS_SHOWN;
  return {
    kind: 'timeline',
    lanes: [...lanes.values()],
    isCut,
    zone: isInstant(time.type) ? zone : 0,
  };
}
