import { isUtf8 } from 'node:buffer';
import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import { SourceText } from '#text';
import { Failure, fileFailure } from '../failure.js';

export interface DecodedText {
  /** Without the byte order mark. */
  readonly text: string;
  readonly encoding: string;
  readonly byteOrderMark: boolean;
}

/** What a file that is not text may be instead, by its first bytes. This only words the error. */
const OTHER_FORMATS = [
  [/^(?:fffe0000|0000feff)/, 'UTF-32 text'],
  [/^1f8b/, 'compressed with gzip'],
  [/^504b0304/, 'a ZIP archive or a spreadsheet'],
  [/^d0cf11e0/, 'an Excel or Word document'],
] as const;

/** `named` is the user's encoding for files that are not Unicode. No byte is ever replaced. */
export function decodeFile(path: string, bytes: Buffer, named?: string): DecodedText {
  const marked = getBOMEncoding(bytes);
  const encoding = marked ?? unmarkedUtf16(bytes) ?? (named && !isUtf8(bytes) ? named : 'utf-8');
  try {
    const text = decode(bytes, encoding, { fatal: true });
    if (!text.includes('\0')) return { text, encoding, byteOrderMark: marked !== null };
  } catch (error) {
    if (!(error instanceof TypeError)) throw fileFailure('read', path, error);
  }
  throw notText(path, bytes, encoding);
}

export function isKnownEncoding(label: string): boolean {
  try {
    new TextDecoder(label);
    return true;
  } catch {
    return false;
  }
}

function decode(bytes: Buffer, encoding: string, options: { fatal: boolean }): string {
  const decoder = new TextDecoder(encoding, options);
  if (encoding === 'utf-8') return decoder.decode(bytes);
  // Unless it streams, Node 20 reads windows-1252 as Latin-1, and loses € and curly quotes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Libraries know UTF-16 only by its mark. In SQL and tables, every other byte of it is zero. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, 512);
  if (!sample.includes(0)) return undefined;
  const zeros = (parity: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (odd > sample.length / 4 && even < odd / 8) return 'utf-16le';
  if (even > sample.length / 4 && odd < even / 8) return 'utf-16be';
  return undefined;
}

function notText(path: string, bytes: Buffer, encoding: string): Failure {
  const save = 'Save the file as plain UTF-8 text';
  const format = OTHER_FORMATS.find(([start]) => start.test(bytes.toString('hex', 0, 4)))?.[1];
  if (format)
    return new Failure('invalid-encoding', `The file is ${format}.`, `${save}.`, { path });

  const text = decode(bytes, encoding, { fatal: false });
  const at = text.search(/[\0\uFFFD]/);
  const [message, help] =
    text[at] === '\0'
      ? ['The file holds a NUL byte.', `${save}.`]
      : [
          `The bytes here are not valid ${encoding.toUpperCase()}, so the file is in another encoding.`,
          `${save}, or name its encoding, as in --encoding windows-1252.`,
        ];
  const position = new SourceText(text.slice(0, at)).position(at);
  return new Failure('invalid-encoding', message, help, { path, ...position });
}
