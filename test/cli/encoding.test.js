import { gzipSync } from 'node:zlib';
import test from 'ava';
import { decodeFile } from '../../src/cli/files/encoding.js';

const bytesOf = (text) => Buffer.from(text, 'latin1');

test('a named encoding is for the files that are not Unicode', (t) => {
  const files = [
    bytesOf('SELECT \x80'),
    Buffer.from('SELECT €'),
    Buffer.from('SELECT €', 'utf16le'),
  ];
  for (const bytes of files) t.is(decodeFile('a.sql', bytes, 'windows-1252').text, 'SELECT €');
});

test('a replacement character that the file really holds is kept', (t) => {
  t.is(decodeFile('a.sql', Buffer.from("SELECT '\uFFFD'")).text, "SELECT '\uFFFD'");
});

const FAULTS = [
  [/not valid UTF-8/, bytesOf('SELECT\n1 AS \xe9'), { line: 2, column: 6 }],
  [/not valid UTF-16LE/, bytesOf('\xff\xfea\0\n\0b'), { line: 2, column: 1 }],
  [/NUL byte/, bytesOf('SELECT 1;\n\0'), { line: 2, column: 1 }],
  [/UTF-32/, bytesOf('\xff\xfe\0\0a\0\0\0'), {}],
  [/gzip/, gzipSync('SELECT 1'), {}],
];

for (const [message, bytes, position] of FAULTS) {
  test(`the error names its cause: ${message.source}`, (t) => {
    const failure = t.throws(() => decodeFile('a.sql', bytes), {
      code: 'invalid-encoding',
      message,
    });
    t.deepEqual(failure.location, { path: 'a.sql', ...position });
  });
}
