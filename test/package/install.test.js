// Installs the package into empty folders outside the checkout, as a user would, and uses each part.
// It needs the npm registry, so it runs as `npm run test:package` and not with the other tests.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DuckDBConnection } from '@duckdb/node-api';
import test from 'ava';
import { build } from 'esbuild';
import { released } from '../compatibility/released.js';

const ROOT = process.cwd();
const QUERY = ['visits.sql', '--from', 'databricks', '--schema', 'schema.sql'];

const MOST_MEGABYTES = 120;

function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), 'transom-package-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const execute = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

async function playgroundPage(command) {
  const server = spawn(command, ['playground']);
  try {
    const address = String((await once(server.stdout, 'data'))[0]).trim();
    const worker = await fetch(`${address}worker.js`);
    return worker.ok && (await (await fetch(address)).text());
  } finally {
    server.kill();
  }
}

function install(t, specifier) {
  const folder = scratch(t);
  const add = (...names) => execute(folder, 'npm', 'install', '--no-audit', '--no-fund', ...names);
  const path = (name) => join(folder, name);
  const write = (name, content) => writeFileSync(path(name), content);
  write('package.json', '{ "type": "module" }');
  add(specifier);
  cpSync(join(ROOT, 'examples/first'), folder, { recursive: true });
  const command = path('node_modules/.bin/transom');
  const transom = (...args) => execute(folder, command, ...args);
  return { folder, add, path, write, command, transom };
}

function checkContents(t, { folder, path }) {
  const shipped = readdirSync(path('node_modules/transom-sql')).filter(
    (it) => it !== 'node_modules',
  );
  t.deepEqual(shipped.sort(), [
    'LICENSE',
    'README.md',
    'dist',
    'package.json',
    'transom.config.schema.json',
  ]);

  const megabytes = (parseInt(execute(folder, 'du', '-sk', 'node_modules')) * 1024) / 1e6;
  t.log(`node_modules takes ${megabytes.toFixed(1)} MB`);
  t.true(megabytes <= MOST_MEGABYTES);

  const licences = readFileSync(path('node_modules/transom-sql/dist/licences.txt'), 'utf8');
  for (const name of ['node-sql-parser', 'prettier', 'yargs', '@codemirror/view']) {
    t.regex(licences, new RegExp(`^== ${name} `, 'm'));
  }
}

async function useCommands(t, { command, transom }) {
  t.regex(transom('translate', ...QUERY, '--to', 'postgres'), /AS session_number/);
  t.regex(
    transom('run', ...QUERY, '--table', 'clicks=clicks.csv', '--format', 'csv'),
    /^v1,2024-05-01 09:00:00,2,12$/m,
  );
  t.notRegex(transom('check', ...QUERY), /error|warning/);
  t.true(JSON.parse(transom('verify', ...QUERY, '--to', 'duckdb', '--format', 'json')).ok);
  t.regex(transom('completion'), /complete .*transom/);
  t.regex(await playgroundPage(command), /<title>transom playground/);
}

/** In the checkout, a library that the build forgot would still be found in node_modules. */
async function useLateLibraries(t, { path, write, transom }) {
  write('star.sql', 'SELECT * FROM t');
  write('dump.sql', 'CREATE TABLE t (n INT)');
  write('t.jsonl', '{ "n": 9007199254740993 }');
  const duckdb = await DuckDBConnection.create();
  await duckdb.run(`COPY (SELECT 5 AS n) TO '${path('t.parquet')}' (COMPRESSION zstd)`);
  duckdb.closeSync();
  const run = (...args) => transom('run', 'star.sql', '--from=spark', '--format=csv', ...args);
  t.is(run('--table=t=t.jsonl'), 'n\n9007199254740993\n');
  for (const dialect of released('flags').run['--schema-dialect']) {
    t.is(run('--table=t=t.parquet', '--schema=dump.sql', `--schema-dialect=${dialect}`), 'n\n5\n');
  }

  write('commented.json', '{ "from": "spark", "encoding": "windows-1251" } // Cyrillic');
  const query = (clause) => `SELECT rank() OVER (${clause} BY n) AS r, 'é' AS e FROM t`;
  const check = [
    'check',
    'old.sql',
    '--config=commented.json',
    '--rule=distribute-by-in-window=on',
  ];
  write('old.sql', Buffer.from(query('SORT'), 'latin1'));
  t.regex(t.throws(() => transom(...check, '--diff')).stdout, /^\+SELECT .*ORDER BY/m);
  transom(...check, '--fix');
  t.is(readFileSync(path('old.sql'), 'latin1'), query('ORDER'));
}

async function useLibrary(t, { folder, path, write }) {
  cpSync(join(ROOT, 'test/compatibility/consumer.ts'), path('consumer.ts'));
  const strict = ['--strict', '--module', 'nodenext', '--target', 'es2023'];
  execute(folder, join(ROOT, 'node_modules/.bin/tsc'), ...strict, 'consumer.ts');
  write('main.js', "console.log(JSON.stringify((await import('./consumer.js')).seen));");
  t.deepEqual(JSON.parse(execute(folder, process.execPath, 'main.js')), released('consumer'));

  // For a browser, esbuild rejects any import of Node's own modules.
  write('page.js', "export * from 'transom-sql';");
  const options = { bundle: true, platform: 'browser', write: false };
  await t.notThrowsAsync(build({ ...options, entryPoints: [path('page.js')] }));
}

function useOptionalEngines(t, { folder, add, write, transom }) {
  const verify = (to) => transom('verify', ...QUERY, '--to', to, '--rounds=2', '--format=json');
  t.regex(t.throws(() => verify('sqlite')).message, /npm install @sqlite.org\/sqlite-wasm/);

  const { peerDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const embedded = ['@sqlite.org/sqlite-wasm', '@electric-sql/pglite'];
  add(...embedded.map((name) => `${name}@${peerDependencies[name]}`));
  for (const to of ['sqlite', 'postgres']) {
    t.true(JSON.parse(verify(to)).ok);
    write(
      'engine.js',
      `import { verify } from 'transom-sql';
      console.log((await verify('SELECT 7 DIV 2', { from: 'spark', to: '${to}' })).ok);`,
    );
    t.regex(execute(folder, process.execPath, 'engine.js'), /true/);
  }
}

test.serial('the package works when installed from npm pack', async (t) => {
  const folder = scratch(t);
  execute(ROOT, 'npm', 'pack', '--pack-destination', folder);
  const installed = install(t, join(folder, readdirSync(folder)[0]));
  checkContents(t, installed);
  await useCommands(t, installed);
  await useLateLibraries(t, installed);
  await useLibrary(t, installed);
  useOptionalEngines(t, installed);
});

// This takes what is committed, as it would for a user.
test.serial('the package works when installed from a git URL', async (t) => {
  const installed = install(t, `git+${pathToFileURL(ROOT)}`);
  checkContents(t, installed);
  await useCommands(t, installed);
  await useLibrary(t, installed);
});
