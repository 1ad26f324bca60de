import { duckdb } from '#dialects/duckdb/target/index';
import { phrase } from '#explain/words';
import { ascending, caseWhen, copy, isNotNull, item, windowCall, windowSpec } from '#ir/build';
import { readsFrame } from '#ir/catalogue/index';
import { distinctExpressions } from '#ir/inspect';
import type { Expression, Select, WindowCall, WindowSpec } from '#ir/source-tree';
import type { Zone } from '#ir/time-zone';
import { BIGINT } from '#ir/types';
import { Helpers } from '#rewrite/blocks/helpers';
import { RewriteContext } from '#target';
import { Diagnostics } from '#text';
import type { Frames } from '../messages.js';
import { gridOf } from './grid.js';
import type { Drawn, Probe } from './pictures.js';

/** The positions of the first and last row that the call's value comes from. */
function reach(call: WindowCall, over: WindowSpec, position: Expression): Expression[] {
  const [value, offset] = call.args;
  if (
    value !== undefined &&
    offset !== undefined &&
    (call.name === 'lag' || call.name === 'lead')
  ) {
    const eligible = call.ignoreNulls ? caseWhen(isNotNull(value), position) : position;
    const found = copy(call, { over, args: [eligible, offset], type: BIGINT });
    return [found, found];
  }
  // A rank counts the rows up to the current one, which is what the default frame holds.
  const counted = readsFrame(call.name) ? over : windowSpec(over.partitionBy, over.orderBy);
  return (['min', 'max'] as const).map((name) => windowCall(name, [position], counted, BIGINT));
}

export function framesOf(
  call: WindowCall,
  block: Select,
  probe: Probe,
  source: string,
  zone: Zone,
): Drawn<Frames> {
  const { partitionBy, orderBy, frame } = call.over;
  const statement = { kind: 'query', span: block.span, query: block } as const;
  const helpers = new Helpers(new RewriteContext(duckdb, {}, new Diagnostics(), statement));
  const allInOrder = windowSpec([], [...partitionBy.map(ascending), ...orderBy]);
  const position = helpers.add(
    'position',
    windowCall('rowNumber', [], allInOrder, BIGINT),
    'numbered',
  );
  // Where ties have an order of their own, it must be the one that the picture shows.
  const countsRows =
    frame.unit === 'rows' || ['lag', 'lead', 'rowNumber', 'ntile'].includes(call.name);
  const over = countsRows
    ? { ...call.over, orderBy: [...orderBy, ascending(position)] }
    : call.over;

  const shown = distinctExpressions([
    ...partitionBy,
    ...orderBy.map((key) => key.expression),
    ...call.args,
  ])
    .filter(({ kind }) => kind !== 'literal')
    .map((expression) => item(phrase(expression, { text: source }), expression));
  const partitionStart = windowCall('min', [position], windowSpec(partitionBy), BIGINT);
  const hidden = [partitionStart, ...reach(call, over, position)].map((it) => item('position', it));
  const added = [...shown, item('value', copy(call, { over })), ...hidden];
  const clauses = { distinct: false, qualify: undefined, limit: undefined, offset: undefined };
  // The block's own items stay, since the window may read them as lateral aliases.
  const query = copy(block, {
    ...clauses,
    items: [...block.items, ...added],
    orderBy: [ascending(position)],
  });
  // Its steps are plain subqueries, which the interpreter runs as any other.
  const { columns, data, rowCount } = probe(helpers.applyTo(query) as Select);

  const visible = <T>(all: readonly T[]): T[] => all.slice(-added.length, -hidden.length);
  const grid = gridOf({ columns: visible(columns), data: visible(data), rowCount }, zone);
  const [starts = [], firsts = [], lasts = []] = data.slice(-hidden.length);
  return {
    kind: 'frames',
    grid,
    frames: grid.rows.map((_, row) =>
      firsts[row] === null ? null : [Number(firsts[row]) - 1, Number(lasts[row]) - 1],
    ),
    partitionStarts: [...new Set(starts.map((start) => Number(start) - 1))],
  };
}
