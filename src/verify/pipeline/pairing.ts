// Finds, in someone's translation of a file, the statements that do the work of each of the source's.
import { append } from '#ir/lists';
import type { Profile } from '#target';
import type { Path } from '../sql/confine-change.js';
import { queryIn, startsQuery, type FoundQuery } from '../sql/statements.js';
import { boundsTransaction } from '../sql/steps.js';
import type { Token } from '../sql/tokens.js';
import { align, wordsIn, type Act, type Intent } from '../writes/align.js';
import { readStatement } from '../writes/runs.js';
import { intentOf } from '../writes/source-writes.js';
import { isOwn, OWN, stagingIn, type Access } from '../writes/staging.js';
import type { Unit } from './units.js';

type Statement = readonly Token[];

export interface Pairing {
  readonly parts: ReadonlyMap<Unit, readonly Statement[]>;
  /** Views that only the translation makes. */
  readonly helpers: readonly FoundQuery[];
  /** They write to a table or are queries, and have no counterpart. */
  readonly unpaired: readonly Statement[];
  /** They set up the session or the database, which verify does in its own way. */
  readonly passedOver: readonly Statement[];
  /** By the key of a table, its unique indexes. */
  readonly indexes: ReadonlyMap<string, readonly Path[]>;
}

interface Found extends Access {
  readonly tokens: Statement;
}

/** Queries are paired as if they all filled this table. */
const RESULTS = '';

/** `keyOf` gives the key of the source's table that a name in the translation means. */
export function pairStatements(
  units: readonly Unit[],
  statements: readonly Statement[],
  keyOf: (path: Path) => string | undefined,
  profile: Profile,
): Pairing {
  const identify = (path: Path): string => keyOf(path) ?? OWN + path.at(-1);
  const passedOver: Statement[] = [];
  const helpers: FoundQuery[] = [];
  const indexes = new Map<string, Path[]>();
  const found: Found[] = [];
  statements.forEach((tokens, index) => {
    const { definition, writes, reads, ...read } = readStatement(
      [...tokens],
      index,
      profile,
      identify,
    );
    const creation = definition?.action === 'create' ? definition : undefined;
    const act = read.act ?? (definition && 'alter');
    if (definition?.action === 'key') append(indexes, writes[0] ?? '', definition.columns);
    else if (creation?.object === 'VIEW' && writes.every(isOwn))
      helpers.push(...[queryIn(tokens) ?? []].flat());
    else if (act !== undefined || startsQuery(tokens, 0))
      found.push({ index, tokens, act, writes, reads });
    else if (!boundsTransaction(tokens)) passedOver.push(tokens);
  });

  const theirs = new Map<string, Found[]>();
  for (const it of found) {
    const key = it.act ? it.writes.find((table) => !isOwn(table)) : RESULTS;
    if (key !== undefined) append(theirs, key, it);
  }
  const ours = new Map<string, Unit[]>();
  for (const unit of units)
    if (unit.target || unit.isQuery) append(ours, unit.target?.key ?? RESULTS, unit);

  const withStaging = stagingIn(found);
  const parts = new Map<Unit, Statement[]>();
  const used = new Set<Found>();
  for (const [key, sources] of ours) {
    const candidates = theirs.get(key) ?? [];
    const runs =
      key === RESULTS ? oneEach(sources, candidates) : runsOf(sources, candidates, withStaging);
    sources.forEach((unit, at) => {
      const run = withStaging(runs[at] ?? []);
      for (const it of run) used.add(it);
      parts.set(
        unit,
        run.map(({ tokens }) => tokens),
      );
    });
  }
  // Each use of a staging table makes its own, so none has to be cleared away.
  const isLeftOver = (it: Found): boolean =>
    !used.has(it) && !(it.act === 'drop' && it.writes.every(isOwn));
  return {
    parts,
    helpers,
    indexes,
    passedOver,
    unpaired: found.filter(isLeftOver).map(({ tokens }) => tokens),
  };
}

function oneEach(sources: readonly Unit[], queries: readonly Found[]): Found[][] {
  return sources.length === queries.length ? queries.map((query) => [query]) : [];
}

function runsOf(
  sources: readonly Unit[],
  candidates: readonly Found[],
  withStaging: (start: readonly Found[]) => Found[],
): Found[][] {
  const wanted = sources.map((unit) => {
    const { lowered, file } = unit;
    return {
      intent: intentFor(unit),
      text: file.document.source.text.slice(lowered.span.start, lowered.span.end),
    };
  });
  const given = candidates.map((it) => {
    const words = withStaging([it]).flatMap(({ tokens }) => tokens.map(({ text }) => text));
    return { act: it.act as Act, index: it.index, words: wordsIn(words.join(' ')) };
  });
  return align(wanted, given).map(([start, end]) => candidates.slice(start, end));
}

function intentFor({ statement, lowered }: Unit): Intent {
  const read = statement ?? lowered.statement;
  if (read?.kind === 'alter') return 'alter';
  return (read && intentOf(read)?.[1]) ?? 'create';
}
