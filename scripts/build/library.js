// Builds the library's two entries, which share all their code but that of `verify`.
import { build } from 'esbuild';

export function buildLibrary(common, outdir) {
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
