// Shares out the translation's statements on one table among the source's statements on it.

/** What a statement of the source is for. `define` is a CREATE with no query. */
export type Intent =
  | 'append'
  | 'overwrite'
  | 'upsert'
  | 'update'
  | 'delete'
  | 'merge'
  | 'create'
  | 'define'
  | 'drop'
  | 'rename'
  | 'alter';

/** What a statement of the translation does. `create` and `replace` have a query, and `declare` none. */
export type Act =
  | 'insert'
  | 'overwrite'
  | 'upsert'
  | 'update'
  | 'delete'
  | 'merge'
  | 'create'
  | 'replace'
  | 'declare'
  | 'drop'
  | 'rename'
  | 'alter';

interface Source {
  readonly intent: Intent;
  readonly text: string;
  /** Those that it reads or writes, where they are known. */
  readonly tables?: ReadonlySet<string>;
}

interface Candidate {
  readonly act: Act;
  /** Its place in the script. */
  readonly index: number;
  readonly words: ReadonlySet<string>;
  /** Those of the source's tables that it reads. */
  readonly reads?: readonly string[];
}

const SWAP = '(drop )?(create|replace|declare insert)|(drop |rename )?rename';
/** The runs that usually do the work of each kind of statement. */
const USUAL: Readonly<Record<Intent, RegExp>> = {
  append: /^insert$/,
  overwrite: new RegExp(`^(overwrite|delete insert|${SWAP})$`),
  upsert: /^(upsert|merge|(update|delete) insert)$/,
  update: new RegExp(`^(update|merge|${SWAP})$`),
  delete: new RegExp(`^(delete|${SWAP})$`),
  merge: new RegExp(`^(merge|((update|delete) ?)*(insert|upsert)?( (update|delete))*|${SWAP})$`),
  create: /^(drop )?(create|replace|(declare )?insert)$/,
  define: /^((drop )?declare)?$/,
  drop: /^(drop)?$/,
  rename: /^(rename)?$/,
  alter: /^(alter ?)+$|^rename$/,
};
const KEYWORDS =
  /^(insert|into|update|set|delete|merge|select|from|where|as|and|or|not|on|table|values)$/;
/** What it costs a statement to read a table that its source does not. */
const OTHER_TABLE = 10;
const LONGEST_RUN = 12;
/** How far from the diagonal a run may lie, which keeps a script of thousands of inserts quick. */
const BAND = 50;

export function writesNoRows(intent: Intent): boolean {
  return intent === 'define' || intent === 'drop' || intent === 'rename';
}

export function wordsIn(text: string): Set<string> {
  return new Set(
    text
      .toLowerCase()
      .match(/\w+/g)
      ?.filter((word) => !KEYWORDS.test(word)),
  );
}

/** For each source, the start and end of its run among the candidates. Both keep their order. */
export function align(
  sources: readonly Source[],
  candidates: readonly Candidate[],
): [start: number, end: number][] {
  const count = candidates.length;
  if (sources.length === 1) return [[0, count]];
  const longest = Math.max(LONGEST_RUN, Math.ceil(count / sources.length) + LONGEST_RUN);
  // By the number of candidates given out so far: the best score, and where its last run starts.
  const layers = [new Map([[0, { score: 0, start: 0 }]])];
  sources.forEach(({ intent, text, tables }, at) => {
    const words = wordsIn(text);
    const middle = (count * (at + 1)) / sources.length;
    const layer = new Map<number, { score: number; start: number }>();
    for (const [start, { score: before }] of layers[at] ?? []) {
      let likeness = 0;
      for (let end = start; end <= Math.min(count, start + longest); end++) {
        const last = end > start ? candidates[end - 1] : undefined;
        if (last) likeness += likenessOf(words, last.words);
        if (tables && last?.reads?.some((it) => !tables.has(it))) likeness -= OTHER_TABLE;
        if (Math.abs(end - middle) > BAND + longest) continue;
        const score = before + likeness + shapeScore(intent, candidates.slice(start, end));
        if (score > (layer.get(end)?.score ?? -Infinity)) layer.set(end, { score, start });
      }
    }
    layers.push(layer);
  });
  const runs: [number, number][] = [];
  for (let at = sources.length, end = count; at > 0; at--) {
    const start = layers[at]?.get(end)?.start ?? end;
    runs.push([start, end]);
    end = start;
  }
  return runs.reverse();
}

/** From 0 to 6, by the names and values that they share. */
function likenessOf(source: ReadonlySet<string>, candidate: ReadonlySet<string>): number {
  const shared = [...candidate].filter((word) => source.has(word)).length;
  return (4 * shared) / (candidate.size || 1) + (2 * shared) / (source.size || 1);
}

function shapeScore(intent: Intent, run: readonly Candidate[]): number {
  const isUsual = USUAL[intent].test(run.map(({ act }) => act).join(' '));
  // A definition may have no counterpart, and must never hide a write from the comparison.
  if (writesNoRows(intent)) return isUsual ? 2 * run.length : -1000;
  if (run.length === 0) return -4;
  const gaps = run.filter(({ index }, at) => at > 0 && index - (run[at - 1]?.index ?? 0) > 1);
  return (isUsual ? 3 : 0) - gaps.length / 2;
}
