// What is refused before any connection. scripts/engines/client-tests.js has the real servers.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import test from 'ava';
import { PEERS } from '../../src/verify/engines/clients/peers.js';
import { openEngine } from '../../src/verify/index.js';
import { makeCertificates } from './certificates.js';

const certificates = makeCertificates();
test.after.always(certificates.remove);
const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

/** The error for a URL of a server that hangs up, and whether anything connected to it. */
async function attempt(t, engine, options) {
  let hasConnected = false;
  const server = createServer((socket) => (hasConnected = Boolean(socket.destroy())));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `${engine}://me@127.0.0.1:${server.address().port}/db${certificates.fill(options)}`;
  const { code, message, help } = await t.throwsAsync(openEngine(engine, url));
  server.close();
  return { code, said: `${message} ${help}`, hasConnected };
}

const REFUSED = [
  ['postgres', '?sslmod=s3cret', /the option sslmod in/],
  ['postgres', '?sslmode=s3cret', /option sslmode\. It takes disable, allow/],
  ['postgres', '?sslmode=', /option sslmode\./],
  ['postgres', '?sslmode=require&SSLMODE=disable', /sslmode twice/],
  ['postgres', '?sslmode=disable&ssl=true', /sslmode turns TLS off, but ssl needs it/],
  ['postgres', '?sslmode=require&sslrootcert=system', /only with sslmode=verify-full/],
  ['postgres', '?sslrootcert=@s3cret', /sslrootcert names: ENOENT/],
  ['postgres', '?sslrootcert=@ca.key', /has no certificates/],
  ['postgres', '?sslcert=@client.pem', /no private key/],
  ['postgres', '?sslcert=@client.pem&sslkey=@ca.key', /client certificate.*mismatch/],
  ['postgres', '?sslcert=@client.pem&sslkey=@locked.key&sslpassword=s3cret', /client certificate/],
  ['postgres', '?gssencmode=require', /option gssencmode/],
  ['postgres', '?password=top&s3cret', /understand an option/],
  ['postgres', '&sslmode=require', /wrong place/],
  ['postgres', '#sslmode=require', /wrong place/],
  ['mysql', '?ssl-mod=s3cret', /the option ssl-mod in/],
  ['mysql', '?ssl-mode=s3cret', /option ssl-mode\. It takes DISABLED/],
  ['mysql', '?ssl={"rejectUnauthorised":"s3cret"}', /option ssl\./],
  ['mysql', '?ssl={"verifyIdentity":"true"}', /option ssl\./],
  ['mysql', '?ssl={s3cret', /option ssl\./],
  ['mysql', '?useSSL=false&sslMode=REQUIRED', /useSSL turns TLS off, but sslMode needs it/],
  ['mysql', '?ssl-key=@client.key', /none gives its certificate/],
  ['mysql', '?tls-version=SSLv3', /option tls-version/],
  ['trino', '?KerberosPrincipal=s3cret', /the option KerberosPrincipal in/],
  ['trino', '?SSL=s3cret', /option SSL\./],
  ['trino', '?SSL=true&SSLVerification=s3cret', /option SSLVerification\. It takes FULL, CA, NONE/],
  ['trino', '?SSL=false&password=s3cret', /SSL turns TLS off, but a password/],
  ['trino', '?SSLTrustStorePath=@client.p12', /keytool/],
  ['trino', '?extraCredentials=s3cret', /option extraCredentials/],
];

for (const [engine, options, expected] of REFUSED) {
  test(`${engine} refuses ${options} before it connects, and repeats no value`, async (t) => {
    const { said, ...outcome } = await attempt(t, engine, options);
    t.deepEqual(outcome, { code: 'usage', hasConnected: false });
    t.regex(said, expected);
    t.notRegex(said, /s3cret/);
  });
}

const ACCEPTED = [
  ['postgres', '?application_name=x&connect_timeout=5&options=-c%20work_mem%3D8MB&schema=public'],
  ['postgres', '?uselibpqcompat=true&sslmode=require&channel_binding=require'],
  ['mysql', '?allowPublicKeyRetrieval=true&charset=utf8mb4&timezone=Z&connectTimeout=5000'],
  ['trino', '?ssl=true&timezone=UTC'],
];

for (const [engine, options] of ACCEPTED) {
  test(`${engine} takes ${options}`, async (t) => {
    t.like(await attempt(t, engine, options), { code: 'engine-unreachable', hasConnected: true });
  });
}

test('the versions that verify enforces, that npm is told, and that are tested are the same', (t) => {
  const ranges = Object.entries(PEERS).map(([name, { range }]) => [name, range]);
  t.deepEqual(Object.fromEntries(ranges), manifest.peerDependencies);
  for (const [name, range] of ranges) {
    const tested = manifest.devDependencies[`${name}-lowest`] ? `${name}-lowest` : name;
    const path = new URL(`../../node_modules/${tested}/package.json`, import.meta.url);
    t.is(JSON.parse(readFileSync(path, 'utf8')).version, range.replace('^', ''));
  }
});

test('an installed driver that is too old is refused', (t) => {
  const { path } = certificates;
  cpSync(new URL('../../dist', import.meta.url), path('dist'), { recursive: true });
  const cases = [
    ['postgres', 'pg', '8.9.0', /needs pg 8.12.0 or later, and 8.9.0 is installed/],
    ['mysql', 'mysql2', '3.9.9', /needs mysql2 3.10.0 or later, and 3.9.9 is installed/],
  ];
  for (const [to, name, version, expected] of cases) {
    mkdirSync(path(`node_modules/${name}`), { recursive: true });
    writeFileSync(path(`node_modules/${name}/package.json`), JSON.stringify({ name, version }));
    // The package has no code, so nothing could connect.
    const args = ['verify', '--from', 'spark', '--to', to, '--engine', `${to}://me@127.0.0.1/db`];
    const options = { input: 'SELECT 1', encoding: 'utf8' };
    const { status, stderr } = spawnSync(
      process.execPath,
      [path('dist/transom.cjs'), ...args],
      options,
    );
    t.is(status, 2);
    t.regex(stderr, expected);
  }
});
