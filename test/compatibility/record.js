// Records what a release does: `node --import=tsx test/compatibility/record.js CHECKOUT`, where the
// checkout is of that release and is built. Never point it at unreleased work.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const inRelease = (path) => resolve(process.argv[2], path);
const load = (path) => import(pathToFileURL(inRelease(path)));

process.env.TRANSOM_BIN = inRelease('dist/transom.cjs');
const { project } = await import('../cli/support/project.js');
const { COMMANDS, observeFlags, observeRules, observeRun } = await import('./observe.js');
const { RUNS } = await import('./runs.js');

const context = { teardown: (work) => process.on('exit', work) };
process.setMaxListeners(0);

const save = (name, text) => writeFileSync(new URL(`released/${name}`, import.meta.url), text);
const saveJson = (name, value) => save(name, `${JSON.stringify(value, undefined, 2)}\n`);

async function observeEach(keys, observe) {
  const observed = {};
  for (const key of keys) observed[key] = await observe(context, key);
  return observed;
}

saveJson('exports.json', {
  index: Object.keys(await load('dist/index.js')),
  browser: Object.keys(await load('dist/browser.js')),
});
saveJson('flags.json', await observeEach(COMMANDS, observeFlags));
saveJson('rules.json', await observeRules(context));
saveJson('runs.json', await observeEach(RUNS, observeRun));

const program = project(context, {
  'package.json': { type: 'module' },
  'consumer.ts': readFileSync(new URL('consumer.ts', import.meta.url)),
  'node_modules/.keep': '',
});
program.link('node_modules/transom-sql', inRelease('.'));
saveJson('consumer.json', (await import(pathToFileURL(program.path('consumer.ts')))).seen);

// A project with the bad example of each rule, and the baseline that accepts its findings.
const { RULES } = await load('src/lint/rules/index.ts');
const { EXAMPLE_TABLES } = await load('src/lint/examples.ts');
const files = {};
for (const { name, example } of RULES) {
  files[`${name}/query.sql`] = example.bad;
  files[`${name}/transom.config.json`] = {
    from: example.from,
    schemas: [`../${example.from}.tables`],
    portableTo: example.to && [example.to],
  };
  files[`${example.from}.tables`] = EXAMPLE_TABLES.get(example.from);
}
const folder = project(context, files);
const { status, stderr } = await folder.transom('check . --rule all=on --baseline baseline.json');
if (status !== 0) throw new Error(stderr);
saveJson('baseline-project.json', files);
save('baseline.json', readFileSync(folder.path('baseline.json')));
