// Makes a script ready to run as it stands, and records what had to be made up for that.
import type { SqlDocument } from '#document/document';
import { asMap } from '#document/read-source';
import type { Assumption } from '#library/types/verify';
import type { Catalog } from '#lower/catalog';
import type { LoweredStatement } from '#lower/script';
import { isCalled } from '#run/index';
import { inferredTable } from '#tables/typed-table';
import { onOwnEngine } from '#translate/own-dialect/own-engine';
import { tablesIn } from '../inputs.js';
import type { Plan } from '../plan.js';
import { flattened } from '../source-statements.js';
import { chooseTime } from './clock.js';
import { guessTheRest } from './guesses.js';
import { readWithValues } from './values/index.js';
import { statementsToTranslate } from './values/kept-translation.js';
import { SessionVariables } from './values/session-variables.js';

export interface PreparedScript {
  readonly document: SqlDocument;
  /** With what the script settles: the form of the target, and the time. */
  readonly plan: Plan;
  /** The declared tables, the given ones and the guessed ones. */
  readonly catalog: Catalog;
  /** For the interpreter: lowered with `catalog`. */
  readonly typed: readonly LoweredStatement[];
  /** For the translation, one for each of `typed`: they know no more than `translate` would. */
  readonly asWritten: readonly LoweredStatement[];
  readonly assumptions: readonly Assumption[];
  readonly inferredSchema?: string;
}

/** In a pipeline, `projectSchema` has the tables of all the files, with those guessed for them. */
export function prepareScript(text: string, given: Plan, projectSchema?: Catalog): PreparedScript {
  const read = readWithValues(text, given);
  const { document } = read;
  const sessionVariables = new SessionVariables(asMap(read.plan.variables));
  const plain = ({ statements }: SqlDocument): LoweredStatement[] =>
    sessionVariables.replaceIn(flattened(statements));
  const written = plain(document);
  const assumptions = [...(read.plan.madeUp?.assumptions ?? []), ...sessionVariables.assumptions];
  const { timestamp } = document.dialect.scalars.time;
  const target = onOwnEngine(given.target, document) ?? given.target;
  const toTranslate = sessionVariables.replaceIn(statementsToTranslate(read));
  const { now, assumptions: ofClock } = chooseTime(given, written);
  const plan = { ...read.plan, sessionVariables, target, timestamp, now };
  const known = withGivenTables(projectSchema ?? document.catalog, written, plan);
  const { standIns, ...guessed } = guessTheRest(document, known, toTranslate, plain, plan);
  const { typed } = guessed;
  assumptions.push(...ofClock, ...standIns.assumptions);
  const asWritten = toTranslate.length === typed.length ? toTranslate : typed;
  return { document, plan: { ...plan, standIns }, ...guessed, asWritten, assumptions };
}

/** A given table that nothing declares has the types that its cells suggest. */
export function withGivenTables(
  declared: Catalog,
  written: readonly LoweredStatement[],
  plan: Plan,
): Catalog {
  const catalog = declared.child();
  for (const table of written.flatMap(({ statement }) => tablesIn(statement))) {
    const name = table.columns.find(({ wildcard }) => wildcard)?.undeclared?.[0];
    const raw = plan.tables.find((given) => isCalled(table.name, given.name));
    if (name === undefined || raw === undefined || catalog.findTable(name)) continue;
    catalog.declareTable(name, inferredTable(raw, plan).columns);
  }
  return catalog;
}
