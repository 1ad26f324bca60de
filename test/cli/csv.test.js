// Cells that are written as CSV are read back as they were.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { cellValue, readRecords, writtenCells } from '../../src/cli/tables/csv.js';

function read(text, separator = ',') {
  return [...readRecords(text, separator)].map((record) => ({
    cells: writtenCells(text, record, separator).map((cell) => cellValue(cell, {})),
    line: record.line,
    malformed: record.malformed,
  }));
}

const unquoted = fc
  .constantFrom('', 'a', 'é 😀', "it's", '5" nail')
  .map((written) => ({ written, value: written || null }));

// The long part takes a record past the end of the piece of text that the parser is given.
const quotedParts = fc.constantFrom('a', '"', ',', '; ', '\t', '\n', '\r\n', 'long\n'.repeat(500));
const quoted = fc
  .tuple(fc.array(quotedParts, { maxLength: 4 }), fc.constantFrom('', ' '))
  .map(([parts, space]) => {
    const value = parts.join('');
    return { written: `"${value.replaceAll('"', '""')}"${space}`, value };
  });

const row = fc.record({
  cells: fc.array(fc.oneof(unquoted, quoted), { minLength: 2, maxLength: 4 }),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r\r\n'),
});

test('each record has the cells that were written, and knows its line', (t) => {
  const property = fc.property(
    fc.array(row, { minLength: 2 }),
    fc.constantFrom(',', '\t', '; '),
    fc.boolean(),
    (rows, separator, endsLastLine) => {
      const lines = rows.map(
        ({ cells, lineEnd }) => cells.map(({ written }) => written).join(separator) + lineEnd,
      );
      const expected = rows.map(({ cells }, index) => ({
        cells: cells.map(({ value }) => value),
        line: lines.slice(0, index).join('').split('\n').length,
        malformed: false,
      }));
      const text = endsLastLine ? lines.join('') : lines.join('').slice(0, -1);
      assert.deepEqual(read(text, separator), expected);
    },
  );
  t.notThrows(() => fc.assert(property, { seed: 20240229, numRuns: 500 }));
});

test('text may not follow a closing quote, and a quote must close', (t) => {
  const records = read('"a"x,b\n"c",d\ne,"f\ng,h\n');
  t.deepEqual(
    records.map(({ line, malformed }) => [line, malformed]),
    [
      [1, true],
      [2, false],
      [3, true],
    ],
  );
});

test('a bad quote far into a file is found on its line', (t) => {
  for (const bad of ['1,"a\n', '1,"a"b\n']) {
    const text = `${'1,"a"\n'.repeat(5000)}${bad}${'1,a\n'.repeat(5000)}`;
    t.is(read(text).find(({ malformed }) => malformed).line, 5001);
  }
});
