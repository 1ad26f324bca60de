// Imports point one way, so that each part can be read, tested and bundled without the rest.
import test from 'ava';
import ts from 'typescript';
import { SOURCE_NAMES, TARGET_NAMES } from '../../dialects/index.js';
import { FILES, sourceFile } from './sources.js';

const IR = ['text', 'ir'];
const READING = [...IR, 'syntax', 'lower'];
const WRITING = [...IR, 'target', 'rewrite'];
const DOCUMENT = [...READING, 'dbt', 'regions', 'document'];
const RUNNING = [...DOCUMENT, 'interpret', 'tables'];
const COMMANDS = ['translate', 'project', 'pyspark', 'explain', 'lint', 'run'];

/** What each layer may import besides itself. A plain name is a folder or a file of src/. */
const MAY_IMPORT = {
  text: [],
  syntax: ['text'],
  ir: ['text'],
  'library/types': [],
  lower: [...IR, 'syntax'],
  interpret: IR,
  tables: [...IR, 'interpret'],
  replay: [...IR, 'interpret'],
  target: IR,
  rewrite: [...IR, 'target'],
  print: [...IR, 'syntax', 'target'],
  'dialects/common': WRITING,
  'dialects/*/source': READING,
  'dialects/*/target': [...WRITING, 'dialects/common'],
  'dialects/sources.ts': ['lower', 'dialects/*/source'],
  'dialects/index.ts': ['target', 'dialects/*/target', 'dialects/sources.ts'],
  dbt: [...READING, 'target'],
  regions: ['text', 'syntax'],
  document: [...READING, 'regions', 'dialects/sources.ts'],
  translate: [...DOCUMENT, ...WRITING, 'print', 'dialects/index.ts'],
  project: [...DOCUMENT, ...WRITING, 'print', 'translate', 'dialects/index.ts'],
  library: [...DOCUMENT, 'target', 'dialects/index.ts'],
  builder: [...RUNNING, ...WRITING, 'print', 'library'],
  pyspark: [...DOCUMENT, 'builder'],
  explain: [...DOCUMENT, ...WRITING, 'pyspark', 'translate', 'dialects/index.ts'],
  lint: [...DOCUMENT, 'pyspark', 'translate'],
  run: [...RUNNING, 'replay'],
  verify: [...RUNNING, ...WRITING, 'print', 'run', 'translate', 'project', 'dialects/index.ts'],
  playground: [...RUNNING, ...WRITING, ...COMMANDS, 'dialects/*/target', 'dialects/index.ts'],
  cli: [...RUNNING, ...WRITING, ...COMMANDS, 'verify', 'library', 'dialects/index.ts'],
  'browser.ts': [...COMMANDS, 'document', 'library', 'builder'],
  'index.ts': ['browser.ts', 'interpret', 'verify', 'library'],
  'library/conformance.ts': ['browser.ts', 'index.ts', 'target'],
};

/** These do without the public types, which any other layer may name. */
const LOWEST = ['text', 'syntax', 'ir'];

/** The halves of dialects that build on another dialect's. */
const BUILDS_ON = {
  'dialects/databricks/target': 'dialects/spark/target',
  'dialects/spark/source': 'dialects/databricks/source',
};

const LAYER =
  /^(?:src\/(library\/types|library\/conformance\.ts|[^/]+)|(dialects\/(?:common|[^/]+\/[^/]+|[^/]+)))/;

/** Such as `ir` or `dialects/mysql/target`. A package or a JSON file has none. */
function folderOf(path) {
  const [, inSource, inDialects] = LAYER.exec(path) ?? [];
  return inSource ?? inDialects;
}

