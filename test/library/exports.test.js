import { readdirSync, readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import test from 'ava';
import { build } from 'esbuild';
import * as library from '../../src/index.js';

// A name that is listed here has been promised to users. Add to the list, and never take from it.
const EXPORTS = `
  OptionError Window WindowError avg check col collectList collectSet count cumeDist denseRank explain
  first lag last lead lit max maxBy min minBy nthValue ntile percentRank rank rowNumber run stddev sum
  table translate translateProject variance verify verifyPipeline`
  .trim()
  .split(/\s+/);

test('the library exports these names and no others', (t) => {
  t.deepEqual(Object.keys(library).sort(), EXPORTS);
});

test('all but verify work in a browser bundle, with none of what Node provides', async (t) => {
  const options = { bundle: true, platform: 'browser', globalName: 'transom', write: false };
  const { outputFiles } = await build({ ...options, entryPoints: ['dist/browser.js'] });
  const transom = runInNewContext(`${outputFiles[0].text}; transom`, { TextEncoder, TextDecoder });
  const from = 'databricks';
  t.deepEqual(
    Object.keys(transom).sort(),
    EXPORTS.filter((name) => !name.startsWith('verify')),
  );
  t.is(
    transom.translate('SELECT 7 DIV 2 AS n', { from, to: 'duckdb' }).sql,
    'SELECT 7 // 2 AS n\n',
  );
  t.is(transom.run('SELECT 7 DIV 2', { from }).results[0].rows[0][0], 3);
  t.is(
    transom.check('SELECT rank() OVER () FROM t', { from }).findings[0].code,
    'missing-window-order',
  );
  t.is(
    transom.explain('SELECT count(*) OVER () FROM t', { from }).statements[0].windows[0].kind,
    'over',
  );
});

test('the public types are short, and import only each other', (t) => {
  const names = readdirSync('dist').filter((name) => name.endsWith('.d.ts'));
  const text = names.map((name) => readFileSync(`dist/${name}`, 'utf8')).join('');
  const imported = [...text.matchAll(/ from '(.+)'/g)].map(([, path]) => path);
  const shipped = names.map((name) => `./${name.replace('.d.ts', '.js')}`);
  t.true(names.includes('index.d.ts'));
  t.true(text.split('\n').length <= 1000);
  t.deepEqual(
    imported.filter((path) => !shipped.includes(path)),
    [],
  );
});

test('a wrong option throws, and wrong SQL does not', (t) => {
  const options = { from: 'databricks', to: 'duckdb' };
  t.throws(() => library.translate('SELECT 1', { ...options, to: 'oracle' }), {
    instanceOf: library.OptionError,
  });
  t.like(library.translate('SELECT FROM', options), {
    status: 'refused',
    diagnostics: [{ line: 1 }],
  });
});
