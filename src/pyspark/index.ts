// The windows that a file makes with PySpark's DataFrame API. They are read, and never translated.
import { numbersAgainstDates } from '#builder/frames';
import type { SqlDocument } from '#document/document';
import { asMap, lowerSource } from '#document/read-source';
import { canParsePython, type PythonNode } from '#regions/python/code';
import { holdsError } from '#regions/python/nodes';
import type * as syntax from '#syntax/tree/index';
import { diagnosticFor, type Diagnostic } from '#text';
import { Columns } from './columns.js';
import { WindowQueries } from './queries.js';
import { PythonValues } from './values.js';
import { withZoneSettings } from './zones.js';

/** A cheap test, which spares most Python the parser. */
const MAY_HOLD_WINDOW = /\b(?:over|(?:session_)?window)\s*\(|\bwindow as\b/i;
const USES_SPARK = /\b(?:pyspark|spark|dbutils)\b|Window\s*\.\s*(?:partition|order)By\b/;

/** It has one query for each window. */
export interface DataFrameWindows extends Pick<SqlDocument, 'syntax' | 'statements'> {
  /** Notes on the parts that only a run would show. */
  readonly assumptions: readonly Diagnostic[];
}

/** Gives nothing for a file that has none. */
export function dataFrameWindows(document: SqlDocument): DataFrameWindows | undefined {
  const { host, dialect, options } = document;
  const code = host?.python;
  if (code === undefined || dialect.engine !== 'Spark' || !mayHoldWindows(code.text))
    return undefined;
  const values = new PythonValues(code, asMap(options.variables));
  const queries = new WindowQueries(new Columns(values, dialect.grammar));

  function statementAt(node: PythonNode): syntax.Statement[] {
    const { span } = node;
    values.startWindow(span);
    try {
      const query = queries.at(node);
      return query && !holdsError(node) ? [{ kind: 'query-statement', query, span }] : [];
    } catch (error) {
      return [{ kind: 'invalid', diagnostic: diagnosticFor(error, span), span }];
    }
  }
  const statements = [...code.all('CallExpression'), ...code.all('String')].flatMap(statementAt);
  if (statements.length === 0) return undefined;
  const script = {
    statements: withZoneSettings(statements, document),
    comments: [],
    diagnostics: [],
  };
  const lowered = lowerSource(script, document.catalog, options).map((each) => {
    const faults = each.statement ? numbersAgainstDates(each.statement) : [];
    const ofApi = faults.filter(({ span }) => /\.\s*over\b/.test(code.slice(span).text));
    return { ...each, diagnostics: [...each.diagnostics, ...ofApi] };
  });
  return { syntax: script, statements: lowered, assumptions: values.assumptions };
}

/** Snowpark has the same names, with Snowflake's meaning. */
export function mayHoldWindows(text: string): boolean {
  const isSpark = USES_SPARK.test(text) && (!text.includes('snowpark') || text.includes('pyspark'));
  return isSpark && MAY_HOLD_WINDOW.test(text) && canParsePython();
}
