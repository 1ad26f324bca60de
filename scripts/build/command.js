// Builds the command: its bundles, the launcher of src/cli/launch.ts, and V8's code for them.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';

/** Every start reads the whole bundle, so what is large and seldom needed has a file of its own. */
const LARGE_LIBRARY =
  /^(node-sql-parser\/.+|iconv-lite|diff|jsonc-parser|yaml|@lezer\/python|hyparquet.*)$/;

/** Code that V8 restores cannot import, so the one module that must do so stays out too. */
const IMPORTER = /\/import-file\.js$/;

/** The launcher starts these commands from the whole bundle. */
const NOT_FOR_HOOKS = /^\.\/(run|verify|verify-pipeline|explain|playground)\.js$/;

/** Gives esbuild's results. */
export async function buildCommand(common, outdir) {
  const node = { ...common, platform: 'node', target: 'node20', format: 'cjs' };
  const separateFiles = {};
  const whole = await buildBundle(node, [leaveOutSeparate(separateFiles)], `${outdir}/command.js`);
  await buildBundle(node, [leaveOutSeparate({}), leaveOutOtherCommands], `${outdir}/hooks.js`);

  const separate = await build({
    ...node,
    entryPoints: separateFiles,
    outdir,
    outExtension: { '.js': '.cjs' },
    minifyWhitespace: true,
    // The other build of jsonc-parser hides its imports from a bundler.
    mainFields: ['module', 'main'],
  });

  const hash = createHash('sha256').update(whole.outputFiles[0].text).digest('hex').slice(0, 12);
  const outfile = `${outdir}/transom.cjs`;
  const define = { BUNDLE_HASH: JSON.stringify(hash) };
  await build({ ...node, entryPoints: ['src/cli/launch.ts'], outfile, define });
  compileAhead(outfile, common.absWorkingDir);
  return [whole, separate];
}

async function buildBundle(node, plugins, outfile) {
  const result = await build({
    ...node,
    entryPoints: ['src/cli/main.ts'],
    banner: { js: '(function (require, bundleUrl, __dirname) {' },
    footer: { js: '})' },
    define: { 'import.meta.url': 'bundleUrl' },
    supported: { 'dynamic-import': false },
    plugins,
    // With no comments left the bundle is ASCII, which the launcher reads without decoding.
    minifyWhitespace: true,
    legalComments: 'none',
    // Past about 6 MB of source and compiled code, V8 collects garbage during every start.
    minifyIdentifiers: true,
    lineLimit: 200,
    write: false,
  });
  const [{ text }] = result.outputFiles;
  requireAscii(text);
  await writeFile(outfile, text);
  return result;
}

const leaveOutOtherCommands = {
  name: 'leave-out-other-commands',
  setup(bundler) {
    bundler.onResolve({ filter: NOT_FOR_HOOKS }, ({ path, importer }) =>
      importer.endsWith('-options.ts') ? { path, external: true } : undefined,
    );
  },
};

/** Points each import of a separate module at its file, and notes that in `entryPoints`. */
function leaveOutSeparate(entryPoints) {
  function leaveOut(name, entryPoint) {
    entryPoints[`libraries/${name}`] = entryPoint;
    return { path: `./libraries/${name}.cjs`, external: true };
  }
  return {
    name: 'leave-out-separate',
    setup(bundler) {
      bundler.onResolve({ filter: LARGE_LIBRARY }, ({ path }) =>
        leaveOut(path.replaceAll('/', '-'), path),
      );
      bundler.onResolve({ filter: IMPORTER }, ({ path, resolveDir }) =>
        leaveOut('import-file', join(resolveDir, path)),
      );
    },
  };
}

/** esbuild escapes other characters everywhere but in regular expressions. */
function requireAscii(bundle) {
  const stray = bundle.split('\n').find((line) => /[^\0-\x7f]/.test(line));
  if (stray) throw new Error(`The command must be ASCII. Use a \\u escape in: ${stray}`);
}

/**
 * The launcher keeps what V8 compiled in its first run, so that run takes in the common code.
 * A larger sample would pass the size at which every start is slower.
 * The other bundle's code would add 3 MB to the package, and is left to its first use.
 */
function compileAhead(launcher, root) {
  const input = ['examples/first', '--config', 'scripts/build/sample.config.json'];
  const options = ['--to', 'duckdb', '--to', 'postgres', '--fail-on', 'never'];
  const { status, stderr } = spawnSync(
    process.execPath,
    [launcher, 'check', ...input, ...options],
    {
      cwd: root,
    },
  );
  if (status !== 0) throw new Error(`The command that was built does not run:\n${stderr}`);
}
