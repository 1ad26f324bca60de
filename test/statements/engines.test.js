import test from 'ava';
import { run } from '../../src/run/index.js';
import { translate } from '../../src/translate/index.js';
import { CASES } from './cases.js';
import { closeEngines, ENGINES, plain } from './engines.js';

test.after.always(closeEngines);

function errorsOf({ diagnostics }) {
  return diagnostics.filter(({ severity }) => severity === 'error');
}

for (const { title, from, sql, rows, refusedOn } of CASES) {
  test.serial(`${title}: interpreter`, (t) => {
    const outcome = run(sql, { from });
    t.deepEqual(errorsOf(outcome), []);
    t.deepEqual(plain(outcome.results[0].rows), rows);
  });

  for (const [to, execute] of Object.entries(ENGINES)) {
    test.serial(`${title}: ${to}`, async (t) => {
      const translation = translate(sql, { from, to });
      if (refusedOn.includes(to)) {
        t.like(errorsOf(translation)[0], { code: 'not-on-target' });
        return;
      }
      t.deepEqual(errorsOf(translation), []);
      t.deepEqual(plain(await execute(translation.sql)), rows, translation.sql);
    });
  }
}
