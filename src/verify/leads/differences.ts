// Where someone's translation reads like neither the source nor transom's own translation. A mistake
// can be anywhere, but it is likeliest there.
import { foldName, isName, nameOf, type Token } from '../sql/tokens.js';

/** What stands at and around one difference. */
export interface Lead {
  /** Of columns, folded. */
  readonly names: readonly string[];
  /** Numbers as written, and texts without their quotes. Those that differ, if any do. */
  readonly literals: readonly string[];
  /** No right text has those literals. */
  readonly areNew?: boolean;
}

interface Word {
  readonly kind: 'name' | 'literal' | 'other';
  readonly text: string;
}

/** Texts are compared by their runs of this many words. */
const RUN = 3;
/** A longer difference makes several leads. */
const LONGEST = 12;
/** How far back a column is looked for, as from the end of an IN list. */
const REACH = 60;

/** `known` are the texts that are taken to be right. */
export function leadsIn(
  translation: readonly Token[],
  known: readonly (readonly Token[])[],
  columns: ReadonlySet<string>,
): Lead[] {
  const given = wordsOf(translation, columns);
  const others = known.filter((it) => it.length > 0).map((it) => wordsOf(it, columns));
  const inGiven = countRuns(given);
  const inOthers = others.map(countRuns);
  const surplus = (run: string): number[] =>
    inOthers.map((counts) => (inGiven.get(run) ?? 0) - (counts.get(run) ?? 0));
  const usual = new Set(others.flat().map(({ text }) => text));
  const gained = leadsWhere(given, (run) => surplus(run).every((it) => it > 0), usual);
  const lost = leadsWhere(others[0] ?? [], (run) => surplus(run).every((it) => it < 0), usual);
  // A changed word is both a gain and a loss, and one lead does for the two.
  const named = new Set(gained.flatMap(({ names }) => names));
  const leads = [
    ...gained.filter(({ names }) => names.length > 0),
    ...lost.filter(({ names }) => names.some((it) => !named.has(it))),
  ];
  return [...new Map(leads.map((lead) => [JSON.stringify(lead), lead])).values()];
}

function leadsWhere(
  words: readonly Word[],
  differs: (run: string) => boolean,
  usual: ReadonlySet<string>,
): Lead[] {
  const differing = runsOf(words).map(differs);
  const leads: Lead[] = [];
  for (let start = differing.indexOf(true); start >= 0;) {
    let end = start + 1;
    while (differing[end] && end - start < LONGEST) end++;
    const within = words.slice(start, end + RUN - 1);
    const before = textsOf(words.slice(Math.max(0, start - REACH), start + RUN), 'name');
    const literals = textsOf(within, 'literal');
    const unusual = literals.filter((it) => !usual.has(it));
    leads.push({
      names: [...new Set([...before.slice(-1), ...textsOf(within, 'name')])],
      literals: [...new Set(unusual.length > 0 ? unusual : literals)],
      areNew: unusual.length > 0,
    });
    start = differing.indexOf(true, end);
  }
  return leads;
}

function textsOf(words: readonly Word[], kind: Word['kind']): string[] {
  return words.filter((word) => word.kind === kind).map(({ text }) => text);
}

function runsOf(words: readonly Word[]): string[] {
  const texts = words.map(({ text }) => text);
  return texts.map((_, start) => texts.slice(start, start + RUN).join(' '));
}

function countRuns(words: readonly Word[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const run of runsOf(words)) counts.set(run, (counts.get(run) ?? 0) + 1);
  return counts;
}

/** Without what writers choose freely: case, quotes, AS and the table before a column. */
function wordsOf(tokens: readonly Token[], columns: ReadonlySet<string>): Word[] {
  return tokens.flatMap((token, index): Word | [] => {
    const [previous, next] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
    if (token.kind === 'text') {
      const text = token.text.replace(/^\w*['"]|['"]$/g, '').replaceAll("''", "'");
      return { kind: 'literal', text };
    }
    if (/^\d/.test(token.text)) {
      return { kind: 'literal', text: previous === '-' ? `-${token.text}` : token.text };
    }
    const text = foldName(nameOf(token));
    if (text === '.' || next === '.' || text === 'as') return [];
    return { kind: isName(token) && next !== '(' && columns.has(text) ? 'name' : 'other', text };
  });
}
