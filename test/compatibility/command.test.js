// The built command keeps the meaning that the release gave its flags, reports, rules and files.
import { readFileSync } from 'node:fs';
import test from 'ava';
import { project } from '../cli/support/project.js';
import { observeFlags, observeRules, observeRun } from './observe.js';
import { lost, released, withoutAdditions } from './released.js';
import { FILES, RUNS } from './runs.js';

for (const [command, before] of Object.entries(released('runs'))) {
  test.serial(`transom ${command}`, async (t) => {
    t.deepEqual(withoutAdditions(await observeRun(t, command), before), before);
  });
}

for (const [command, flags] of Object.entries(released('flags'))) {
  test(`${command} keeps its flags and their choices`, async (t) => {
    const now = await observeFlags(t, command);
    t.deepEqual(lost(Object.keys(flags), Object.keys(now)), []);
    for (const [flag, choices] of Object.entries(flags)) t.deepEqual(lost(choices, now[flag]), []);
  });
}

test('the recorded runs use every flag of the release', (t) => {
  const used = RUNS.flatMap((run) => run.replaceAll('--no-', '--').split(' '));
  const flags = Object.values(released('flags')).flatMap(Object.keys);
  t.deepEqual(lost(flags, [...used, '--help']), []);
  t.deepEqual(Object.keys(released('runs')), RUNS);
});

test('each rule keeps its name, its group and its default level', async (t) => {
  const before = released('rules');
  t.deepEqual(withoutAdditions(await observeRules(t), before), before);
});

test('the configuration takes every rule and group of the release', async (t) => {
  const names = Object.entries(released('rules')).flatMap(([rule, it]) => [rule, it.split(' ')[0]]);
  const rules = Object.fromEntries(names.map((name) => [name, 'off']));
  const { transom } = project(t, { 'transom.config.json': { from: 'spark', rules } });
  t.like(await transom('check -', { input: FILES['unordered.sql'] }), { status: 0 });
});

test("the release's baseline still accepts its findings", async (t) => {
  const baseline = readFileSync(new URL('released/baseline.json', import.meta.url));
  const { transom } = project(t, { ...released('baseline-project'), 'baseline.json': baseline });
  const findingsWith = async (options) => {
    const { stdout } = await transom(`check . --rule all=on --format json ${options}`);
    return JSON.parse(stdout).findings.map(({ fingerprint }) => fingerprint);
  };
  const accepted = released('baseline').findings.map(({ fingerprint }) => fingerprint);
  const all = await findingsWith('');
  t.deepEqual(lost(accepted, all), []);
  t.is((await findingsWith('--baseline baseline.json')).length, all.length - accepted.length);
});
