// The pipeline copies nodes with `{ ...node, field }` all the time. In Node 20 each such copy gets a
// hidden class of its own, which slows all code that reads it. Object.assign has no such cost.
// The two differ only over getters and a key called __proto__, and no node has either.
import { readFile } from 'node:fs/promises';
import { transform } from 'esbuild';

const PIPELINE =
  /[\\/](dialects[\\/].+|src[\\/]((syntax|lower|ir|target|rewrite|print|translate|document)[\\/].+|emit|translate|locate|read-source))\.ts$/;

export const spreadsAsAssign = {
  name: 'spreads-as-assign',
  setup(build) {
    build.onLoad({ filter: PIPELINE }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      if (!source.includes('...')) return undefined;
      const supported = { 'object-rest-spread': false };
      const { code } = await transform(source, { loader: 'ts', target: 'es2023', supported });
      return { contents: code.replaceAll(/\b__spread(Values|Props)\(/g, 'Object.assign(') };
    });
  },
};
