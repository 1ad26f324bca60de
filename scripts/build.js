// Builds the command, the library and the playground into dist/, or into the folder given.
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { buildCommand } from './build/command.js';
import { buildLibrary } from './build/library.js';
import { licencesOf } from './build/licences.js';
import { buildPlayground } from './build/playground.js';

const LEFT_BY_EARLIER_BUILD = /^(chunks|libraries)$|\.(cache|d\.ts)$/;

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = process.argv[2] ?? `${root}dist`;

// What npm installs beside the package stays out of the bundles, and everything else goes in.
const manifest = JSON.parse(await readFile(`${root}package.json`, 'utf8'));
const external = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
const common = { absWorkingDir: root, bundle: true, external, metafile: true, logLevel: 'warning' };

await mkdir(outdir, { recursive: true });
for (const name of await readdir(outdir)) {
  if (LEFT_BY_EARLIER_BUILD.test(name)) await rm(`${outdir}/${name}`, { recursive: true });
}

const results = [
  ...(await buildCommand(common, outdir)),
  await buildLibrary(common, outdir),
  await buildPlayground(common, `${outdir}/playground`),
];
const bundled = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
await writeFile(`${outdir}/licences.txt`, await licencesOf(bundled, root));
