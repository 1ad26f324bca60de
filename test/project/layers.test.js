// Imports point one way, so that each part can be read, tested and bundled without the rest.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import test from 'ava';
import { SOURCE_NAMES, TARGET_NAMES } from '../../dialects/index.js';

/** What each folder of src/ may import besides itself. */
const MAY_IMPORT = {
  text: [],
  syntax: ['text'],
  ir: ['text'],
  lower: ['text', 'syntax', 'ir'],
  interpret: ['text', 'ir'],
  target: ['text', 'ir'],
  rewrite: ['text', 'ir', 'target'],
  print: ['text', 'ir', 'target'],
};

const files = ['src', 'dialects'].flatMap((root) =>
  readdirSync(root, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${root}/${name.replaceAll('\\', '/')}`)
    .map((path) => ({ path, text: readFileSync(path, 'utf8') })),
);

function importsOf({ path, text }) {
  const specifiers = [...text.matchAll(/(?:from |import\()'([^']+)'/g)].map((match) => match[1]);
  return specifiers.map((it) => (it.startsWith('.') ? posix.join(posix.dirname(path), it) : it));
}

const inFolder = (folder) => files.filter(({ path }) => path.startsWith(`src/${folder}/`));

for (const [folder, allowed] of Object.entries(MAY_IMPORT)) {
  test(`src/${folder} imports only ${[folder, ...allowed].join(', ')}`, (t) => {
    const isAllowed = (it) => [folder, ...allowed].some((other) => it.startsWith(`src/${other}/`));
    const strays = inFolder(folder).flatMap((file) =>
      importsOf(file)
        .filter((it) => /^(src|dialects)\//.test(it) && !isAllowed(it))
        .map((it) => `${file.path} imports ${it}`),
    );
    t.true(inFolder(folder).length > 0);
    t.deepEqual(strays, []);
  });
}

test("only the command line and the engine adapters use Node's own modules", (t) => {
  const users = files.filter((file) => importsOf(file).some((it) => it.startsWith('node:')));
  const strays = users.filter(({ path }) => !/^src\/(cli|verify\/engines)\//.test(path));
  t.true(users.length > 0);
  t.deepEqual(
    strays.map(({ path }) => path),
    [],
  );
});

test("the core never holds a dialect's name as a value", (t) => {
  const name = new RegExp(`'(${[...SOURCE_NAMES, ...TARGET_NAMES].join('|')})'`);
  const strays = Object.keys(MAY_IMPORT)
    .flatMap(inFolder)
    .filter(({ text }) => name.test(text));
  t.deepEqual(
    strays.map(({ path }) => path),
    [],
  );
});
