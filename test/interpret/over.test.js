import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { item, literal, reference, select, windowCall } from '../../src/ir/build.js';
import { copy } from '../../src/ir/nodes.js';
import * as types from '../../src/ir/types.js';
import { AGGREGATES, aggregateOver, rankingOver, valueOver } from './definitions.js';
import { between, held, load, orNull, rowsOf, SEEDED } from './fixtures.js';

const { BIGINT, BOOLEAN, DOUBLE, STRING, TIMESTAMP } = types;
const HOUR = 3_600_000_000n;

/** Every eight hours around the ends of January, February and March 2024. */
const monthEnds = fc
  .tuple(fc.constantFrom(1, 2, 3), between(-10, 3))
  .map(([month, steps]) => BigInt(Date.UTC(2024, month)) * 1000n + steps * 8n * HOUR);

const TYPES = {
  id: BIGINT,
  part: STRING,
  small: BIGINT,
  large: BIGINT,
  text: STRING,
  time: TIMESTAMP,
  value: BIGINT,
  keep: BOOLEAN,
};

const tables = rowsOf({
  part: fc.constantFrom('a', 'a', 'b', null),
  small: orNull(between(-4, 4)),
  large: orNull(between(-3, 3).map((n) => 2n ** 53n + n)),
  text: orNull(fc.constantFrom('', 'a', 'B', 'ab')),
  time: orNull(monthEnds),
  value: orNull(between(-3, 5)),
  keep: orNull(fc.boolean()),
});

const sortKey = (...columns) =>
  fc.record({
    column: fc.constantFrom(...columns),
    descending: fc.boolean(),
    nullsFirst: fc.boolean(),
  });

function windowsOf(unit, order, offsets) {
  const bound = (unbounded) =>
    fc.oneof(
      fc.record({ kind: fc.constantFrom(unbounded, 'currentRow') }),
      ...offsets.map((offset) =>
        fc.record({ kind: fc.constantFrom('preceding', 'following'), ...offset }),
      ),
    );
  return fc.record({
    partitionBy: fc.subarray(['part', 'keep']),
    order,
    unit: fc.constant(unit),
    start: bound('unboundedPreceding'),
    end: bound('unboundedFollowing'),
  });
}

const anyOrder = fc.array(sortKey('small', 'large', 'text', 'time'), { maxLength: 2 });
const counts = { offset: between(0, 4) };
const windows = fc.oneof(
  windowsOf('rows', anyOrder, [counts, counts]),
  windowsOf('range', anyOrder, []),
  windowsOf('range', fc.tuple(sortKey('small', 'large')), [counts, counts]),
  windowsOf('range', fc.tuple(sortKey('time')), [
    { offset: between(0, 6).map((n) => n * 8n * HOUR) },
    { offset: between(0, 2), months: fc.constant(true) },
  ]),
);

function specOf({ partitionBy, order, unit, start, end }, columns) {
  const isTime = unit === 'range' && order[0]?.column === 'time';
  const offsetType = (months) => (months ? types.MONTH_INTERVAL : types.TIME_INTERVAL);
  const bound = ({ kind, offset, months }) => ({
    kind,
    offset:
      offset === undefined ? undefined : literal(offset, isTime ? offsetType(months) : BIGINT),
  });
  return {
    partitionBy: partitionBy.map((name) => reference(columns[name])),
    orderBy: order.map((key) => ({ ...key, expression: reference(columns[key.column]) })),
    frame: { unit, start: bound(start), end: bound(end) },
  };
}

const FRACTIONAL = /^(average|variance|skewness|kurtosis|percentRank|cumeDist)/;

/** Checks a family of functions against its definition. `detailsOf` gives the call's fields. */
const agrees = test.macro((t, functions, definition, detailsOf) => {
  const property = fc.property(tables, windows, functions, (rows, window, chosen) => {
    const { table, columns, execute } = load(rows, TYPES);
    const isFractional = FRACTIONAL.test(chosen.name);
    const call = windowCall(
      chosen.name,
      [],
      specOf(window, columns),
      isFractional ? DOUBLE : BIGINT,
    );
    const query = select([item('x', copy(call, detailsOf(chosen, columns)))], table);
    const [actual] = execute(query).data;
    const expected = rows.map((row) => held(definition(rows, row, window, chosen)));
    const isClose = (value, row) =>
      isFractional && value !== null && Math.abs(value - (expected[row] ?? NaN)) < 1e-9;
    assert.deepEqual(
      actual.map((value, row) => (isClose(value, row) ? expected[row] : value)),
      expected,
    );
  });
  t.notThrows(() => fc.assert(property, SEEDED));
});

