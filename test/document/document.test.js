import test from 'ava';
import { TARGETS } from '../../dialects/index.js';
import { SOURCES } from '../../dialects/sources.js';
import { loadCases, sourceOptionsOf } from '../../golden/support/cases.js';
import { schemaOf } from '../../golden/support/tables.js';
import { SqlDocument } from '../../src/document/document.js';
import { catalogOf } from '../../src/document/read-source.js';
import { check } from '../../src/lint/index.js';
import { translate, translateDocument } from '../../src/translate/index.js';

const from = 'databricks';
const EVERY_TARGET = [...TARGETS.keys()];
const PORTABILITY = { all: 'off', portability: 'warning' };

const OTHER_TARGETS = EVERY_TARGET.filter((name) => !SOURCES.has(name));

/**
 * The count tells how often a script was lowered. Nothing else looks parameters up, but for the
 * source's own dialect, which fills them into the text as written.
 */
class CountedVariables extends Map {
  lookups = 0;

  get(name) {
    this.lookups++;
    return super.get(name);
  }
}

function lookupsOfCheck(sql, options) {
  const variables = new CountedVariables([['least', '1']]);
  check(sql, { ...options, variables });
  return variables.lookups;
}

test('check lowers a script once, however many targets it has', (t) => {
  const sql = 'SELECT a FROM t WHERE a > :least';
  const once = lookupsOfCheck(sql, { from });
  t.true(once > 0);
  t.is(lookupsOfCheck(sql, { from, to: OTHER_TARGETS }), once);
});

test('the targets share one more lowering where they read the script otherwise than the rules', (t) => {
  const sql = 'SELECT a FROM t WHERE a > :least';
  const options = { from: 'flink', rowtime: 'ts' };
  t.is(lookupsOfCheck(sql, { ...options, to: OTHER_TARGETS }), 2 * lookupsOfCheck(sql, options));
});

test('check reports for each target what a translation of its own reports', (t) => {
  const sql = `CREATE VIEW v AS SELECT *, '😀' AS e, a / b AS q FROM t;
    SELECT '😀', mystery(q), percentile(c, 0.5) OVER (ORDER BY d) FROM v;
    MERGE INTO t USING v ON t.a = v.a WHEN MATCHED THEN DELETE`;
  const { findings } = check(sql, { from, to: EVERY_TARGET, rules: PORTABILITY });
  const inWords = (it) => `${it.line}:${it.column}-${it.endLine}:${it.endColumn} ${it.message}`;
  for (const to of EVERY_TARGET) {
    const expected = translate(sql, { from, to }).diagnostics.filter(
      (it) => it.severity !== 'note',
    );
    const found = findings.filter(({ targets }) => targets.includes(to));
    t.is(expected.length > 0, to !== from, to);
    t.deepEqual(found.map(inWords).sort(), expected.map(inWords).sort(), to);
  }
});

test('translating a document for one target changes nothing for the next', (t) => {
  const sample = loadCases().filter((_, index) => index % 80 === 0);
  for (const golden of sample) {
    const { sql, source } = golden;
    const declared = catalogOf({ from: source, schema: schemaOf(source) });
    for (const schema of [declared, undefined]) {
      const settings = { ...sourceOptionsOf(golden), schema, partial: true };
      const document = SqlDocument.read(sql, settings);
      for (const to of EVERY_TARGET) {
        const shared = translateDocument(document, { ...settings, to });
        t.is(shared.sql, translate(sql, { ...settings, to }).sql, `${to}: ${sql}`);
      }
    }
  }
});

test("a script's definitions stay out of its catalog", (t) => {
  const document = SqlDocument.read('CREATE TABLE t (a INT); SELECT a FROM t', { from });
  t.is(document.statements[1].statement.query.items[0].column.type.kind, 'integer');
  t.is(document.catalog.findTable('t'), undefined);
});

test('other options give another reading of the same syntax tree', (t) => {
  const open = SqlDocument.read('SELECT missing FROM t', { from });
  const declared = open.withOptions({ schema: 'CREATE TABLE t (a INT)' });
  const codes = ({ statements }) => statements[0].diagnostics.map(({ code }) => code);
  t.is(declared.syntax, open.syntax);
  t.deepEqual(codes(declared), ['unknown-column']);
  t.deepEqual(codes(open), []);
});
