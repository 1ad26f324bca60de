// Trino's client protocol, against a stand-in on loopback.
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import * as http from 'node:http';
import * as https from 'node:https';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import test from 'ava';
import { openEngine } from '../../src/verify/index.js';
import { makeCertificates } from './certificates.js';
import { PATIENCE } from './support.js';

const certificates = makeCertificates();
test.after.always(certificates.remove);

const TRUSTING = 'SSLTrustStorePath=@ca.pem';
const JOB = { tables: [], sql: 'SELECT wanted', maxRows: 10, seconds: PATIENCE };
const LAST_PAGE = '{"id":"1","columns":[{"name":"v","type":"bigint"}],"data":[[9007199254740993]]}';

async function listening(t, server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

/** Answers each statement in two pages. `interfere` may give `[status, headers, body]` instead. */
async function standIn(t, { tls, interfere } = {}) {
  const requests = [];
  async function answer(request, response) {
    const { method, url, headers, socket } = request;
    const sql = (await text(request)) || decodeURIComponent(url.slice(1));
    const seen = { method, sql, headers, socket, at: performance.now() };
    requests.push(seen);
    const nextUri = `${origin}/${encodeURIComponent(sql)}`;
    const usual = method === 'POST' ? JSON.stringify({ id: '1', nextUri }) : LAST_PAGE;
    const [status, extra, body] = interfere?.(seen) ?? [200, {}, usual];
    if (status) response.writeHead(status, extra).end(body);
  }
  const host = await listening(
    t,
    tls ? https.createServer(tls, answer) : http.createServer(answer),
  );
  const origin = `${tls ? 'https' : 'http'}://${host}`;
  const open = (options = '', login = 'me') =>
    openEngine('trino', `trino://${login}@${host}/memory?${certificates.fill(options)}`);
  return {
    origin,
    requests,
    open,
    /** The methods of the requests about the job. */
    methods: () => requests.filter(({ sql }) => sql === JOB.sql).map(({ method }) => method),
    async run(options, login, job) {
      const engine = await open(options, login);
      return (await engine.run({ ...JOB, ...job }).finally(() => engine.close())).rows;
    },
  };
}

const inTurn = (method, answers) => (request) =>
  request.sql === JOB.sql && request.method === method ? answers.shift() : undefined;
const pointingTo = (nextUri) => [200, {}, JSON.stringify({ id: '1', nextUri })];
const ROWS = [['9007199254740993']];

test('a POST is repeated after 502, 503 and 504', async (t) => {
  const trino = await standIn(t, { interfere: inTurn('POST', [[502], [503], [504]]) });
  t.deepEqual(await trino.run(), ROWS);
  t.deepEqual(trino.methods(), ['POST', 'POST', 'POST', 'POST', 'GET']);
});

test('once a statement is accepted, only its GET is repeated', async (t) => {
  const trino = await standIn(t, { interfere: inTurn('GET', [[504], [429], [502]]) });
  t.deepEqual(await trino.run(), ROWS);
  t.deepEqual(trino.methods(), ['POST', 'GET', 'GET', 'GET', 'GET']);
});

test('a GET is repeated where its connection breaks', async (t) => {
  let isBroken = false;
  const interfere = ({ method, socket }) => {
    if (method !== 'GET' || isBroken) return undefined;
    isBroken = socket.destroy();
    return [];
  };
  t.deepEqual(await (await standIn(t, { interfere })).run(), ROWS);
});

test('Retry-After is waited for, unless it is past the limit', async (t) => {
  const later = new Date(Date.now() + 3_600_000).toUTCString();
  const answers = [1, later].map((wait) => [429, { 'Retry-After': wait }]);
  const trino = await standIn(t, { interfere: inTurn('POST', answers) });
  await t.throwsAsync(trino.run(), { message: /HTTP 429.*60 s at most/ });
  const [first, second] = trino.requests.filter(({ sql }) => sql === JOB.sql);
  t.true(second.at - first.at > 990);
});

test('retries come to an end', async (t) => {
  const trino = await standIn(t, { interfere: () => [503] });
  await t.throwsAsync(trino.open(), { code: 'engine-unreachable', message: /HTTP 503.*10 s/ });
  t.true(trino.requests.length < 25);
});

test('any other status ends the statement, which is cancelled', async (t) => {
  const failure = [500, { 'Content-Type': 'text/plain' }, 'Out of luck\nat Server.java'];
  const trino = await standIn(t, { interfere: inTurn('GET', [failure]) });
  await t.throwsAsync(trino.run(), { message: /HTTP 500 \(Out of luck\)/ });
  t.deepEqual(trino.methods(), ['POST', 'GET', 'DELETE']);
});

test('a page that is not from Trino is no empty result', async (t) => {
  for (const body of ['<html>Log in</html>', '', '{}']) {
    const trino = await standIn(t, { interfere: inTurn('GET', [[200, {}, body]]) });
    await t.throwsAsync(trino.run(), { message: /not that of a Trino server/ });
  }
});

test('closing cancels a statement that waits to be retried, and drops the schema', async (t) => {
  const interfere = ({ method, sql }) => {
    if (method !== 'GET' || sql !== JOB.sql) return undefined;
    setTimeout(() => engine.close(), 20);
    return [429, { 'Retry-After': 50 }];
  };
  const trino = await standIn(t, { interfere });
  const engine = await trino.open();
  await t.throwsAsync(engine.run(JOB));
  await engine.close();
  t.deepEqual(trino.methods(), ['POST', 'GET', 'DELETE']);
  t.regex(trino.requests.at(-1).sql, /^DROP SCHEMA/);
});

test('a schema whose creation got no answer is dropped', async (t) => {
  const interfere = ({ method, sql }) =>
    method === 'GET' && /^CREATE/.test(sql) ? [500] : undefined;
  const trino = await standIn(t, { interfere });
  await t.throwsAsync(trino.open(), { message: /HTTP 500/ });
  t.regex(trino.requests.at(-1).sql, /^DROP SCHEMA/);
});

test('each way of asking for TLS keeps every request from a server without it', async (t) => {
  const trino = await standIn(t);
  const ways = ['SSL=true', 'ssl=TRUE', 'http_scheme=https', 'SSLVerification=NONE', TRUSTING];
  for (const options of [...ways, 'password=s3cret', 'accessToken=s3cret']) {
    await t.throwsAsync(trino.open(options), { message: /does not speak TLS/ });
  }
  t.deepEqual(trino.requests, []);
});

test('SSLVerification checks the name, the CA or nothing', async (t) => {
  const right = await standIn(t, { tls: certificates.serving('address') });
  const misnamed = await standIn(t, { tls: certificates.serving('named') });
  t.deepEqual(await right.run(`SSL=true&${TRUSTING}`), ROWS);
  t.deepEqual(await right.run('verify=@ca.pem'), ROWS);
  t.deepEqual(await right.run('SSL=true&SSLVerification=NONE'), ROWS);
  t.deepEqual(await misnamed.run(`SSLVerification=ca&${TRUSTING}`), ROWS);
  t.deepEqual(await misnamed.run(`hostnameInCertificate=localhost&${TRUSTING}`), ROWS);
  await t.throwsAsync(misnamed.open(TRUSTING), { message: /does not match/ });
  for (const options of ['SSL=true', 'SSLVerification=CA&SSLTrustStorePath=@stranger.pem']) {
    t.regex((await t.throwsAsync(right.open(options))).help, /SSLTrustStorePath=FILE/);
  }
});

test('a trust store may be PEM as Windows saves it, DER or JKS', async (t) => {
  const trino = await standIn(t, { tls: certificates.serving('address') });
  const pem = String(certificates.read('ca.pem'));
  const der = new X509Certificate(pem).raw;
  const length = Buffer.from(der.length.toString(16).padStart(8, '0'), 'hex');
  // The magic number, the version, one entry of the kind "trusted", its alias "ca", and its date.
  const head = Buffer.from(`feedfeed00000002000000010000000200026361${'00'.repeat(8)}`, 'hex');
  const files = {
    windows: Buffer.from(`\ufeff${pem.replaceAll('\n', '\r\n')}\r\n`, 'utf16le'),
    der,
    jks: Buffer.concat([head, Buffer.from('\0\x05X.509'), length, der, Buffer.alloc(20)]),
  };
  for (const [name, bytes] of Object.entries(files)) {
    writeFileSync(certificates.path(name), bytes);
    t.deepEqual(await trino.run(`SSLTrustStorePath=@${name}&SSLTrustStorePassword=x`), ROWS);
  }
});

test('a key store gives the certificate of the client', async (t) => {
  const trino = await standIn(t, {
    tls: { ...certificates.serving('address'), requestCert: true },
  });
  const both = Buffer.concat(['client.key', 'client.pem'].map(certificates.read));
  writeFileSync(certificates.path('both.pem'), both);
  for (const store of ['@both.pem', '@client.p12&SSLKeyStorePassword=opensesame']) {
    t.deepEqual(await trino.run(`${TRUSTING}&SSLKeyStorePath=${store}`), ROWS);
  }
  await t.throwsAsync(trino.open(TRUSTING));
});

const WAYS_ON = new Map([
  ['nextUri', (origin) => pointingTo(`${origin}/on`)],
  ['redirect', (origin) => [307, { Location: `${origin}/on` }]],
]);

for (const [way, answerFor] of WAYS_ON) {
  const tls = certificates.serving('address');

  test(`a ${way} down to HTTP is not followed`, async (t) => {
    const other = await standIn(t);
    const trino = await standIn(t, { tls, interfere: inTurn('POST', [answerFor(other.origin)]) });
    await t.throwsAsync(trino.run(TRUSTING, 'me:s3cret'), { message: /which is not HTTPS/ });
    t.deepEqual(other.requests, []);
  });

  test(`a ${way} to another server takes no secret along`, async (t) => {
    const other = await standIn(t, { tls });
    const trino = await standIn(t, { tls, interfere: inTurn('POST', [answerFor(other.origin)]) });
    t.deepEqual(await trino.run(`${TRUSTING}&extraCredentials=key:k3y`, 'me:s3cret'), ROWS);
    const secretsOf = ({ headers }) => [headers.authorization, headers['x-trino-extra-credential']];
    t.deepEqual(secretsOf(trino.requests[0]), [`Basic ${btoa('me:s3cret')}`, 'key=k3y']);
    t.deepEqual([...new Set(other.requests.flatMap(secretsOf))], [undefined]);
  });
}

test('options become the headers of the protocol', async (t) => {
  const trino = await standIn(t);
  await trino.run('source=ci&clientTags=a,b&roles=hive:etl&sessionProperties=a:1,2;b.c:d');
  t.like(trino.requests[0].headers, {
    'x-trino-user': 'me',
    'x-trino-source': 'ci',
    'x-trino-client-tags': 'a,b',
    'x-trino-role': 'hive=ROLE%7Betl%7D',
    'x-trino-session': 'a=1%2C2,b.c=d,query_max_run_time=60000ms',
    'x-trino-time-zone': 'UTC',
  });
});

test('HTTPS goes through a proxy in a tunnel, and is still checked', async (t) => {
  const trino = await standIn(t, { tls: certificates.serving('address') });
  const asked = [];
  const proxy = http.createServer().on('connect', ({ url, headers }, socket) => {
    asked.push(`${url} ${headers.authorization}`);
    const onward = connect(new URL(trino.origin).port, '127.0.0.1');
    for (const end of [socket, onward]) end.on('error', () => undefined);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(onward).pipe(socket);
  });
  const through = `httpProxy=${await listening(t, proxy)}`;
  t.deepEqual(await trino.run(`${through}&${TRUSTING}`, 'me:s3cret'), ROWS);
  t.deepEqual([...new Set(asked)], [`${new URL(trino.origin).host} undefined`]);
  await t.throwsAsync(trino.open(`${through}&SSL=true`), { message: /certificate/ });
});