test(
  'aggregates over a frame agree with their definition',
  agrees,
  fc.record({
    name: fc.constantFrom(...Object.keys(AGGREGATES)),
    distinct: fc.boolean(),
    filtered: fc.boolean(),
  }),
  aggregateOver,
  ({ name, distinct, filtered }, { value, keep }) => ({
    args: [reference(value), ...(/percentile/i.test(name) ? [literal(0.5, DOUBLE)] : [])],
    distinct,
    filter: filtered ? reference(keep) : undefined,
  }),
);

test('frames that step back at the end of a month agree with their definition', (t) => {
  const ids = Array.from({ length: 60 }, (_, n) => BigInt(n));
  // Every seven hours around the ends of January, February and March.
  const rows = ids.map((id) => ({
    id,
    time: BigInt(Date.UTC(2024, 1 + Number(id % 3n), -4)) * 1000n + (id / 3n) * 7n * HOUR,
    value: (id * id) % 11n,
  }));
  const { table, columns, execute } = load(rows, { id: BIGINT, time: TIMESTAMP, value: BIGINT });
  const month = (kind) => ({ kind, offset: 1n, months: true });
  const window = {
    partitionBy: [],
    order: [{ column: 'time', descending: false, nullsFirst: true }],
    unit: 'range',
    start: month('preceding'),
    end: month('following'),
  };
  const windows = [
    window,
    { ...window, end: { kind: 'currentRow' } },
    { ...window, start: { kind: 'currentRow' } },
  ];
  for (const name of ['count', 'sum', 'max', 'mode', 'collect']) {
    for (const [each, distinct] of windows.flatMap((it) => [
      [it, false],
      [it, true],
    ])) {
      const call = windowCall(name, [reference(columns.value)], specOf(each, columns), BIGINT);
      const [actual] = execute(select([item('x', copy(call, { distinct }))], table)).data;
      const expected = rows.map((row) => held(aggregateOver(rows, row, each, { name, distinct })));
      t.deepEqual(actual, expected, `${name}, distinct: ${distinct}`);
    }
  }
});

test(
  'ranking functions agree with their definition',
  agrees,
  fc.record({
    name: fc.constantFrom('rowNumber', 'rank', 'denseRank', 'percentRank', 'cumeDist', 'ntile'),
    n: fc.integer({ min: 1, max: 6 }),
  }),
  rankingOver,
  ({ name, n }) => ({ args: name === 'ntile' ? [literal(BigInt(n), BIGINT)] : [] }),
);

test(
  'value functions agree with their definition',
  agrees,
  fc.record({
    name: fc.constantFrom('lag', 'lead', 'first', 'last', 'nthValue'),
    n: fc.integer({ min: 0, max: 3 }),
    ignoreNulls: fc.boolean(),
  }),
  valueOver,
  ({ name, n, ignoreNulls }, { value, id }) => {
    const offset = [literal(BigInt(n), BIGINT), reference(id)];
    const rest = { lag: offset, lead: offset, nthValue: [literal(BigInt(n + 1), BIGINT)] };
    return { args: [reference(value), ...(rest[name] ?? [])], ignoreNulls };
  },
);

test('a sliding sum forgets a huge value once it has left the frame', (t) => {
  const rows = [1e300, Infinity, 1, 2, 3].map((value, id) => ({ value, id }));
  const { table, columns, execute } = load(rows, { id: BIGINT, value: DOUBLE });
  const window = {
    partitionBy: [],
    order: [{ column: 'id', descending: false, nullsFirst: true }],
    unit: 'rows',
    start: { kind: 'preceding', offset: 1n },
    end: { kind: 'currentRow' },
  };
  const sum = windowCall('sum', [reference(columns.value)], specOf(window, columns), DOUBLE);
  t.deepEqual(execute(select([item('x', sum)], table)).data, [[1e300, Infinity, Infinity, 3, 5]]);
});
