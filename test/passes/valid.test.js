import test from 'ava';
import { TARGETS } from '../../dialects/index.js';
import { SHARED_PASSES } from '../../scripts/compatibility-page.js';
import { loadInputs } from './inputs.js';
import { validatePasses } from './validated.js';

const INPUTS = loadInputs();
const results = new Map();

function resultOf(target) {
  if (!results.has(target)) results.set(target, validatePasses(target, INPUTS));
  return results.get(target);
}

const namesOf = (passes) => passes.map(({ name }) => name);

for (const [name, target] of TARGETS) {
  test.serial(`${name}: every pass leaves a valid tree`, (t) => {
    t.deepEqual(resultOf(target).faults, []);
  });

  test.serial(`${name}: each of its own passes runs on some input`, (t) => {
    const idle = namesOf(target.passes).filter((it) => !resultOf(target).ran.has(it));
    t.deepEqual(idle, [], 'Add an input to test/passes/inputs.js.');
  });

  test.serial(`${name}: each pass has a name of its own, and a summary`, (t) => {
    const passes = [...SHARED_PASSES, ...target.passes];
    const repeated = namesOf(passes).filter((it, at, names) => names.indexOf(it) !== at);
    t.deepEqual(repeated, []);
    for (const pass of passes) {
      t.regex(pass.name, /^[a-z]+(-[a-z]+)*$/);
      t.regex(pass.summary, /\S\.$/, pass.name);
    }
  });
}

test.serial('each shared pass changes some input', (t) => {
  const ran = new Set([...TARGETS.values()].flatMap((target) => [...resultOf(target).ran]));
  // These always run, and only refuse.
  const changing = SHARED_PASSES.filter(
    (it) => it.phase !== 'check' && it.name !== 'missing-features',
  );
  const idle = namesOf(changing).filter((name) => !ran.has(name));
  t.deepEqual(idle, [], 'Add an input to test/passes/inputs.js.');
});
