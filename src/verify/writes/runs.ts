// Finds, in anyone's translation, the run of statements that does the work of each write of the source.
import { cached } from '#interpret/value';
import type { Profile } from '#target';
import { survey, writtenBy, type FoundChange, type Path } from '../sql/confine-change.js';
import { copyFor } from '../sql/confine.js';
import { definitionIn, namesIn, type Definition } from '../sql/definitions.js';
import { queryIn, type FoundQuery } from '../sql/statements.js';
import { joinTokens, type Token } from '../sql/tokens.js';
import { align, wordsIn, writesNoRows, type Act, type Intent } from './align.js';
import { isOwn, OWN, stagingIn, type Access } from './staging.js';
import { needsKey, rulesIn, type TableRules } from './target-table.js';

export interface SourceTable {
  readonly key: string;
  readonly paths: readonly Path[];
}

/** A statement of the source that writes, makes or drops a table. */
export interface SourceWrite {
  readonly table: string;
  readonly intent: Intent;
  readonly text: string;
  /** The keys of the tables that it reads. */
  readonly reads: ReadonlySet<string>;
}

export interface Run {
  /** In the order of the script, with those that fill its staging tables. */
  readonly statements: readonly (readonly Token[])[];
  /** What each of those that write the table itself does to it. */
  readonly acts: readonly Act[];
  /** Whether a staging table is filled by more than the query that creates it. */
  readonly stagesInSteps: boolean;
  /** Whether it also writes a table that the source only reads. */
  readonly doesMore: boolean;
  /** The query that gives the new rows, where there is just one. */
  readonly query?: FoundQuery;
  /** From the translation's own CREATE TABLE, if it has one. */
  readonly rules?: TableRules;
  /** The unique indexes that it gives the table. */
  readonly indexes?: readonly Path[];
}

interface Runs<Source> {
  readonly runs: ReadonlyMap<Source, Run>;
  /** The views and staging tables of the runs. */
  readonly helpers: readonly FoundQuery[];
  /** The statements that belong to no run. */
  readonly rest: readonly Token[][];
  /** Those of them that update or delete rows of a table which the source only reads. */
  readonly unwanted: ReadonlySet<readonly Token[]>;
  /** The names of the translation's own tables whose rows change after their CREATE. */
  readonly changing: ReadonlySet<string | undefined>;
}

interface Found extends Access {
  readonly tokens: Token[];
  readonly definition?: Definition;
}

const ROW_ACTS = new Set<Act | undefined>([
  'insert',
  'overwrite',
  'upsert',
  'update',
  'delete',
  'merge',
]);

export function findRuns<Source extends SourceWrite>(
  sources: readonly Source[],
  tables: readonly SourceTable[],
  script: readonly Token[][],
  profile: Profile,
): Runs<Source> {
  const writers = sources.filter(({ intent }) => !writesNoRows(intent) && intent !== 'create');
  const written = new Set(writers.map(({ table }) => table));
  const writtenTables = tables.filter(({ key }) => written.has(key));
  const found = script.map((tokens, index) =>
    readStatement(tokens, index, profile, (path, isWritten) => {
      const table = copyFor(tables, path) ?? (isWritten ? copyFor(writtenTables, path) : undefined);
      return table?.key ?? OWN + path.at(-1);
    }),
  );
  const byTable = new Map<string, Found[]>();
  const writing = (table: string): Found[] => cached(byTable, table, () => []);
  for (const statement of found)
    for (const table of statement.writes) writing(table).push(statement);

  const withStaging = stagingIn(found);
  const mains = new Map<Source, Found[]>();
  for (const table of written) {
    const own = sources.filter((it) => it.table === table);
    const declarations = writing(table).filter((it, at, all) => onlyDeclares(it, all[at - 1]));
    const isDefined = own.some(({ intent }) => intent === 'define');
    const steps = writing(table).filter(
      (it) => it.act && (isDefined || !declarations.includes(it)),
    );
    const described = steps.map((it) => {
      const all = withStaging([it]);
      const text = all.map(({ tokens }) => joinTokens(tokens)).join(' ');
      const reads = all.flatMap(({ reads }) => reads.filter((name) => !isOwn(name)));
      return { act: it.act as Act, index: it.index, words: wordsIn(text), reads };
    });
    const wanted = own.map((it) => ({ ...it, tables: new Set([table, ...it.reads]) }));
    align(wanted, described).forEach(([start, end], at) => {
      const source = own[at] as Source;
      const main = steps.slice(start, end).filter((it) => !declarations.includes(it));
      if (main.length > 0 && writers.includes(source)) mains.set(source, main);
    });
  }

  const strays = straysOf(mains, found, sources);
  const used = new Set<Found>();
  const runs = new Map<Source, Run>();
  for (const [source, main] of mains) {
    const all = withStaging([...main, ...(strays.get(source) ?? [])]);
    for (const statement of all) used.add(statement);
    const queries = main.flatMap(({ tokens }) => queryIn(tokens) ?? []);
    const earlier = writing(source.table).filter(({ index }) => index < (main[0]?.index ?? 0));
    runs.set(source, {
      statements: all.filter((it) => !isView(it)).map(({ tokens }) => tokens),
      acts: [...main, ...(strays.get(source) ?? [])].map(({ act }) => act ?? 'drop'),
      stagesInSteps: all.some(({ act, writes }) => act !== 'create' && writes.every(isOwn)),
      doesMore: strays.has(source),
      query: queries.length === 1 ? queries[0] : undefined,
      ...declaredBy(earlier),
    });
  }
  const staged = new Set([...used].flatMap(({ writes }) => writes.filter(isOwn)));
  const helpers = [...used].filter((it) => it.act === 'create' && it.writes.every(isOwn));
  const tidies = (it: Found): boolean => it.act === 'drop' && it.writes.every((t) => staged.has(t));
  const rest = found.filter((it) => !used.has(it) && !tidies(it));
  const filled = new Set(
    sources.flatMap(({ table, intent }) => (writesNoRows(intent) ? [] : table)),
  );
  const unwanted = rest.filter(
    ({ act = '', writes }) =>
      /^(update|delete|merge)$/.test(act) && writes.some((it) => !isOwn(it) && !filled.has(it)),
  );
  const changing = found.flatMap(({ act, writes }) =>
    ROW_ACTS.has(act) ? writes.filter(isOwn) : [],
  );
  return {
    changing: new Set(changing.map((table) => table.slice(OWN.length))),
    runs,
    helpers: helpers.flatMap(({ tokens }) => queryIn(tokens) ?? []),
    rest: rest.map(({ tokens }) => tokens),
    unwanted: new Set(unwanted.map(({ tokens }) => tokens)),
  };
}

