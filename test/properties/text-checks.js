// Checks on an engine that text arrives as the same data. `npm test` and `test:engines` share them.
import { translate } from '../../src/translate/index.js';
import { CARRIERS, commentedTable } from './carriers.js';

/** More columns than this in one query make Flink and Trino slow to plan it. */
const BATCH_SIZE = 50;

function* batches(items) {
  for (let at = 0; at < items.length; at += BATCH_SIZE) yield items.slice(at, at + BATCH_SIZE);
}

const plain = (value) => (value?.spelling === undefined ? value : Number(value.spelling));

function mismatch(what, actual, expected) {
  const [got, wanted] = [actual, expected].map((it) => JSON.stringify(it));
  return got === wanted ? undefined : `${what} ${got}, expected ${wanted}`;
}

/**
 * Gives the texts that the target refuses or warns of, and a fault for each that arrives changed.
 * `differs(sql, texts)` says what is wrong with the translation of some of them.
 */
export async function sendTexts({ write, takes, options }, texts, { from, to }, differs) {
  const translated = (some) => translate(write(some, from), { from, to, ...options });
  const faultOf = (some) =>
    differs(translated(some).sql, some).catch((error) => `failed: ${error.message}`);
  const outcome = { refused: [], faults: [] };
  const carried = [];
  for (const text of texts.filter((it) => takes?.(it, from) ?? true)) {
    const { sql, diagnostics } = translated([text]);
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (diagnostics.some(({ code }) => code === 'comment-changed')) outcome.refused.push(text);
    else if (sql !== undefined) carried.push(text);
    else if (error.code === 'not-on-target') outcome.refused.push(text);
    else outcome.faults.push(`${JSON.stringify(text)}: ${error.message}`);
  }
  async function send(some) {
    const fault = await faultOf(some);
    if (fault === undefined) return;
    const known = outcome.faults.length;
    const half = some.length >> 1;
    if (half > 0) for (const part of [some.slice(0, half), some.slice(half)]) await send(part);
    if (outcome.faults.length === known) outcome.faults.push(`${JSON.stringify(some)}: ${fault}`);
  }
  for (const batch of batches(carried)) await send(batch);
  return outcome;
}

function queryCheck(carrier) {
  const check = (texts, dialects, query) =>
    sendTexts(carrier, texts, dialects, async (sql, some) => {
      const { columns, rows } = await query(sql);
      const lower = (names) => names.map((name) => name.toLowerCase());
      return (
        mismatch(
          'rows',
          rows.map((row) => row.map(plain)),
          [carrier.row(some)],
        ) ??
        (carrier.columns && mismatch('columns', lower(columns), lower(carrier.columns(some))))
      );
    });
  return { title: carrier.title, check };
}

const TABLE = 'commented';
const column = ({ rows }, at = 0) => rows.map((row) => row[at]);
const fromQueries = (ofColumns, ofTable) => async (query) => [
  ...column(await query(ofColumns)),
  ...column(await query(ofTable)),
];

/** Each gives the comments of the table's columns, and then its own. */
const COMMENT_READERS = {
  duckdb: fromQueries(
    `SELECT comment FROM duckdb_columns() WHERE table_name = '${TABLE}' ORDER BY column_index`,
    `SELECT comment FROM duckdb_tables() WHERE table_name = '${TABLE}'`,
  ),
  postgres: fromQueries(
    `SELECT col_description(attrelid, attnum) FROM pg_attribute
      WHERE attrelid = '${TABLE}'::regclass AND attnum > 0 ORDER BY attnum`,
    `SELECT obj_description('${TABLE}'::regclass)`,
  ),
  mysql: fromQueries(
    `SELECT column_comment FROM information_schema.columns
      WHERE table_name = '${TABLE}' ORDER BY ordinal_position`,
    `SELECT table_comment FROM information_schema.tables WHERE table_name = '${TABLE}'`,
  ),
  trino: fromQueries(
    `SELECT comment FROM information_schema.columns
      WHERE table_name = '${TABLE}' ORDER BY ordinal_position`,
    `SELECT comment FROM system.metadata.table_comments
      WHERE catalog_name = current_catalog AND table_name = '${TABLE}'`,
  ),
  async spark(query) {
    const { rows } = await query(`DESCRIBE EXTENDED ${TABLE}`);
    const ofColumns = rows.filter(([name]) => /^c\d+$/.test(name)).map((row) => row[2]);
    return [...ofColumns, rows.find(([name]) => name === 'Comment')?.[1]];
  },
  async flink(query) {
    const [definition] = column(await query(`SHOW CREATE TABLE ${TABLE}`));
    const comments = [
      ...definition.matchAll(/ COMMENT '((?:[^']|'')*)'|\nCOMMENT '((?:[^']|'')*)'/g),
    ];
    return comments.map(([, ofColumn, ofTable]) => (ofColumn ?? ofTable).replaceAll("''", "'"));
  },
};

/** An empty COMMENT is no comment. */
export const TABLE_COMMENTS = {
  title: 'a COMMENT',
  takes: (text) => text !== '',
  write: (texts, from) => commentedTable(texts, from, TABLE),
};

function checkTableComments(texts, dialects, query) {
  return sendTexts(TABLE_COMMENTS, texts, dialects, async (sql, some) => {
    await query(`DROP TABLE IF EXISTS ${TABLE}`);
    for (const statement of sql.split(/;\n(?=COMMENT ON )/)) await query(statement);
    const comments = await COMMENT_READERS[dialects.to](query);
    return mismatch('comments', comments, [...some, some.join('')]);
  });
}

/** Each has a `title`, and `check(texts, { from, to }, query)`, which gives what `sendTexts` does. */
export function textChecks(to) {
  const ofTables = { title: TABLE_COMMENTS.title, check: checkTableComments };
  return [...CARRIERS.map(queryCheck), ...(to in COMMENT_READERS ? [ofTables] : [])];
}
