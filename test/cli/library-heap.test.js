// The library's `run` in a host whose heap is small.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import test from 'ava';

const LIBRARY = new URL('../../dist/index.js', import.meta.url).href;

/** Runs `before` and then the SQL. V8's tag for compiled code changes whenever a flag does. */
async function runInHost(sql, before = '') {
  const host = `
    import { cachedDataVersionTag } from 'node:v8';
    const tag = cachedDataVersionTag();
    const { run } = await import(${JSON.stringify(LIBRARY)});
    ${before}
    const { results, diagnostics } = run(${JSON.stringify(sql)}, { from: 'databricks' });
    console.log(JSON.stringify({
      rows: results.at(-1)?.rows,
      codes: diagnostics.map(({ code }) => code),
      flagsChanged: tag !== cachedDataVersionTag(),
    }));`;
  const args = ['--max-old-space-size=128', '--input-type=module', '--eval', host];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args);
  return { ...JSON.parse(stdout), stderr };
}

test('a query that would fill the heap is refused, and no flag is set', async (t) => {
  const sql = 'SELECT reverse(a) FROM range(100000), (SELECT sequence(1, 100000) AS a)';
  t.deepEqual(await runInHost(sql), { codes: ['out-of-memory'], flagsChanged: false, stderr: '' });
});

test("the host's garbage does not count as memory in use", async (t) => {
  const litter = `
    globalThis.litter = Array.from({ length: 100 }, () => new Array(2 ** 17).fill(0.5));
    globalThis.litter = undefined;`;
  t.deepEqual(await runInHost('SELECT size(sequence(1, 1000000))', litter), {
    rows: [[1_000_000]],
    codes: [],
    flagsChanged: false,
    stderr: '',
  });
});
