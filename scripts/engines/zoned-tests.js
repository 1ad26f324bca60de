// Runs the golden cases that touch instants over columns of the engine's zoned type.
import { emitZoned, touchesInstants, zonedDifference } from '../../golden/support/zoned.js';
import { zonedTableStatements } from '../../golden/support/zoned.js';
import { MissingFeature, QueryError } from './connection.js';

export const ZONED_ENGINES = ['trino', 'bigquery'];

/** `cases` are those that the engine can run by default. */
export async function testZoned(engine, cases, query) {
  const counts = { passed: 0, failed: 0 };
  // BigQuery's evaluator runs no statements, and is given these tables as it starts.
  for (const statement of engine === 'bigquery' ? [] : zonedTableStatements(engine)) {
    await query(statement);
  }
  for (const golden of cases.filter(touchesInstants)) {
    const { sql, diagnostics } = emitZoned(golden, engine);
    let fault;
    try {
      fault = sql ? await zonedDifference(golden, sql, query) : diagnostics.join();
    } catch (error) {
      if (error instanceof MissingFeature) {
        console.log(`NOT RUN ${golden.id} on ${engine} with zoned instants: ${error.message}`);
        continue;
      }
      if (!(error instanceof QueryError)) throw error;
      fault = error.message;
    }
    if (fault !== undefined) console.log(`FAILED ${engine}, zoned: ${golden.id}: ${fault}`);
    counts[fault === undefined ? 'passed' : 'failed'] += 1;
  }
  const { passed, failed } = counts;
  console.log(`${engine}: ${passed} of ${passed + failed} right with zoned instants`);
  return counts;
}
