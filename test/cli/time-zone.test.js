import test from 'ava';
import { project, TO_DUCKDB } from './support/project.js';

const HOUR = 'SELECT hour(timestamp_seconds(0)) AS h';

test('the option goes before an override, and that before the configuration', async (t) => {
  const { transom } = project(t, {
    'transom.config.json': {
      from: 'databricks',
      timeZone: 'Asia/Shanghai',
      overrides: [{ files: ['tokyo/'], timeZone: 'Asia/Tokyo' }],
    },
    'q.sql': HOUR,
    'tokyo/q.sql': HOUR,
  });
  const hour = async (rest) => JSON.parse((await transom(`run --format json ${rest}`)).stdout).rows;
  t.deepEqual(await hour('q.sql'), [[8]]);
  t.deepEqual(await hour('tokyo/q.sql'), [[9]]);
  t.deepEqual(await hour('tokyo/q.sql --time-zone -03:00'), [[21]]);
});

for (const command of ['translate --to duckdb', 'run', 'verify --to duckdb', 'check', 'explain']) {
  test(`${command} stops at an unknown zone`, async (t) => {
    const { transom } = project(t, { 'q.sql': HOUR });
    const { stderr, status } = await transom(
      `${command} q.sql --from spark --time-zone Asia/Tokio`,
    );
    t.is(status, 2);
    t.regex(stderr, /unknown-time-zone[^]*Did you mean Asia\/Tokyo\?/);
  });
}

test('an unknown zone in the configuration is located', async (t) => {
  const { transom } = project(t, {
    'transom.config.json': { overrides: [{ files: ['*'], timeZone: 'Europe/Berln' }] },
    'q.sql': HOUR,
  });
  const { stderr, status } = await transom(`translate q.sql ${TO_DUCKDB}`);
  t.is(status, 2);
  t.regex(stderr, /transom\.config\.json:7:19[^]*Did you mean Europe\/Berlin\?/);
});
