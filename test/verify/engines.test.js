import test from 'ava';
import { ENGINE_TESTS } from './every-engine.js';
import { WRITE_TESTS } from './every-write.js';
import { checker } from './support.js';

const ENDLESS = `WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL SELECT n FROM r)
  SELECT count(*) AS v FROM r`;

for (const engine of ['duckdb', 'sqlite', 'postgres']) {
  const check = checker(test, engine, { rounds: 5 });

  for (const [title, run] of [...ENGINE_TESTS, ...WRITE_TESTS]) {
    test.serial(`${engine}: ${title}`, (t) => t.notThrowsAsync(run(check)));
  }

  test.serial(`${engine}: a query with no end is stopped`, async (t) => {
    const { codes } = await check('SELECT 1 AS v', { against: ENDLESS, timeout: 0.2 });
    t.deepEqual(codes, ['timeout']);
  });

  test.serial(`${engine}: a write with no end is stopped`, async (t) => {
    const against = `DELETE FROM users; INSERT INTO users (usr) SELECT v FROM (${ENDLESS}) AS e`;
    const { codes } = await check('DELETE FROM users', { against, timeout: 0.5 });
    t.is(codes[0], 'timeout');
  });
}
