// Prepares the files of a project together: one value for each placeholder, and one schema.
import type { SqlDocument } from '#document/document';
import { asMap, declareAll, forInterpreter } from '#document/read-source';
import type { Assumption } from '#library/types/verify';
import type { Catalog, Declaration } from '#lower/catalog';
import type { LoweredStatement } from '#lower/script';
import { definitionsIn } from '#project/definitions';
import type { Plan } from '../plan.js';
import { guessSchema } from '../schema/index.js';
import { prepareScript, withGivenTables, type PreparedScript } from '../setup/prepare.js';
import { readWithValues } from '../setup/values/index.js';
import { flattened } from '../source-statements.js';
import { asScripts, type ProjectSource, type Script } from './scripts.js';
import { projectPlan } from './units.js';

export interface PreparedFile extends PreparedScript {
  readonly path: string;
  readonly script: Script;
}

export interface PreparedProject {
  readonly files: readonly PreparedFile[];
  /** Each file of the project, even one that gave no SQL to prepare. */
  readonly scripts: readonly Script[];
  readonly assumptions: readonly Assumption[];
  readonly inferredSchema?: string;
}

/** Guessing reads the whole project again at each try, so it ends after this many statements. */
const MOST_STATEMENTS_READ = 20_000;
const FEWEST_READINGS = 6;

/** `declared` holds the tables that no file of the project defines. */
export function prepareProject(
  sources: readonly ProjectSource[],
  declared: Catalog,
  onFile: (path: string, index: number) => void,
): PreparedProject {
  const base = declared.child();
  const scripts = asScripts(sources, base);
  const madeUp = chooseValues(scripts, base, declared.ownDeclarations());
  const read = scripts.map((script) => {
    const variables = withValues(asMap(script.plan.variables), madeUp);
    const { document, plan } = readWithValues(script.text, {
      ...script.plan,
      schema: base,
      variables,
    });
    return { path: script.path, script, plan, document };
  });
  const withDefinitions = (catalog: Catalog): Catalog => {
    const child = catalog.child();
    const definitions = read.map(({ document }) => definitionsIn(document.syntax));
    const [first, second] = read;
    if (first && second) declareAll(definitions, child, first.plan);
    return child;
  };
  const shared = withDefinitions(base);
  const known = read.map((it) => ({
    ...it,
    document: it.document.withOptions({ schema: shared }),
  }));
  const position = new Map(
    projectPlan(known, []).order.map(({ file }, index) => [file.path, index]),
  );
  known.sort((a, b) => (position.get(a.path) ?? 0) - (position.get(b.path) ?? 0));

  const guessed = guessTogether(known, base, withDefinitions);
  const projectSchema = withDefinitions(guessed.catalog);
  let now: bigint | undefined;
  const files = known.map(({ path, script, plan }, index): PreparedFile => {
    onFile(path, index);
    const prepared = prepareScript(script.text, { ...plan, schema: shared }, projectSchema);
    if (prepared.plan.now !== plan.now) now ??= prepared.plan.now;
    return { ...prepared, path, script };
  });
  const all = [
    ...scripts.flatMap(({ assumptions }) => assumptions),
    ...madeUp,
    ...files.flatMap(({ assumptions }) => assumptions),
  ];
  const schemas = new Set([guessed.sql, ...files.map(({ inferredSchema }) => inferredSchema)]);
  return {
    files: files.map((file) => ({ ...file, plan: { ...file.plan, now: now ?? file.plan.now } })),
    scripts,
    assumptions: [...new Map(all.map((it) => [`${it.kind} ${it.name} ${it.value}`, it])).values()],
    inferredSchema: [...schemas].join('') || undefined,
  };
}

/** The first file to use a placeholder chooses its value, which goes into the declared names too. */
function chooseValues(
  scripts: readonly Script[],
  declared: Catalog,
  tables: readonly Declaration[],
): Assumption[] {
  const chosen: Assumption[] = [];
  for (const { text, plan } of scripts) {
    const variables = withValues(asMap(plan.variables), chosen);
    const { madeUp } = readWithValues(text, { ...plan, schema: declared, variables }).plan;
    if (madeUp === undefined) continue;
    chosen.push(...madeUp.assumptions);
    for (const table of tables) {
      const name = madeUp.pasteInto(table.path.join('.'));
      if (name === table.path.join('.')) continue;
      declared.declare({ ...table, path: name.split('.'), key: name.toLowerCase() });
    }
  }
  return chosen;
}

function withValues(
  given: ReadonlyMap<string, string>,
  chosen: readonly Assumption[],
): ReadonlyMap<string, string> {
  if (chosen.length === 0) return given;
  const values = new Map(chosen.map(({ name, value }) => [name, value]));
  // The command watches which of its own are asked for.
  const get = (name: string): string | undefined => given.get(name) ?? values.get(name);
  return Object.assign(new Map([...values, ...given]), { get });
}

/** A table that nothing declares gets the columns that any file uses. */
function guessTogether(
  files: readonly { readonly document: SqlDocument; readonly plan: Plan }[],
  declared: Catalog,
  withDefinitions: (catalog: Catalog) => Catalog,
): { catalog: Catalog; sql?: string } {
  const [first] = files;
  if (first === undefined) return { catalog: declared };
  const written = files.flatMap(({ document }) => flattened(document.statements));
  let readings = Math.max(FEWEST_READINGS, MOST_STATEMENTS_READ / (1 + written.length));
  let last = written;
  const lower = (catalog: Catalog): LoweredStatement[] => {
    if (readings-- < 1) return last;
    const schema = withDefinitions(catalog);
    return (last = files.flatMap(({ document, plan }) =>
      flattened(document.withOptions({ ...forInterpreter(plan), schema }).statements),
    ));
  };
  const { dialect } = first.document;
  const reading = { ...first.plan, timestamp: dialect.scalars.time.timestamp };
  return guessSchema({
    dialect,
    catalog: withGivenTables(declared, written, reading),
    lower,
    warnings: () => written.flatMap(({ diagnostics }) => diagnostics),
  });
}
