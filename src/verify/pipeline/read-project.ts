// Prepares the files of a project together: one value for each placeholder, and one schema.
import type { SqlDocument } from '#document/document';
import { declareAll } from '#document/read-source';
import type { Assumption } from '#library/types/verify';
import type { Catalog } from '#lower/catalog';
import type { LoweredStatement } from '#lower/script';
import { definitionsIn } from '#project/definitions';
import type { Plan } from '../plan.js';
import { guessSchema, type Results } from '../schema/index.js';
import { chooseTime } from '../setup/clock.js';
import { prepareScript, withGivenTables, type PreparedScript } from '../setup/prepare.js';
import { warningsOf, withResults } from '../setup/guesses.js';
import { readWithValues } from '../setup/values/index.js';
import { flattened } from '../source-statements.js';
import { asScripts, type ProjectSource, type Script } from './scripts.js';
import { projectPlan } from './units.js';
import { chooseValues, variablesFor } from './values.js';

export interface PreparedFile extends PreparedScript {
  readonly path: string;
  readonly script: Script;
}

export interface PreparedProject {
  readonly files: readonly PreparedFile[];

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
    const variables = variablesFor(script, madeUp);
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
  // All the files run at one time.
  const statements = known.flatMap(({ document }) => flattened(document.statements));
  const clock = known[0] && chooseTime(known[0].plan, statements);
  const time = clock && { now: clock.now, choosesNow: false };
  const files = known.map(({ path, script, plan }, index): PreparedFile => {
    onFile(path, index);
    const prepared = prepareScript(
      script.text,
      { ...plan, ...time, schema: shared },
      projectSchema,
    );
    return { ...prepared, path, script };
  });
  const all = [
    ...scripts.flatMap(({ assumptions }) => assumptions),
    ...madeUp,
    ...(clock?.assumptions ?? []),
    ...files.flatMap(({ assumptions }) => assumptions),
  ];
  const schemas = new Set([guessed.sql, ...files.map(({ inferredSchema }) => inferredSchema)]);
  return {
    files,
    assumptions: [...new Map(all.map((it) => [JSON.stringify(it), it])).values()],
    inferredSchema: [...schemas].join('') || undefined,
  };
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
  const lower = (catalog: Catalog, results: Results): LoweredStatement[] => {
    if (readings-- < 1) return last;
    const schema = withDefinitions(catalog);
    return (last = files.flatMap(({ document, plan }) =>
      flattened(document.withOptions({ functions: withResults(plan, results), schema }).statements),
    ));
  };
  const { dialect } = first.document;
  const reading = { ...first.plan, timestamp: dialect.scalars.time.timestamp };
  return guessSchema({
    dialect,
    catalog: withGivenTables(declared, written, reading),
    lower,
    warnings: () =>
      files.flatMap(({ document, plan }) =>
        flattened(document.statements).flatMap((it) => warningsOf(it, plan)),
      ),
  });
}
