// Texts that are likely to match a pattern, and some that just fail to.

export function likeSamples(pattern: string, escape: string): string[] {
  const filled = (many: string, one: string): string => {
    const wildcards: Partial<Record<string, string>> = { '%': many, _: one };
    let text = '';
    let isEscaped = false;
    for (const character of pattern) {
      if (isEscaped) text += character;
      else if (character !== escape) text += wildcards[character] ?? character;
      isEscaped = !isEscaped && character === escape;
    }
    return text;
  };
  return [filled('', 'x'), filled('ab', 'x'), filled('', '')];
}

const CLASS_SAMPLES: ReadonlyMap<string, string> = new Map(
  Object.entries({ d: '7', D: 'x', w: 'w', W: '-', s: ' ', S: 'x', b: '', B: '', t: '\t' }),
);

/** A rough reading is enough: each sample is tested against the condition before it is relied on. */
export function regexSamples(pattern: string): string[] {
  const atom =
    /(\\.|\[\^?(?:\\.|[^\]\\])+\]|\(\?(?:[a-z]*[:)]|<\w+>)|.)(\{\d+(?:,\d*)?\}|[*+?])?\??/gs;
  const sample = (repeats: number, skipsFirstChoice: boolean): string => {
    const choice = skipsFirstChoice ? /(?<=^|[^\\]\(|^\()[^()|]*\|/g : /(?<!\\)\|[^()]*/g;
    return pattern.replace(choice, '').replace(atom, (_, piece: string, quantifier = '') => {
      const count = quantifier.startsWith('{') ? parseInt(quantifier.slice(1)) : undefined;
      const times = count ?? (quantifier === '*' || quantifier === '+' ? repeats : 1);
      return sampleOf(piece).repeat(Math.min(times, 50));
    });
  };
  return [sample(1, false), sample(2, true), `x ${sample(2, false)} ${sample(1, true)}`];
}

/** A text in which one group of the pattern is likely to match the given text. */
export function regexWithGroup(pattern: string, group: number, text: string): string {
  if (group === 0) return text;
  let [count, depth, start] = [0, 0, -1];
  for (const { 0: token, index } of pattern.matchAll(/\\.|\[(?:\\.|[^\]\\])+\]|\(\??|\)/gs)) {
    if (token === '(' && ++count === group) [start, depth] = [index, 0];
    if (token.startsWith('(')) depth++;
    if (token !== ')' || --depth > 0 || start < 0) continue;
    const [sample = ''] = regexSamples(`${pattern.slice(0, start)}\0${pattern.slice(index + 1)}`);
    return sample.replace('\0', () => text);
  }
  return text;
}

function sampleOf(piece: string): string {
  if (piece.startsWith('\\')) return CLASS_SAMPLES.get(piece.slice(1)) ?? piece.slice(1);
  if (piece.startsWith('[^')) return piece.includes('a-z') ? '7' : 'q';
  if (piece.startsWith('['))
    return piece[1] === '\\' ? sampleOf(piece.slice(1, 3)) : piece.charAt(1);
  if (/^[()^$|]/.test(piece)) return '';
  return piece === '.' ? 'x' : piece;
}

/** Texts that hold a separator or a sought text in each place where it could stand. */
export function aroundText(text: string): string[] {
  return [`a${text}b`, `${text}a`, `b${text}`, `a${text}b${text}${text}c`];
}
