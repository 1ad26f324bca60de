// Runs the page's worker with no browser, by standing in for the two globals that it talks through.
import test from 'ava';

let onMessage;
globalThis.addEventListener = (_type, listener) => (onMessage = listener);
await import('../../src/playground/worker/main.js');

function repliesTo(csv) {
  const replies = [];
  globalThis.postMessage = (reply) => replies.push(reply);
  const sql = 'SELECT name FROM people';
  onMessage({ data: { from: 'databricks', to: 'duckdb', sql, table: 'people', csv } });
  return replies;
}

test('a quoted cell of the sample may hold separators and doubled quotes', (t) => {
  const [, { result, problem }] = repliesTo('id,name\n1,"Lee, ""Al"""\n2,Bo\n');
  t.is(problem, undefined);
  t.deepEqual(result.rows, [['Lee, "Al"'], ['Bo']]);
});

for (const [fault, csv] of [
  ['is never closed', 'id,name\n1,"Al\n2,Bo\n'],
  ['has text after it', 'id,name\n1,"Al" Lee\n2,"Bo"\n'],
]) {
  test(`a quote that ${fault} is reported, and the query is still translated`, (t) => {
    const [{ sql }, { result, problem }] = repliesTo(csv);
    t.regex(sql, /FROM people/);
    t.is(result, undefined);
    t.regex(problem, /^Sample data: A quoted cell does not end where a cell should\. Close the/);
  });
}
