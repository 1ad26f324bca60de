import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { reference, select, star } from '../../src/ir/build.js';
import { newColumn } from '../../src/ir/column.js';
import { make } from '../../src/ir/nodes.js';
import { BIGINT, BOOLEAN, STRING, TIME_INTERVAL, TIMESTAMP } from '../../src/ir/types.js';
import { fixedWindowsOf, sessionsOf } from './definitions.js';
import { between, held, load, orNull, rowsOf, SEEDED } from './fixtures.js';

const TYPES = { id: BIGINT, key: STRING, time: TIMESTAMP, gap: TIME_INTERVAL, keep: BOOLEAN };

/** Microseconds around 1970, the years 1 and 9999, and where doubles stop being exact. */
const tables = fc
  .constantFrom(0n, 2n ** 53n, -(2n ** 53n), -62_135_596_799_000_000n, 253_402_300_799_000_000n)
  .chain((origin) =>
    rowsOf({
      key: fc.constantFrom('a', 'a', 'b', null),
      time: orNull(between(-15, 15).map((time) => origin + time)),
      gap: orNull(between(-1, 6)),
      keep: fc.constantFrom(true, true, true, false, null),
    }),
  );

const agrees = test.macro((t, shapes, windowsOf) => {
  const property = fc.property(tables, shapes, (rows, shapeOver) => {
    const { table, columns, execute } = load(rows, TYPES);
    const shape = shapeOver(columns);
    const [start, end] = [newColumn('start', TIMESTAMP), newColumn('end', TIMESTAMP)];
    const time = reference(columns.time);
    const from = make.timeWindow({ input: table, time, shape, start, end });
    const { data } = execute(select([star([columns.id, start, end])], from));
    assert.deepEqual(
      data[0].map((_, row) => data.map((column) => column[row])),
      held(rows.flatMap((row) => windowsOf(rows, row, shape).map((bounds) => [row.id, ...bounds]))),
    );
  });
  t.notThrows(() => fc.assert(property, { ...SEEDED, numRuns: 300 }));
});

const length = between(1, 9);
const offset = between(-12, 12);
const fixed = (_rows, row, shape) => fixedWindowsOf(row.time, shape);

test(
  'tumbling windows agree with their definition',
  agrees,
  fc.record({ size: length, offset }).map((shape) => () => ({ kind: 'tumble', ...shape })),
  fixed,
);

test(
  'hopping windows agree with their definition',
  agrees,
  fc
    .record({ size: length, slide: length, offset })
    .map((shape) => () => ({ kind: 'hop', ...shape })),
  fixed,
);

test(
  'cumulating windows agree with their definition',
  agrees,
  fc
    .tuple(length, between(1, 4), offset)
    .map(([step, steps, offset]) => () => ({ kind: 'cumulate', size: step * steps, step, offset })),
  fixed,
);

test(
  'sessions agree with their definition',
  agrees,
  fc.constant(({ gap, key, keep }) => ({
    kind: 'session',
    gap: reference(gap),
    partitionBy: [reference(key)],
    filter: reference(keep),
  })),
  sessionsOf,
);
