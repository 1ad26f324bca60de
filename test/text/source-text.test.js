import test from 'ava';
import { SourceText } from '../../src/text/source-text.js';

const textOfLine = (source, line) =>
  source.text.slice(source.lineStart(line), source.lineEnd(line));

test('lines end in LF, CRLF or CR', (t) => {
  const source = new SourceText('a\nbb\r\n\rc');
  t.deepEqual(
    [1, 2, 3, 4, 5].map((line) => textOfLine(source, line)),
    ['a', 'bb', '', 'c', ''],
  );
  t.deepEqual(source.position(0), { line: 1, column: 1 });
  t.deepEqual(source.position(3), { line: 2, column: 2 });
  t.deepEqual(source.position(7), { line: 4, column: 1 });
});

test('a column counts code points, and not the byte order mark', (t) => {
  const source = new SourceText('\uFEFF😀é x');
  t.deepEqual(source.position(5), { line: 1, column: 4 });
  t.is(textOfLine(source, 1), '😀é x');
});

test('an offset outside the text is taken as its nearest end', (t) => {
  const source = new SourceText('ab\nc');
  t.deepEqual(source.position(-1), { line: 1, column: 1 });
  t.deepEqual(source.position(99), { line: 2, column: 2 });
  t.deepEqual(new SourceText('').position(0), { line: 1, column: 1 });
});

test('a position leads back to its offset, past characters of two units', (t) => {
  const text = 'a😀b\r\n😀😀c\nd';
  const source = new SourceText(text);
  const offsets = [0, 1, 3, 6, 8, 10, 12];
  t.deepEqual(
    offsets.map((offset) => source.offsetOf(source.position(offset))),
    offsets,
  );
  t.deepEqual(
    [1, 2, 3].map((line) => source.lineEnd(line)),
    [4, 11, 13],
  );
});
