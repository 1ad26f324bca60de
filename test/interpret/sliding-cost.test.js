// What a sliding frame costs is counted in steps, which a busy machine does not disturb.
import test from 'ava';
import { AGGREGATOR_BUILDERS } from '../../src/interpret/aggregates/functions.js';
import { slider } from '../../src/interpret/over/sliding.js';
import { allRows } from '../../src/interpret/rows.js';
import { BIGINT } from '../../src/ir/types.js';

const ROW_COUNT = 20_000;
const WIDTHS = [10, 1000, 10_000];

/** Slides over the values 0, 1, 2 and so on. A step is to read a value or to merge two states. */
function slide(name, width, distinct) {
  let steps = 0;
  const counted =
    (action) =>
    (...args) => {
      steps++;
      return action(...args);
    };
  const value = counted((row) => row);
  const call = { name, type: BIGINT, args: [{ type: BIGINT }] };
  const { fold, ...aggregator } = AGGREGATOR_BUILDERS[name](call, value);
  const aggregate = {
    ...aggregator,
    fold: fold && { ...fold, merge: counted(fold.merge) },
    distinctKey: distinct ? value : undefined,
  };
  const resultFor = slider(aggregate, allRows(ROW_COUNT), false);
  const frames = Array.from({ length: ROW_COUNT }, (_, last) => [
    Math.max(0, last - width + 1),
    last,
  ]);
  const results = frames.map(([first, last]) => resultFor(first, last + 1));
  return { frames, results, stepsPerRow: steps / ROW_COUNT };
}

/** Each aggregate of the whole numbers from `first` to `last`. */
const DEFINITIONS = {
  min: (first) => first,
  max: (_first, last) => last,
  sum: (first, last) => ((first + last) * (last - first + 1)) / 2,
  mode: (first) => first,
};

const costsAtMost = test.macro((t, name, distinct, limit) => {
  for (const width of WIDTHS) {
    const { frames, results, stepsPerRow } = slide(name, width, distinct);
    const expected = frames.map((frame) => DEFINITIONS[name](...frame));
    t.deepEqual(results, expected);
    t.true(stepsPerRow >= 1 && stepsPerRow <= limit, `${stepsPerRow} steps at width ${width}`);
  }
});

for (const name of Object.keys(DEFINITIONS)) {
  // A row is read and merged once as it joins, and once more later. Each result is one more merge.
  test(`${name} takes five steps a row at most, whatever the width`, costsAtMost, name, false, 5);
}

// One row joins and one leaves, and each changes one path through a tree over all the rows.
const TWO_PATHS = 2 * Math.ceil(Math.log2(ROW_COUNT));
test('sum(DISTINCT) takes a logarithm of steps a row', costsAtMost, 'sum', true, TWO_PATHS);
