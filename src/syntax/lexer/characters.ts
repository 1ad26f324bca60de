export const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
export const DOUBLE_QUOTE = 0x22;
export const DOLLAR = 0x24;
export const PERCENT = 0x25;
export const QUOTE = 0x27;
export const STAR = 0x2a;
export const PLUS = 0x2b;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const CAPITAL_E = 0x45;
export const BACKSLASH = 0x5c;
export const SMALL_E = 0x65;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

export function isLineBreak(code: number): boolean {
  return code === LINE_FEED || code === CARRIAGE_RETURN;
}

/** Includes what comes with text pasted from a page: no-break and zero-width spaces, a BOM. */
export function isSpace(code: number): boolean {
  if (code < 0x80) return code === 0x20 || (code >= 0x09 && code <= 0x0d);
  return (
    code === 0x85 ||
    code === 0xa0 ||
    code === 0x1680 ||
    (code >= 0x2000 && code <= 0x200b) ||
    code === 0x2028 ||
    code === 0x2029 ||
    code === 0x202f ||
    code === 0x205f ||
    code === 0x3000 ||
    code === 0xfeff
  );
}

export function isNameStart(code: number): boolean {
  if (code < 0x80) {
    return (code >= 0x61 && code <= 0x7a) || (code >= 0x41 && code <= 0x5a) || code === 0x5f;
  }
  // Curly quotes and long dashes are a word processor's doing, and must not pass for names.
  const isPunctuation = code >= 0x2010 && code <= 0x2027;
  return code >= 0x80 && !isPunctuation && !isSpace(code);
}

export function isNamePart(code: number): boolean {
  return isNameStart(code) || isDigit(code);
}

const ASCII_NAME_PARTS = Uint8Array.from({ length: 0x80 }, (_, code) => Number(isNamePart(code)));

/** Most of a script's characters pass through this loop. */
export function skipNameParts(text: string, from: number): number {
  let at = from;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 0x80 ? ASCII_NAME_PARTS[code] === 0 : !isNameStart(code)) break;
  }
  return at;
}

export function skipWhile(text: string, from: number, test: (code: number) => boolean): number {
  let at = from;
  while (at < text.length && test(text.charCodeAt(at))) at++;
  return at;
}
