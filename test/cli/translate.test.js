import test from 'ava';
import { flat, project, TO_DUCKDB } from './support/project.js';

const GOOD = 'SELECT 1 AS a;\n';
const BAD = 'SELECT nope FROM (SELECT 1 AS a);\n';
const ASSUMED = 'SELECT my_udf(1) AS a;\n';

test('stdin is translated to stdout, with nothing else said', async (t) => {
  const done = await project(t).transom(`translate - ${TO_DUCKDB}`, { input: GOOD });
  t.deepEqual(done, { stdout: GOOD, stderr: '', status: 0 });
});

test('a folder keeps its shape, and the report grades each file and statement', async (t) => {
  const { transom, list, read } = project(t, {
    'in/a/good.SQL': GOOD,
    'in/assumed.hql': ASSUMED,
    'in/bad.sql': GOOD + BAD + BAD,
    'in/empty.sql': '',
    'in/notes.txt': 'not SQL',
  });
  const { stdout, stderr, status } = await transom(
    `translate in ${TO_DUCKDB} --out-dir out --report r.json`,
  );
  t.deepEqual({ stdout, status }, { stdout: '', status: 1 });
  t.deepEqual(list('out'), ['a/good.SQL', 'assumed.hql', 'empty.sql']);
  t.regex(
    stderr,
    /4 files: 2 exact, 1 assumed, 1 refused\n5 statements: 2 exact, 1 assumed, 2 refused/,
  );
  t.like(JSON.parse(read('r.json')), {
    version: 1,
    summary: { blockers: [{ files: 1 }] },
    files: [
      { path: 'in/a/good.SQL', status: 'exact', output: 'out/a/good.SQL' },
      { status: 'assumed', diagnostics: [{ code: 'unknown-function', line: 1, column: 8 }] },
      { status: 'refused', statements: [{ status: 'exact' }, { line: 2 }, { line: 3 }] },
      { status: 'exact' },
    ],
  });
});

test('--partial comments out what is refused, and still exits with 1', async (t) => {
  const { stdout, status } = await project(t).transom(`translate ${TO_DUCKDB} --partial`, {
    input: BAD + GOOD,
  });
  t.is(status, 1);
  t.regex(stdout, /^-- SELECT nope FROM/m);
  t.is(flat(stdout.replace(/^--.*/gm, '')), flat(GOOD));
});

test('--strict refuses what is assumed', async (t) => {
  const done = await project(t).transom(`translate ${TO_DUCKDB} --strict`, { input: ASSUMED });
  t.like(done, { stdout: '', status: 1 });
  t.regex(done.stderr, /error\[unknown-function\]/);
});

test('--no-ansi makes a bad cast give NULL', async (t) => {
  const input = 'SELECT CAST(s AS DATE) AS d FROM (SELECT "x" AS s)';
  const { stdout } = await project(t).transom(`translate ${TO_DUCKDB} --no-ansi`, { input });
  t.regex(stdout, /try_cast/i);
});

test("a target's notice is printed once a run, unless --collation is given", async (t) => {
  const { transom } = project(t, { 'a.sql': GOOD, 'b.sql': GOOD });
  const plain = await transom('translate . --from spark --to postgres');
  const collated = await transom('translate . --from spark --to postgres --collation');
  t.is(plain.stderr.match(/target-notice/g).length, 1);
  t.notRegex(collated.stderr, /target-notice/);
});

test('files as people save them translate like clean ones', async (t) => {
  const clean = "-- größe\nSELECT 'two\nlines' AS a;\n";
  const utf16 = Buffer.from(`\ufeff${clean}`, 'utf16le');
  const { transom, read, list } = project(t, {
    'in/clean.sql': clean,
    'in/bom.sql': `\ufeff${clean}`,
    'in/crlf.sql': clean.replaceAll('\n', '\r\n'),
    'in/nbsp.sql': clean.replace('SELECT ', 'SELECT\u00a0'),
    'in/no newline.sql': clean.trimEnd(),
    'in/größe.sql': utf16,
    'in/big-endian.sql': Buffer.from(utf16).swap16(),
    'in/unmarked.sql': utf16.subarray(2),
  });
  t.like(await transom(`translate in ${TO_DUCKDB} --out-dir out`), { status: 0 });
  t.is(list('out').length, 8);
  t.regex(read('out/clean.sql'), /größe/);
  for (const name of list('out')) t.is(read(`out/${name}`), read('out/clean.sql'), name);
});

test('bytes that are not UTF-8 stop their own file, until --encoding names them', async (t) => {
  const { transom, list, read } = project(t, {
    'in/old.sql': Buffer.from("\nSELECT '\x80\xe9' AS a;\n", 'latin1'),
    'in/z.sql': GOOD,
  });
  const { stderr, status } = await transom(`translate in ${TO_DUCKDB} --out-dir out`);
  t.is(status, 2);
  t.regex(stderr, /^in\/old\.sql:2:9: error\[invalid-encoding\]/);
  t.deepEqual(list('out'), ['z.sql']);
  await transom(`translate in ${TO_DUCKDB} --out-dir out --encoding windows-1252`);
  t.regex(read('out/old.sql'), /'€é'/);
});

test('--trace shows each pass on stderr, and changes nothing else', async (t) => {
  const qualified = 'SELECT a FROM t QUALIFY row_number() OVER (ORDER BY a) = 1;\n';
  const { transom, read } = project(t, { 'a.sql': GOOD + qualified });
  const command = 'translate a.sql --from databricks --to postgres --report';
  const plain = await transom(`${command} plain.json`);
  const traced = await transom(`${command} traced.json --trace`);
  t.like(traced, { stdout: plain.stdout, status: 0 });
  t.is(read('traced.json'), read('plain.json'));
  t.notRegex(plain.stderr, /phase/);

  const steps = [...traced.stderr.matchAll(/^-- a\.sql:2: pass (\S+), phase \S+\n(.+?)\n\n/gms)];
  t.is(steps[0][1], 'lower');
  t.regex(steps[0][2], /QUALIFY/);
  t.notRegex(steps.at(-1)[2], /QUALIFY/);
  t.true(traced.stderr.includes('-- a.sql:1: pass lower, phase lower\nSELECT 1 AS a\n'));
});

test('--trace shows a refused statement, and no control character', async (t) => {
  const input = "SELECT '\x1b[2J' AS a, my_udf(1) AS b";
  const { stderr, status } = await project(t).transom(`translate ${TO_DUCKDB} --strict --trace`, {
    input,
  });
  t.is(status, 1);
  t.regex(stderr, /^-- <stdin>:1: pass lower, phase lower\nSELECT '\\u001b\[2J'/);
  t.false(stderr.includes('\x1b'));
});

test('a large folder, for which V8 is tuned, draws nothing but the summary', async (t) => {
  const files = Array.from({ length: 200 }, (_, index) => [`in/${index}.sql`, GOOD]);
  const { transom } = project(t, Object.fromEntries(files));
  const tally = '200 exact, 0 assumed, 0 refused';
  t.deepEqual(await transom(`translate in ${TO_DUCKDB} --out-dir out`), {
    stdout: '',
    stderr: `\n200 files: ${tally}\n200 statements: ${tally}\n`,
    status: 0,
  });
});