function isView({ definition, writes }: Found): boolean {
  return (
    !!definition && 'object' in definition && definition.object === 'VIEW' && writes.every(isOwn)
  );
}

export function readStatement(
  tokens: Token[],
  index: number,
  profile: Profile,
  identify: (path: Path, isWritten: boolean) => string,
): Found {
  const definition = definitionIn(tokens);
  const creation = definition?.action === 'create' ? definition : undefined;
  const { changes, tables } = survey(definition ? (creation?.query ?? []) : tokens, profile);
  const written = definition
    ? namesIn(definition).map(({ path }) => path)
    : changes.flatMap(writtenBy);
  return {
    index,
    tokens,
    definition,
    act: definition ? actOfDefinition(definition) : changes[0] && actOf(changes),
    writes: [...new Set(written.map((path) => identify(path, true)))],
    reads: tables.map((path) => identify(path, false)),
  };
}

export function actOf(changes: readonly FoundChange[]): Act {
  const [change] = changes;
  if (change === undefined || changes.length > 1 || change.verb === 'MERGE') return 'merge';
  if (change.verb === 'UPDATE') return 'update';
  if (change.verb === 'DELETE') return 'delete';
  return needsKey(change) ? 'upsert' : change.words.includes('OVERWRITE') ? 'overwrite' : 'insert';
}

function actOfDefinition(definition: Definition): Act | undefined {
  if (definition.action === 'key' || definition.action === 'alter') return undefined;
  if (definition.action === 'truncate') return 'delete';
  if (definition.action !== 'create') return definition.action;
  const { query, whenExists, object } = definition;
  if (query === undefined) return 'declare';
  return whenExists === 'replace' && object === 'TABLE' ? 'replace' : 'create';
}

/** A CREATE TABLE that takes the place of no table says what the table is, and writes nothing. */
function onlyDeclares({ definition, act }: Found, previous: Found | undefined): boolean {
  const replaces = definition?.action === 'create' && definition.whenExists === 'replace';
  return act === 'declare' && !replaces && previous?.act !== 'drop' && previous?.act !== 'rename';
}

function declaredBy(statements: readonly Found[]): Pick<Run, 'rules' | 'indexes'> {
  const last = statements.findLastIndex(({ definition }) => definition?.action === 'create');
  const definitions = statements.slice(Math.max(last, 0)).map(({ definition }) => definition);
  const [first] = definitions;
  const items = first?.action === 'create' && !first.query ? first.items : undefined;
  const indexes = definitions.flatMap((it) => (it?.action === 'key' ? [it.columns] : []));
  const rules = items && rulesIn(items);
  // After that, the CREATE no longer says what the table's columns are.
  const isAltered = definitions.some((it) => it?.action === 'alter' || it?.action === 'rename');
  return isAltered ? { indexes: [...(rules?.keys ?? []), ...indexes] } : { rules, indexes };
}

/** Gives the nearest run each statement that changes a table which the source only reads. */
function straysOf<Source extends SourceWrite>(
  mains: ReadonlyMap<Source, readonly Found[]>,
  found: readonly Found[],
  sources: readonly Source[],
): Map<Source, Found[]> {
  const strays = new Map<Source, Found[]>();
  const taken = new Set([...mains.values()].flat());
  for (const statement of found.filter((it) => !taken.has(it))) {
    const { act, index, writes } = statement;
    const isExpected = sources.some(
      ({ table, intent }) =>
        writes.includes(table) && (!writesNoRows(intent) || !ROW_ACTS.has(act)),
    );
    if (isExpected || !(ROW_ACTS.has(act) || act === 'drop' || act === 'replace')) continue;
    const distance = (source: Source): number => {
      const gap = index - (mains.get(source)?.at(-1)?.index ?? 0);
      const applies = writes.some((table) => source.reads.has(table));
      return applies ? Math.abs(gap) : Infinity;
    };
    const [nearest] = [...mains.keys()]
      .filter((it) => distance(it) < Infinity)
      .sort((a, b) => distance(a) - distance(b));
    if (nearest) strays.set(nearest, [...(strays.get(nearest) ?? []), statement]);
  }
  return strays;
}
