// Scripts use the same few words again and again, so each is put in upper case only once.

export interface Word {
  readonly written: string;
  readonly upperCase: string;
}

/** Keeps the table small in a process that lives long. */
const MOST_WORDS = 20_000;

const known = new Map<string, Word>();

export function wordOf(text: string): Word {
  let word = known.get(text);
  if (word) return word;
  if (known.size >= MOST_WORDS) known.clear();
  word = { written: intern(text), upperCase: intern(text.toUpperCase()) };
  known.set(word.written, word);
  return word;
}

/**
 * An engine keeps one copy of each property's name, and compares such copies without reading them.
 * Unlike a slice, the copy does not keep the whole script in memory.
 */
function intern(text: string): string {
  return Object.keys({ __proto__: null, [text]: true })[0] ?? text;
}
