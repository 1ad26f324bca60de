// Google's analyzer and reference evaluator for BigQuery's language, loaded with the golden tables.
import { SESSION_ZONE, TABLES } from '../../../golden/support/tables.js';
import { ZONED_TABLES } from '../../../golden/support/zoned.js';
import { MissingFeature, QueryError } from '../connection.js';
import { Catalog } from './catalog.js';
import { lackBehind, NOT_ON_BIGQUERY, UNFINISHED, withStandIns } from './gaps.js';
import { startService } from './service.js';
import { decode } from './values.js';

const ENGINE = 'ZetaSQL reference evaluator';
const DEFAULT_DATASET = { namePath: ['dataset_id'], type: { typeKind: 'TYPE_STRING' } };

const TYPES = new Map([
  ['INT', 'INT64'],
  ['BIGINT', 'INT64'],
  ['DECIMAL', 'NUMERIC'],
  ['DOUBLE', 'FLOAT64'],
  ['TIMESTAMP', 'DATETIME'],
  ['TIMESTAMP_NTZ', 'DATETIME'],
  ['INSTANT', 'TIMESTAMP'],
]);

/** A query that gives the table's rows. */
function rowsOf({ columns, rows }) {
  const field = (cell, at) => {
    const { name, type } = columns[at];
    const value = cell === null ? 'NULL' : JSON.stringify(cell);
    return `CAST(${value} AS ${TYPES.get(type.replace(/\(.*/, '')) ?? type}) AS ${name}`;
  };
  const structs = rows.map((row) => `STRUCT(${row.map(field).join()})`);
  return `SELECT r.* FROM UNNEST([${structs.join()}]) AS r WITH OFFSET AS n ORDER BY n`;
}

function settings(features, catalog, systemVariables = []) {
  const languageOptions = {
    productMode: 'PRODUCT_EXTERNAL',
    enabledLanguageFeatures: features,
    reservedKeywords: ['QUALIFY'],
  };
  return {
    options: {
      languageOptions,
      defaultTimezone: SESSION_ZONE,
      errorMessageMode: 'ERROR_MESSAGE_ONE_LINE',
      systemVariables,
    },
    simpleCatalog: { ...catalog.describe(), builtinFunctionOptions: { languageOptions } },
  };
}

async function open({ call }) {
  const all = await call('GetLanguageOptions', { maximumFeatures: true });
  const features = [...all.enabledLanguageFeatures, ...UNFINISHED].filter(
    (name) => !NOT_ON_BIGQUERY.includes(name),
  );
  const golden = new Catalog();
  const tableContent = {};
  const evaluate = (sql) =>
    call('EvaluateQuery', { ...settings(features, golden), tableContent, sql });
  for (const table of [...TABLES, ...ZONED_TABLES]) {
    const { prepared, content } = await evaluate(rowsOf(table));
    golden.add([table.name], prepared.columns);
    tableContent[table.name] = content;
  }

  /** Checks the names and types of each statement in turn, and runs none. */
  async function analyze(script) {
    const catalog = new Catalog();
    const input = withStandIns(script);
    const bytes = Buffer.from(input);
    const hasStatement = (position) => /^(?!\s*(--|$))/m.test(bytes.subarray(position).toString());
    for (let bytePosition = 0; hasStatement(bytePosition);) {
      const { resolvedStatement, resumeBytePosition } = await call('Analyze', {
        ...settings(features, catalog, [DEFAULT_DATASET]),
        parseResumeLocation: { input, bytePosition, allowResume: true },
      });
      catalog.follow(resolvedStatement);
      bytePosition = resumeBytePosition;
    }
  }

  async function query(sql) {
    try {
      const { prepared, content } = await evaluate(withStandIns(sql));
      const { columns } = prepared;
      const rows = (content.tableData.row ?? []).map(({ cell: cells }) =>
        cells.map((cell, at) => decode(cell, columns[at].type)),
      );
      return { columns: columns.map(({ name }) => name), rows, engine: ENGINE };
    } catch (error) {
      const lack = error instanceof QueryError && lackBehind(error.message);
      if (!lack) throw error;
      throw new MissingFeature(`its evaluator lacks ${lack}, so the SQL was only analyzed`);
    }
  }

  return { query, analyze };
}

/** Starts ZetaSQL, gives its `query(sql)` and `analyze(script)` to `use`, and stops it. */
export async function withGoogleSql(use) {
  const service = await startService();
  try {
    return await use(await open(service));
  } finally {
    await service.close();
  }
}
