import test from 'ava';
import { databricksGrammar } from '../../dialects/databricks/source/grammar.js';
import { parseScript } from '../../src/syntax/parse.js';

test("a procedure's body is part of its statement", (t) => {
  const sql = 'CREATE PROCEDURE p() AS BEGIN SELECT 1; IF a THEN SELECT 2; END IF; END; SELECT 3';
  const { statements, diagnostics } = parseScript(sql, databricksGrammar);
  t.deepEqual(diagnostics, []);
  t.deepEqual(
    statements.map(({ kind }) => kind),
    ['housekeeping', 'query-statement'],
  );
});
