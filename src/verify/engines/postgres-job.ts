// One job on PostgreSQL, embedded or not. It all happens in a transaction that is rolled back, so
// nothing is left even where the process is killed.
import { createStatement, EngineUnavailable, fieldOf, insertStatements } from './engine.js';
import { QueryError, reasonOf, timedOut, type EngineResult } from './engine.js';
import type { Job, Step, StepsJob } from './engine.js';
import { eachStep } from './steps.js';

export interface PostgresSession {
  /** Runs verify's own statements. */
  script(sql: string): Promise<unknown>;
  /** Runs one statement and no more, and gives each value as text. */
  query(sql: string): Promise<EngineResult>;
}

const QUERY_CANCELED = '57014';

export function runPostgresJob(session: PostgresSession, job: Job): Promise<EngineResult> {
  return withTables(session, job, async () => {
    await session.script('SET TRANSACTION READ ONLY');
    return fetchRows(session, job.sql, job.maxRows);
  });
}

export function runPostgresSteps(session: PostgresSession, job: StepsJob): Promise<EngineResult[]> {
  let isReadOnly = false;
  async function run({ kind, sql }: Step): Promise<EngineResult> {
    // A read-only transaction may change the rows of temporary tables, and those of no others.
    // The setting ends with its savepoint, which lets a definition through.
    if (isReadOnly === (kind === 'definition')) {
      isReadOnly = !isReadOnly;
      await session.script(
        isReadOnly ? 'SAVEPOINT rows_only; SET TRANSACTION READ ONLY' : 'RELEASE rows_only',
      );
    }
    if (kind !== 'query') return session.query(sql);
    const result = await fetchRows(session, sql, job.maxRows);
    await session.script('CLOSE verified');
    return result;
  }
  return withTables(session, job, () =>
    eachStep(job, (step) => run(step).catch((error) => Promise.reject(failure(error, job)))),
  );
}

/** A cursor takes only a query, and gives no more rows than are asked for. */
async function fetchRows(
  session: PostgresSession,
  sql: string,
  maxRows: number,
): Promise<EngineResult> {
  await session.query(`DECLARE verified NO SCROLL CURSOR FOR ${sql}`);
  return session.query(`FETCH ${maxRows} FROM verified`);
}

function failure(error: unknown, job: Job | StepsJob, stage: 'load' | 'query' = 'query'): Error {
  if (error instanceof EngineUnavailable || error instanceof QueryError) return error;
  const isLate = stage === 'query' && fieldOf(error, 'code') === QUERY_CANCELED;
  return isLate ? timedOut(job.seconds) : new QueryError(reasonOf(error), stage);
}

async function withTables<T>(
  session: PostgresSession,
  job: Job | StepsJob,
  work: () => Promise<T>,
): Promise<T> {
  const setUp = [
    'BEGIN READ WRITE',
    'SET LOCAL standard_conforming_strings = on',
    // With no other schema on the path, a bare name can only mean a copy.
    'SET LOCAL search_path = pg_temp',
    "SET LOCAL TimeZone = 'UTC'",
    "SET LOCAL DateStyle = 'ISO'",
    "SET LOCAL IntervalStyle = 'postgres'",
    "SET LOCAL bytea_output = 'hex'",
    'SET LOCAL extra_float_digits = 3',
    'SET LOCAL jit = off',
    `SET LOCAL statement_timeout = ${Math.ceil(job.seconds * 1000)}`,
  ];
  const load = job.tables.flatMap((table) => [
    ...(table.preparations ?? []),
    createStatement(table, 'CREATE TEMPORARY TABLE'),
    ...insertStatements(table),
  ]);
  let stage: 'load' | 'query' = 'load';
  try {
    await session.script(setUp.join(';'));
    if (load.length > 0) await session.script(load.join(';'));
    stage = 'query';
    return await work();
  } catch (error) {
    throw failure(error, job, stage);
  } finally {
    await session.script('ROLLBACK');
  }
}
