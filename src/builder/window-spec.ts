import type { Columns, Offset, WindowSpec } from '#library/types/builder';
import type * as syntax from '#syntax/tree/index';
import { orderNode, valueNode } from './column.js';
import { WindowError } from './errors.js';
import { frameNode, LONG_MAX, LONG_MIN } from './frames.js';
import { asPublic } from './public.js';
import { span } from './syntax.js';

const NODES = new WeakMap<BuiltWindow, syntax.WindowSpec>();
const ALL_ROWS: syntax.WindowSpec = { parenthesized: true, span };

class BuiltWindow {
  partitionBy(...columns: Columns): WindowSpec {
    const keys = columns.flat().map((column) => ({ expression: valueNode(column) }));
    const partitionBy = { keyword: 'partition', keywordSpan: span, keys, span } as const;
    return changed(this, { partitionBy: keys.length === 0 ? undefined : partitionBy });
  }

  orderBy(...columns: Columns): WindowSpec {
    return changed(this, { orderBy: orderNode(columns.flat()) });
  }

  rowsBetween(start: Offset, end: Offset): WindowSpec {
    return changed(this, { frame: frameNode('rows', start, end) });
  }

  rangeBetween(start: Offset, end: Offset): WindowSpec {
    return changed(this, { frame: frameNode('range', start, end) });
  }
}

function changed(window: BuiltWindow, change: Partial<syntax.WindowSpec>): WindowSpec {
  const result = Object.freeze(new BuiltWindow());
  NODES.set(result, { ...(NODES.get(window) ?? ALL_ROWS), ...change });
  return asPublic<WindowSpec>(result);
}

export function specNode(window: WindowSpec | undefined): syntax.WindowSpec {
  const node = window === undefined ? ALL_ROWS : NODES.get(window);
  if (node === undefined) {
    throw new WindowError('not-a-window', 'Expected a window, such as Window.partitionBy(...).');
  }
  const { frame, orderBy } = node;
  const keys = orderBy?.items.length ?? 0;
  const hasOffset = [frame?.start, frame?.end].some((bound) => bound && 'offset' in bound);
  if (frame?.unit === 'range' && hasOffset && keys !== 1) {
    const message = `rangeBetween with an offset needs exactly one orderBy column, and has ${keys}.`;
    throw new WindowError(keys === 0 ? 'range-without-order' : 'range-over-several-keys', message);
  }
  return node;
}

export const Window = Object.freeze({
  unboundedPreceding: LONG_MIN,
  unboundedFollowing: LONG_MAX,
  currentRow: 0,
  partitionBy: (...columns: Columns): WindowSpec => new BuiltWindow().partitionBy(...columns),
  orderBy: (...columns: Columns): WindowSpec => new BuiltWindow().orderBy(...columns),
  rowsBetween: (start: Offset, end: Offset): WindowSpec =>
    new BuiltWindow().rowsBetween(start, end),
  rangeBetween: (start: Offset, end: Offset): WindowSpec =>
    new BuiltWindow().rangeBetween(start, end),
});