const layerOf = (path) => folderOf(path)?.replace(/^dialects\/[^/]+\//, 'dialects/*/');

function isAllowed(importer, { path, names }) {
  const [from, to] = [layerOf(importer), layerOf(path)];
  if (to === undefined || folderOf(importer) === folderOf(path)) return true;
  if (to === 'library/types') return names.length === 0 && !LOWEST.includes(from);
  return MAY_IMPORT[from].includes(to) || BUILDS_ON[folderOf(importer)] === folderOf(path);
}

/** The imports of the files that pass the test, in words. */
function importsWhere(files, passes) {
  return files.flatMap((file) =>
    file.imports.filter((it) => passes(it, file)).map(({ path }) => `${file.path} imports ${path}`),
  );
}

const straysIn = (files) => importsWhere(files, (it, file) => !isAllowed(file.path, it));
const filesAt = (pattern) => FILES.filter(({ path }) => pattern.test(path));
const pathsWith = (files, passes) =>
  files.filter(({ nodes }) => nodes.some(passes)).map(({ path }) => path);

test('every folder has a rule, and every rule a folder', (t) => {
  const layers = new Set(FILES.map(({ path }) => layerOf(path)));
  t.deepEqual([...layers].sort(), Object.keys(MAY_IMPORT).sort());
});

test('a rule allows only layers that stand before it, so there is no cycle', (t) => {
  const layers = Object.keys(MAY_IMPORT);
  layers.forEach((layer, index) => {
    const later = MAY_IMPORT[layer].filter((it) => !layers.slice(0, index).includes(it));
    t.deepEqual(later, [], layer);
  });
});

for (const layer of Object.keys(MAY_IMPORT)) {
  test(`${layer} keeps to its rule`, (t) => {
    t.deepEqual(straysIn(FILES.filter(({ path }) => layerOf(path) === layer)), []);
  });
}

test('a stray import is found, however it is written', (t) => {
  const isStray = (path, text) => straysIn([sourceFile(path, text)]).length === 1;
  t.true(isStray('src/ir/x.ts', "import { a } from '../lower/a.js';"));
  t.true(isStray('src/ir/x.ts', "import type { A } from '#lower/a';"));
  t.true(isStray('src/ir/x.ts', "export * from '#dialects/common/a';"));
  t.true(isStray('src/ir/x.ts', "const a = await import('#print/a');"));
  t.true(isStray('src/ir/x.ts', "import type { A } from '#library/types/a';"));
  t.true(isStray('src/run/x.ts', "import { a } from '#library/types/a';"));
  t.true(isStray('dialects/mysql/target/x.ts', "import { a } from '#dialects/sqlite/target/a';"));
  t.false(isStray('src/run/x.ts', "import type { A } from '#library/types/a';"));
  t.false(isStray('dialects/mysql/target/x.ts', "import { a } from '#ir/build';"));
});

test("only the command line, the engine adapters and the heap's gauge use Node's own modules", (t) => {
  const users = importsWhere(FILES, ({ path }) => path.startsWith('node:'));
  t.true(users.length > 0);
  t.deepEqual(
    users.filter((it) => !/^src\/(cli|verify\/engines)\/|^src\/library\/heap\.ts/.test(it)),
    [],
  );
});

test("the core never holds a dialect's name as a value", (t) => {
  const core = filesAt(
    /^src\/(text|syntax|ir|lower|interpret|replay|target|rewrite|print|dbt|document|translate|project|explain)\//,
  );
  // Its one type lists the grammars of a library, which are named after the same systems.
  const others = core.filter(({ path }) => path !== 'src/target/schemas.ts');
  const names = [...SOURCE_NAMES, ...TARGET_NAMES];
  t.deepEqual(
    pathsWith(others, (node) => ts.isStringLiteral(node) && names.includes(node.text)),
    [],
  );
});

/** What each half of a dialect holds at least, unless it builds on another's. */
const SHAPES = {
  source: ['index.ts', 'grammar.ts', 'functions/index.ts'],
  target: [
    'index.ts',
    ...'aggregates casts collections literals names numbers passes/index profile statements text time types'
      .split(' ')
      .map((it) => `${it}.ts`),
  ],
};

test('every dialect folder has the same shape', (t) => {
  const halves = [
    ...SOURCE_NAMES.map((name) => [name, 'source']),
    ...TARGET_NAMES.map((name) => [name, 'target']),
  ];
  const folders = new Set(
    filesAt(/^dialects\/(?!common\/)[^/]+\//).map(({ path }) => folderOf(path)),
  );
  t.deepEqual([...folders].sort(), halves.map((it) => `dialects/${it.join('/')}`).sort());
  for (const [name, half] of halves) {
    const folder = `dialects/${name}/${half}`;
    const wanted = folder in BUILDS_ON ? ['index.ts'] : SHAPES[half];
    const missing = wanted.filter(
      (file) => !FILES.some(({ path }) => path === `${folder}/${file}`),
    );
    t.deepEqual(missing, [], folder);
  }
});

const WALKING =
  /^src\/(ir\/(traverse|children|statement-parts)|rewrite\/(rewrite|blocks\/(expressions|columns)))\.ts$/;

/** What those files export that looks at one node alone. */
const WALKS_NOTHING = [
  'isQuery',
  'isExpression',
  'isFunctionCall',
  'queryOf',
  'primaryKeyIn',
  'describeInName',
  'NEEDS_QUALIFIER',
];

/** A mapping may ask what an expression that it was given reads, and put values in for that. */
const FOR_MAPPINGS = ['reads', 'replaceColumns'];

test('in dialects/, only a pass walks a tree', (t) => {
  const walkers = importsWhere(
    filesAt(/^dialects\//),
    ({ path, names }) =>
      WALKING.test(path) && names.some((it) => ![...WALKS_NOTHING, ...FOR_MAPPINGS].includes(it)),
  );
  t.true(walkers.length > 0);
  t.deepEqual(
    walkers.filter((it) => !/^\S+\/passes\//.test(it)),
    [],
  );
});

test('only the printer reads the words of a form', (t) => {
  const program = ts.createProgram(['src/browser.ts'], {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.Latest,
    types: [],
    strict: true,
  });
  const checker = program.getTypeChecker();
  const readers = new Set();
  for (const file of program
    .getSourceFiles()
    .filter(({ fileName }) => !fileName.includes('node_modules'))) {
    const visit = (node) => {
      const holder = holderOfWords(node);
      if (holder && mayBeForm(checker.getTypeAtLocation(holder)))
        readers.add(file.fileName.replace(/^.*\/(?=src\/|dialects\/)/, ''));
      node.forEachChild(visit);
    };
    visit(file);
  }
  t.true([...readers].some((it) => it.startsWith('src/print/')));
  // A constructor copies every field.
  t.deepEqual(
    [...readers].filter((it) => !/^src\/(print\/|rewrite\/notation|ir\/nodes)/.test(it)),
    [],
  );
});

/** The `x` of `x.words`, or the pattern `{ words }`. */
function holderOfWords(node) {
  if (ts.isPropertyAccessExpression(node) && node.name.text === 'words') return node.expression;
  const isBound = ts.isBindingElement(node) && (node.propertyName ?? node.name).text === 'words';
  return isBound ? node.parent : undefined;
}

function mayBeForm(type) {
  return (type.types ?? [type]).some((it) => it.symbol?.name === 'Form');
}

test('no pass and no dialect asks whether a node has a position', (t) => {
  const askers = importsWhere(filesAt(/^(src\/rewrite|dialects)\//), ({ names }) =>
    names.includes('hasPosition'),
  );
  // Positions say which branch of a template a node was written in.
  t.deepEqual(askers, ['src/rewrite/finish/guards.ts imports src/text/index.ts']);
});

test("lowering and the interpreter know nothing of the target's trees", (t) => {
  const files = filesAt(/^(src\/(lower|interpret)|dialects\/[^/]+\/source)\//);
  const isTargets = ({ path, names }) =>
    path === 'src/ir/target-tree.ts' || names.includes('makeTarget');
  t.true(importsWhere(FILES, isTargets).length > 0);
  t.deepEqual(importsWhere(files, isTargets), []);
});
