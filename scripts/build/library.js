// Builds the library's two entries, which share all their code but that of `verify`.
import { copyFile, readdir } from 'node:fs/promises';
import { build } from 'esbuild';

export async function buildLibrary(common, outdir) {
  await copyTypes(`${common.absWorkingDir}src/library/types`, outdir);
  return build({
    ...common,
    entryPoints: { index: 'src/index.ts', browser: 'src/browser.ts' },
    outdir,
    chunkNames: 'chunks/[name]-[hash]',
    splitting: true,
    format: 'esm',
    target: 'node20',
    // Browsers load the shared code too, so no library may give its build for Node.
    platform: 'neutral',
    mainFields: ['module', 'main'],
    external: [...common.external, 'node:*'],
  });
}

/** The public types are written by hand and hold only declarations, so they ship as they are. */
async function copyTypes(folder, outdir) {
  for (const name of await readdir(folder)) {
    await copyFile(`${folder}/${name}`, `${outdir}/${name.replace(/\.ts$/, '.d.ts')}`);
  }
}
