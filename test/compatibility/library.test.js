// The built library keeps what the release exported, for Node, browsers and the type checker.
import { spawnSync } from 'node:child_process';
import test from 'ava';
import { lost, released } from './released.js';

for (const [entry, names] of Object.entries(released('exports'))) {
  test(`${entry}.js keeps its exports`, async (t) => {
    t.deepEqual(lost(names, Object.keys(await import(`../../dist/${entry}.js`))), []);
  });
}

test('a program that was written for the release compiles', (t) => {
  const options = '--ignoreConfig --noEmit --strict --module nodenext --target es2023'.split(' ');
  const args = ['node_modules/typescript/bin/tsc', ...options, 'test/compatibility/consumer.ts'];
  t.like(spawnSync(process.execPath, args, { encoding: 'utf8' }), { status: 0, stdout: '' });
});

test('a program that was written for the release gets the same results', async (t) => {
  t.deepEqual((await import('./consumer.ts')).seen, released('consumer'));
});
