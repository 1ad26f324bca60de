// Runs the examples in the README and in docs/. The rules' own are run by the linter's tests.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { EMBEDDED_ENGINES } from '../../golden/support/embedded.js';
import { flat, project } from '../cli/support/project.js';

const pages = [
  'README.md',
  ...readdirSync('docs', { recursive: true }).map((it) => join('docs', it)),
]
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readFileSync(path, 'utf8') }));

/** Each fenced block of a language, with the `text` block that follows it, if one does. */
function blocksOf(language) {
  return pages.flatMap(({ path, text }) => {
    const all = [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)];
    return all.flatMap(([, kind, code], index) => {
      const shown = all[index + 1]?.[1] === 'text' ? all[index + 1][2] : undefined;
      return kind === language ? [{ title: `${path}, block ${index + 1}`, path, code, shown }] : [];
    });
  });
}

const QUERY = 'SELECT id, sum(amount) OVER (ORDER BY id ROWS 1 PRECEDING) AS s FROM events;\n';
const TABLE = 'CREATE TABLE events (id INT NOT NULL, amount INT, ts TIMESTAMP(3));\n';

/** The files that the commands in the docs speak of. */
const FILES = {
  'transom.config.json': { from: 'databricks' },
  'tables.sql': TABLE.replace('(3)', ''),
  'events.csv': 'id,amount,ts\n1,5,2024-01-01 00:00:00\n',
  'query.sql': QUERY,
  'repo/query.sql': QUERY,
  'models/query.sql': QUERY,
  'old/query.sql': QUERY,
  'new/query.sql': QUERY,
  'shop/models/query.sql': QUERY,
  'new_shop/models/query.sql': QUERY,
};

/** A copy of the examples, both as the current folder and under their own name. */
function amongExamples(t) {
  const copy = project(t);
  for (const folder of ['', 'examples']) cpSync('examples', copy.path(folder), { recursive: true });
  return copy;
}

for (const { title, code } of blocksOf('console')) {
  test(`${title} prints what it shows`, async (t) => {
    const { read, transom } = amongExamples(t);
    for (const step of code.split(/^\$ /m).slice(1)) {
      const [, program, words, shown] = /^(\w+) (.*)\n([^]*)/.exec(step);
      if (program === 'cat') {
        t.is(read(words), shown);
        continue;
      }
      const { stdout, stderr, status } = await transom(words);
      // Whether progress is reported depends on how busy the machine is.
      t.is(stderr.replace(/^Verifying: .*\n/gm, '') + stdout, shown);
      t.is(status, shown.includes(': error[') ? 1 : 0);
    }
  });
}

test("the migration guide's script deploys, and gives the rows that it shows", async (t) => {
  const { text } = pages.find(({ path }) => path.endsWith('migration.md'));
  const { path, read, transom } = amongExamples(t);
  await transom(/^\$ transom (.* --script .*)/m.exec(text)[1]);
  const session = /^```text\n(\.read [^]*?)^```/m
    .exec(text)[1]
    .replace(/^\.read (.*)/gm, (_, name) => read(name))
    .replace('rides.csv', path('rides.csv'));
  const duckdb = await EMBEDDED_ENGINES.get('duckdb')();
  t.teardown(() => duckdb.close());
  const { rows } = await duckdb.query(session);
  const shown = [...text.matchAll(/^\| (\w+) +\| (0\.\d+) \| (\d) /gm)];
  t.is(shown.length, 2);
  t.deepEqual(
    rows.map((row) => row.map((cell) => cell.spelling ?? cell)),
    shown.map((row) => row.slice(1)),
  );
});

for (const { title, code } of blocksOf('sh').filter((it) => it.code.startsWith('transom '))) {
  test(`${title} runs`, async (t) => {
    const { transom } = project(t, FILES);
    for (const line of code.trim().split('\n')) {
      const { stderr, status } = await transom(line.slice('transom '.length));
      // A preview of fixes exits with 1 when there are some.
      t.is(status, line.includes('--diff') ? 1 : 0, `${line}\n${stderr}`);
    }
  });
}

for (const { title, code, shown } of blocksOf('js')) {
  test(`${title} prints what follows it`, (t) => {
    // Inside the package, its own name leads to the built library.
    const printed = execFileSync(process.execPath, ['--input-type=module'], { input: code });
    t.is(String(printed).trimEnd(), shown.trimEnd());
  });
}

for (const { title, code } of blocksOf('json').filter((it) => it.code.includes('"from"'))) {
  test(`${title} is a valid configuration`, async (t) => {
    const { transom } = project(t, {
      ...FILES,
      'transom.config.json': code,
      'ddl/events.sql': FILES['tables.sql'],
    });
    const { stderr, status } = await transom('translate query.sql --to duckdb');
    t.is(status, 0, stderr);
  });
}

test('the commands in the snippets for lint-staged and GitHub Actions run', async (t) => {
  const [staged] = blocksOf('json').flatMap(({ code }) =>
    Object.values(JSON.parse(code)['lint-staged'] ?? {}),
  );
  const steps = blocksOf('yaml').flatMap(({ code }) => [
    ...code.matchAll(/run: npx --no transom (.*)/g),
  ]);
  const config = { from: 'databricks', to: 'duckdb' };
  const { transom } = project(t, { 'transom.config.json': config, 'sql/query.sql': QUERY });
  const commands = [
    `${staged.replace('transom ', '')} sql/query.sql`,
    'translate sql --out-dir duckdb',
    ...steps.map(([, it]) => it),
  ];
  t.is(steps.length, 2);
  for (const command of commands) t.is((await transom(command)).status, 0, command);
});

test("the linter's first example prints what follows it", async (t) => {
  const { code, shown } = blocksOf('sql').find(({ path }) => path.endsWith('check.md'));
  const { stdout, stderr } = await project(t, { 'latest.sql': code }).transom(
    'check latest.sql --from databricks',
  );
  t.is(stdout + stderr, shown);
});

test('the Flink example on the Spark page translates as shown', async (t) => {
  const { code } = blocksOf('sql').find(({ path }) => path.endsWith('spark.md'));
  const [source, shown] = code.replace('-- Flink\n', '').split('-- Spark\n');
  const { transom } = project(t, { 'tables.sql': TABLE });
  const { stdout } = await transom('translate --from flink --to spark --schema tables.sql', {
    input: source,
  });
  t.is(flat(stdout), flat(shown));
});

test('every link between pages leads to a file', (t) => {
  const broken = pages.flatMap(({ path, text }) =>
    [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)]
      .filter(([, link]) => !existsSync(join(dirname(path), link)))
      .map(([, link]) => `${path}: ${link}`),
  );
  t.deepEqual(broken, []);
});
