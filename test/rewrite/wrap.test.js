// The primitives that move clauses must never change a query's rows. The interpreter runs each
// golden query before and after, with the primitive applied to every block that it can take.
import test from 'ava';
import { duckdb } from '../../dialects/duckdb/target/index.js';
import { loadCases } from '../../golden/support/cases.js';
import { schemaOf, TABLES } from '../../golden/support/tables.js';
import { Database, parseCell, toJson } from '../../src/interpret/index.js';
import { namedRelations } from '../../src/ir/outputs.js';
import { transformSelects } from '../../src/ir/traverse.js';
import { catalogOf, lowerSource, parseSource } from '../../src/document/read-source.js';
import {
  wrapAggregation,
  wrapInput,
  wrapOutput,
  wrapRelation,
} from '../../src/rewrite/blocks/wrap.js';
import { RewriteContext } from '../../src/target/context.js';
import { Diagnostics } from '../../src/text/diagnostic.js';

const options = { from: 'databricks', schema: schemaOf('databricks') };
const catalog = catalogOf(options);
const database = new Database();
for (const { name, rows } of TABLES) {
  const { key, columns } = catalog.findTable(name);
  const data = columns.map(({ type }, at) =>
    rows.map((row) => row[at] && parseCell(row[at], type)),
  );
  database.addTable(key, { columns, data, rowCount: rows.length });
}

const statements = loadCases()
  .filter(({ id }) => /^databricks\/(query|qualify|aggregate|time|session)-/.test(id))
  .map(({ id, sql }) => ({
    id,
    ...lowerSource(parseSource(sql, options.from), catalog, options)[0],
  }));

function resultOf(statement) {
  const { columns, data, rowCount } = database.execute(statement);
  const row = (_, index) =>
    JSON.stringify(columns.map(({ type }, at) => toJson(data[at][index], type)));
  return {
    names: columns.map(({ name }) => name),
    rows: Array.from({ length: rowCount }, row).sort(),
  };
}

const PRIMITIVES = {
  wrapInput: (select, context) => wrapInput(select, { name: 'step', items: [] }, context),
  'wrapInput before WHERE': (select, context) =>
    wrapInput(select, { name: 'step', items: [], beforeWhere: true }, context),
  wrapOutput: (select, context) => wrapOutput(select, { name: 'step' }, context),
  wrapAggregation: (select, context) =>
    select.groupBy?.length > 0 ? wrapAggregation(select, { havingOutside: true }, context) : select,
  wrapRelation(select, context) {
    const [first] = namedRelations(select.from);
    const step = { name: 'step', alias: undefined, finish: (inner) => inner };
    return first === undefined ? select : wrapRelation(select, first, step, context);
  },
};

for (const [name, wrap] of Object.entries(PRIMITIVES)) {
  test(`${name} keeps the names and rows of every query`, (t) => {
    t.true(statements.length > 100);
    for (const { id, statement } of statements) {
      const context = new RewriteContext(duckdb, {}, new Diagnostics(), statement);
      const query = transformSelects(statement.query, (select) => wrap(select, context));
      t.deepEqual(resultOf({ ...statement, query }), resultOf(statement), id);
    }
  });
}
