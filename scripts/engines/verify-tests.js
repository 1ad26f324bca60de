// Tests `verify --engine URL` against real servers, and its emitted checks on Spark and Flink.
import assert from 'node:assert/strict';
import { openEngine } from '../../src/verify/index.js';
import { CHECK_TESTS, ENGINE_TESTS } from '../../test/verify/every-engine.js';
import { WRITE_TESTS } from '../../test/verify/every-write.js';
import { checkOn, PATIENCE } from '../../test/verify/support.js';
import { clientTests } from './client-tests.js';
import { withEngine } from './index.js';
import { PIPELINE_TESTS } from './pipeline-tests.js';
import { SERVER_NAMES, withServer } from './servers.js';
import { ENDLESS, eventually, nothingIsLeft, startCommand } from './verify-command.js';
import { WRITE_SAFETY_TESTS } from './write-tests.js';

/** Each opens its own connection. */
const SERVER_TESTS = new Map(
  Object.entries({
    async 'real tables are neither read nor changed'(name, server) {
      const [events, secrets] = ['events', 'secrets'].map((table) => `${server.schema}.${table}`);
      for (const table of [events, secrets])
        await server.query(`CREATE TABLE ${table} AS SELECT 42 AS id`);
      const check = checkOn({ to: name, engine: server.url, rounds: 3 });
      const schema = `CREATE TABLE ${events} (id INT)`;
      const verdict = async (against) =>
        await check(`SELECT id FROM ${events}`, { schema, against });
      assert.equal(
        (await verdict(`SELECT ${events}.id FROM ${events}; DROP TABLE ${events}`)).status,
        'agrees',
      );
      assert.deepEqual((await verdict(`SELECT id FROM ${secrets}`)).codes, ['unknown-table']);
      assert.equal(
        (await verdict(`INSERT INTO ${secrets} SELECT id FROM events`)).status,
        'agrees',
      );
      for (const table of [events, secrets])
        assert.deepEqual(await server.query(`SELECT * FROM ${table}`), [[42]]);
      await nothingIsLeft(server);
    },

    async 'a query is stopped at the time limit'(name, server) {
      const check = checkOn({ to: name, engine: server.url, timeout: 1 });
      assert.deepEqual((await check('SELECT 1 AS endless', { against: ENDLESS })).codes, [
        'timeout',
      ]);
      await nothingIsLeft(server);
    },

    async 'Ctrl-C stops the query and removes the tables'(name, server) {
      const isAtWork = async () =>
        (await server.query(server.running)).some(([sql]) => /AS endless|^FETCH/.test(sql ?? ''));
      const { child, ended } = startCommand(name, server.url, { against: ENDLESS });
      try {
        await eventually('the query runs', isAtWork);
        assert.notDeepEqual(await server.query(server.scratch), []);
      } finally {
        child.kill('SIGINT');
      }
      const interrupted = Date.now();
      assert.equal((await ended).status, 130);
      await nothingIsLeft(server);
      await eventually('the query is stopped', async () => !(await isAtWork()));
      assert.ok(Date.now() - interrupted < (PATIENCE * 1000) / 2, 'the time limit stopped it');
    },
  }),
);

async function passwordsStaySecret(name, server) {
  const url = new URL(server.url);
  const { password } = url;
  const against = 'SELECT max(amount) AS endless FROM events';
  url.password = `${password}-wrong`;
  const refused = await startCommand(name, url.href, { against }).ended;
  assert.equal(refused.status, 2);
  assert.match(refused.output, /^[^\n]*engine-unreachable[^\n]*\n$/);
  url.password = '';
  const env = { [server.passwordVariable]: password };
  const accepted = await startCommand(name, url.href, { against, env }).ended;
  assert.equal(accepted.status, 0, accepted.output);
  assert.ok(!(refused.output + accepted.output).includes(password));
}

function onServer(name, runAll) {
  return withServer(name, async (server) => {
    const engine = await openEngine(name, server.url);
    await runAll(
      [...ENGINE_TESTS, ...WRITE_TESTS],
      checkOn({ to: name, engine, rounds: 3 }),
    ).finally(() => engine.close());
    await runAll([...SERVER_TESTS, ...WRITE_SAFETY_TESTS, ...PIPELINE_TESTS], name, server);
    if (server.passwordVariable)
      await runAll([[PASSWORD_TITLE, passwordsStaySecret]], name, server);
    await runAll(clientTests(name), server);
  });
}

const PASSWORD_TITLE = 'a password comes from the URL or the environment, and is never shown';

function onCheckedEngine(name, runAll) {
  return withEngine(name, (query) =>
    runAll(CHECK_TESTS, Object.assign(checkOn({ to: name }), { run: query })),
  );
}

/** Runs the tests whose id, which is `verify/` and the title, matches. */
export async function testVerify(name, pattern) {
  const counts = { passed: 0, failed: 0 };
  const isWanted = (title) => pattern.test(`verify/${title}`);
  const hasServer = SERVER_NAMES.includes(name);
  const titles = hasServer
    ? [
        ...[ENGINE_TESTS, WRITE_TESTS, SERVER_TESTS, WRITE_SAFETY_TESTS].flatMap((it) => [
          ...it.keys(),
        ]),
        ...PIPELINE_TESTS.keys(),
        PASSWORD_TITLE,
        ...clientTests(name).keys(),
      ]
    : [...CHECK_TESTS.keys()];
  if (!titles.some(isWanted)) return counts;

  async function runAll(tests, ...args) {
    for (const [title, run] of [...tests].filter(([title]) => isWanted(title))) {
      try {
        await run(...args);
        counts.passed += 1;
      } catch (error) {
        counts.failed += 1;
        console.log(`FAILED ${name}: verify/${title}: ${error.message}`);
      }
    }
  }
  await (hasServer ? onServer : onCheckedEngine)(name, runAll);
  console.log(
    `${name}: ${counts.passed} of ${counts.passed + counts.failed} tests of verify passed`,
  );
  return counts;
}
