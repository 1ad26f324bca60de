// Builds the playground. The page is self-contained, so that any static host can serve it.
import { build } from 'esbuild';

export function buildPlayground(common, outdir) {
  return build({
    ...common,
    entryPoints: {
      index: 'src/playground/index.html',
      page: 'src/playground/page/main.ts',
      worker: 'src/playground/worker/main.ts',
      style: 'src/playground/style.css',
    },
    loader: { '.html': 'copy' },
    outdir,
    platform: 'browser',
    target: 'es2023',
    minify: true,
  });
}
