// A file that is changed in place, and has to keep every byte that no edit touches.
import type iconvLite from 'iconv-lite';
import { Failure } from '../failure.js';
import libraries from '../libraries.cjs';
import { decodeFile } from './encoding.js';
import { writeAtomically } from './write.js';

export interface Editable {
  /** With the file's own line ends. */
  readonly text: string;
  /** The byte order mark before the text, or nothing. */
  readonly mark: string;
  readonly save: (text: string) => void;
}

export function editable(path: string, bytes: Buffer, fallback?: string): Editable {
  const { text, encoding, byteOrderMark } = decodeFile(path, bytes, fallback);
  const mark = byteOrderMark ? '\uFEFF' : '';

  function save(changed: string): void {
    const iconv = libraries['iconv-lite']() as typeof iconvLite;
    // A label such as latin1 means what the decoder took it for.
    const name = new TextDecoder(encoding).encoding;
    const encode = (whole: string): Buffer => iconv.encode(mark + whole, name, { addBOM: false });
    if (!iconv.encodingExists(name) || !encode(text).equals(bytes)) {
      const message = `It was not fixed, as writing it in ${name} would change other bytes too.`;
      throw new Failure('unwritable-file', message, 'Save the file as UTF-8.', { path });
    }
    writeAtomically(path, encode(changed));
  }
  return { text, mark, save };
}
