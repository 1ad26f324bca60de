// What the adapters share for a job of several statements.
import { EngineUnavailable, QueryError } from './engine.js';
import type { EngineResult, Step, StepsJob } from './engine.js';
import type { LoadedTables } from './loaded-tables.js';

/** Gives the results of the queries. A `QueryError` gets the number of its step. */
export async function eachStep(
  { steps }: StepsJob,
  run: (step: Step) => Promise<EngineResult> | EngineResult,
): Promise<EngineResult[]> {
  const results: EngineResult[] = [];
  for (const [index, step] of steps.entries()) {
    try {
      const result = await run(step);
      if (step.kind === 'query') results.push(result);
    } catch (error) {
      throw error instanceof QueryError ? new QueryError(error.message, error.stage, index) : error;
    }
  }
  return results;
}

export const NO_RESULT: EngineResult = { columns: [], rows: [] };

/** A scratch schema that lasts from job to job. */
export interface Scratch {
  readonly tables: LoadedTables;
  /** Runs one of verify's own statements. */
  readonly send: (sql: string) => Promise<unknown>;
  /** Removes whatever table or view has this name, if there is one. */
  readonly drop: (name: string) => Promise<void>;
}

/** Runs the steps so that they neither see an earlier job's work nor leave any for a later one. */
export async function stepsInScratch(
  job: StepsJob,
  { tables, send, drop }: Scratch,
  run: (step: Step) => Promise<EngineResult>,
): Promise<EngineResult[]> {
  const defined = new Set(job.steps.flatMap(({ names = [] }) => names));
  const dropAll = async (names: Iterable<string>): Promise<void> => {
    for (const name of names) await drop(name);
  };
  await dropAll([...defined].filter((name) => tables.holds(name)));
  // Should the run be stopped, the engine still knows what to remove.
  for (const name of defined) tables.forget(name);
  await tables.load(job.tables, send);
  for (const { name } of job.tables) tables.forgetRows(name);
  const outcome = await eachStep(job, run).catch((error: unknown) => {
    if (error instanceof QueryError) return error;
    throw error;
  });
  for (const name of defined) tables.forget(name);
  await dropAll(defined).catch((error: unknown) => {
    if (error instanceof EngineUnavailable || !(outcome instanceof QueryError)) throw error;
  });
  if (outcome instanceof QueryError) throw outcome;
  return outcome;
}
