// Gives a golden case's tables, columns and aliases the very names that its translation invented.
// The rows must stay those that the source engine recorded.
import { difference } from '../../golden/support/compare.js';
import { soleStatement } from '../../golden/support/statement.js';
import { rowsInUtc, schemaOf, TABLES } from '../../golden/support/tables.js';
import { flatten } from '../../golden/support/values.js';
import { parseSource } from '../../src/document/read-source.js';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';

/** Names that the sources themselves give, and which a query reads without defining them. */
const BUILT_IN = /^((session_)?window.*|start|end|col\d*|pos|key|value|rowtime|proctime|data)$/;

/** Flink names the first itself. The guarantee rules the others out where there is no schema. */
const RESERVED = /^(window_time$|transom_)/;

const NOT_CODE = /'(?:[^']|'')*'|--.*/g;
/** Keywords come out in upper case, and a function's name has no space before its bracket. */
const NAME = /\b[a-z_][a-z\d_]*\b(?!\()/g;

export function inventedNames(source, translation) {
  // A window table's own columns are named by Flink, even where only a star reads them.
  const ofFlink = ['window_start', 'window_end', 'window_time'];
  const written = new Set([...source.toLowerCase().match(/\w+/g), ...ofFlink]);
  const declared = new Set(TABLES.flatMap(({ columns }) => columns.map(({ name }) => name)));
  const names = new Set(translation.replace(NOT_CODE, '').match(NAME));
  return [...names].filter(
    (name) => !written.has(name) && !declared.has(name) && !RESERVED.test(name),
  );
}

/** The identifiers in a syntax tree, less the names of functions and of their parameters. */
function* identifiersIn(node) {
  if (typeof node !== 'object' || node === null) return;
  if (typeof node.text === 'string' && 'quoted' in node) yield node;
  const isNamedBySource = node.kind === 'call' || node.kind === 'named-argument';
  for (const [field, child] of Object.entries(node)) {
    if (field !== 'name' || !isNamedBySource) yield* identifiersIn(child);
  }
}

function ownIdentifiers({ sql, source }) {
  const found = [...identifiersIn(parseSource(sql, source).statements)];
  const byStart = new Map(found.map((it) => [it.span.start, it]));
  return [...byStart.values()]
    .filter(({ text }) => !BUILT_IN.test(text.toLowerCase()))
    .sort((a, b) => b.span.start - a.span.start);
}

/** Deals `names` out among the case's own, and among the columns of its tables that it leaves out. */
export function renamed(golden, names, dice) {
  const identifiers = ownIdentifiers(golden);
  const written = identifiers.map(({ text }) => text.toLowerCase());
  const tables = TABLES.filter(({ name }) => written.includes(name));
  const columns = tables.flatMap((table) => table.columns.map(({ name }) => name));
  const own = dice.shuffled([...new Set([...written, ...columns])]);
  const dealt = new Map(dice.shuffled(names).map((name, at) => [own[at], name]));
  // Every table gets a new name, so that its copy can stand beside it.
  for (const { name } of tables) dealt.set(name, dealt.get(name) ?? `other_${name}`);

  const nameFor = (name) => dealt.get(name.toLowerCase()) ?? name;
  const quoted = (name) => (dealt.has(name.toLowerCase()) ? `\`${nameFor(name)}\`` : name);
  const sql = identifiers
    .filter(({ text }) => dealt.has(text.toLowerCase()))
    .reduce(
      (text, it) => text.slice(0, it.span.start) + quoted(it.text) + text.slice(it.span.end),
      golden.sql,
    );
  const { rowtime, proctime, zone } = golden.options;
  const options = {
    from: golden.source,
    timeZone: zone,
    schema: schemaOf(golden.source).replace(/\b[a-z_]+\b/g, quoted),
    rowtime: rowtime && nameFor(rowtime),
    proctime: proctime && nameFor(proctime),
  };
  return { golden, sql, options, tables, nameFor };
}

/** The recorded rows under their new names, or undefined if renaming changed the query's meaning. */
export function expectedOf({ golden, sql, options, tables, nameFor }) {
  const inputs = tables.map((table) => [
    nameFor(table.name),
    {
      columns: table.columns.map(({ name }) => nameFor(name)),
      rows: rowsInUtc(table, golden.source),
    },
  ]);
  const [result] = run(sql, { ...options, tables: new Map(inputs) }).results;
  if (result?.columns.length !== golden.expected.columns.length) return undefined;
  const expected = { columns: result.columns, rows: golden.expected.rows };
  // The comparison knows the columns that hold text by their names.
  const { columns } = flatten(expected);
  if (new Set(columns.map((name) => name.toLowerCase())).size < columns.length) return undefined;
  const before = flatten(golden.expected).columns;
  const text = columns.filter((_, at) => golden.expected.text.includes(before[at]));
  return difference({ ...expected, text }, result) ? undefined : { ...expected, text };
}

/** Runs `use` while the engine holds a copy of each table under the new names. */
async function withTables(engine, { tables, nameFor }, use) {
  const quoted = (name) => `"${nameFor(name).toLowerCase()}"`;
  for (const { name, columns } of tables) {
    const items = columns.map((column) => `${column.name} AS ${quoted(column.name)}`);
    await engine.query(`CREATE TABLE ${quoted(name)} AS SELECT ${items} FROM ${name}`);
  }
  try {
    return await use();
  } finally {
    for (const { name } of tables) await engine.query(`DROP TABLE ${quoted(name)}`);
  }
}

/** What is wrong with the renamed case's translation on the engine, or undefined. */
export async function faultOn(engine, to, renaming, expected, { hasSchema }) {
  const { sql, options } = renaming;
  const translation = translate(sql, { ...options, to, ...(!hasSchema && { schema: undefined }) });
  if (translation.sql === undefined) return `${translation.diagnostics[0].message}\n${sql}`;
  const found = await withTables(engine, renaming, () =>
    engine.query(soleStatement(translation.sql)).then(
      (actual) => difference(expected, actual),
      (error) => error.message,
    ),
  );
  return found && `${found}\n${sql}\n${translation.sql}`;
}
