// Tests verify's clients against real servers: each mode of TLS, and the oldest drivers allowed.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { chownSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import lowestMySql from 'mysql2-lowest';
import lowestPg from 'pg-lowest';
import { openMySql } from '../../src/verify/engines/mysql.js';
import { openPostgres } from '../../src/verify/engines/postgres.js';
import { openEngine } from '../../src/verify/index.js';
import { makeCertificates } from '../../test/verify/certificates.js';
import { ENGINE_TESTS } from '../../test/verify/every-engine.js';
import { checkOn, PATIENCE } from '../../test/verify/support.js';

const [TLS, PLAIN] = [/^encrypted$/, /^plain$/];
const WRONG_CA = /self.signed certificate|unable to verify|unable to get/;
const WRONG_NAME = /does not match certificate/;
const NO_TLS = /does not support (SSL|secure)/;
const LIMITS = { tables: [], maxRows: 10, seconds: PATIENCE };

// For each certificate that the server shows: options, and what must come of them. A word in
// capitals is an environment variable, and `localhost` is that host in place of 127.0.0.1.
const POSTGRES_CASES = {
  address: [
    ['', TLS],
    ['sslmode=disable', PLAIN],
    ['sslmode=allow', PLAIN],
    ['sslmode=allow&user=encrypted', TLS],
    ['sslmode=disable&user=encrypted', /pg_hba/],
    ['sslmode=prefer', TLS],
    ['sslmode=prefer&sslrootcert=@stranger.pem', PLAIN],
    ['sslmode=require', TLS],
    ['sslmode=require&sslrootcert=@stranger.pem', WRONG_CA],
    ['sslmode=verify-ca&sslrootcert=@stranger.pem', WRONG_CA],
    ['sslmode=verify-full&sslrootcert=@ca.pem', TLS],
    ['SSLMode=Verify-Full', WRONG_CA],
    ['sslrootcert=@stranger.pem', WRONG_CA],
    ['sslrootcert=system', WRONG_CA],
    ['ssl=true', WRONG_CA],
    ['ssl=no-verify', TLS],
    ['ssl=0', PLAIN],
    ['sslmode=require&ssl_min_protocol_version=TLSv1.3', TLS],
    ['sslmode=require&ssl_max_protocol_version=TLSv1.1', /TLS failed/],
    ['sslmode=require&user=client', /valid client certificate/],
    ['sslmode=require&user=client&sslcert=@client.pem&sslkey=@client.key', TLS],
    [
      'sslmode=require&user=client&sslcert=@client.pem&sslkey=@locked.key&sslpassword=opensesame',
      TLS,
    ],
    ['sslmode=verify-full&sslrootcert=@ca.pem&sslcrldir=@revoked', TLS],
    [
      'sslmode=require&user=client&sslcert=@client.pem&sslcertmode=disable',
      /valid client certificate/,
    ],
    ['PGSSLMODE=verify-full&PGSSLROOTCERT=@ca.pem', TLS],
    ['PGSSLMODE=verify-full&PGSSLROOTCERT=@stranger.pem', WRONG_CA],
    ['PGSSLMODE=disable&sslmode=require', TLS],
    ['PGSSLMODE=disable&sslrootcert=@ca.pem', TLS],
    ['PGSSLCERT=@client.pem&PGSSLKEY=@client.key&user=client', TLS],
    ['sslmode=require&channel_binding=require', TLS, /needs a newer pg/],
    ['channel_binding=require&user=cleartext', /does not offer it/, /needs a newer pg/],
    ['sslmode=require&sslnegotiation=direct', TLS, /needs a newer pg/],
  ],
  named: [
    ['sslmode=verify-ca&sslrootcert=@ca.pem', TLS],
    ['sslmode=verify-full&sslrootcert=@ca.pem', WRONG_NAME],
    ['sslmode=verify-ca&sslrootcert=@ca.pem&sslcrl=@revoked/named.crl', /revoked/],
    ['sslmode=verify-ca&sslrootcert=@ca.pem&PGSSLCRLDIR=@revoked', /revoked/],
    ['localhost&sslmode=verify-full&sslrootcert=@ca.pem', TLS],
  ],
  none: [
    ['', PLAIN],
    ['sslmode=allow', PLAIN],
    ['sslmode=prefer', PLAIN],
    ['sslmode=require', NO_TLS],
    ['sslmode=verify-ca&sslrootcert=@ca.pem', NO_TLS],
    ['sslmode=verify-full&sslrootcert=@ca.pem', NO_TLS],
    ['sslrootcert=@ca.pem', NO_TLS],
    ['ssl=true', NO_TLS],
    ['PGSSLMODE=require', NO_TLS],
  ],
};

const MYSQL_CASES = {
  address: [
    ['', TLS],
    ['ssl-mode=DISABLED&allowPublicKeyRetrieval=true', PLAIN],
    ['ssl=false&allowPublicKeyRetrieval=true', PLAIN],
    ['ssl-mode=PREFERRED', TLS],
    ['sslMode=required', TLS],
    ['ssl-mode=VERIFY_CA&ssl-ca=@ca.pem', TLS],
    ['ssl-mode=VERIFY_CA&ssl-ca=@stranger.pem', WRONG_CA],
    ['ssl-mode=VERIFY_IDENTITY&ssl-ca=@ca.pem', TLS],
    ['ssl-mode=VERIFY_IDENTITY&ssl-ca=@stranger.pem', WRONG_CA],
    ['ssl-mode=VERIFY_IDENTITY', WRONG_CA],
    ['ssl-mode=VERIFY_IDENTITY&ssl-capath=@.', TLS],
    ['ssl_ca=@stranger.pem', WRONG_CA],
    ['ssl={}', WRONG_CA],
    ['ssl=Amazon RDS', WRONG_CA],
    ['ssl={"rejectUnauthorized":false}', TLS],
    ['useSSL=true&verifyServerCertificate=true', WRONG_CA],
    ['tls-version=TLSv1.3', TLS],
    ['tls-version=TLSv1.1', /TLS failed/],
    ['user=client', /Access denied/],
    ['user=client&ssl-cert=@client.pem&ssl-key=@client.key', TLS],
  ],
  named: [
    ['ssl-mode=VERIFY_CA&ssl-ca=@ca.pem', TLS],
    ['ssl-mode=VERIFY_IDENTITY&ssl-ca=@ca.pem', WRONG_NAME],
    ['ssl={"verifyIdentity":true}&ssl-ca=@ca.pem', WRONG_NAME],
    ['ssl=Amazon RDS&ssl-mode=VERIFY_IDENTITY&ssl-ca=@ca.pem', WRONG_NAME],
    ['localhost&ssl-mode=VERIFY_IDENTITY&ssl-ca=@ca.pem', TLS],
  ],
  none: [
    ['allowPublicKeyRetrieval=true', PLAIN],
    ['ssl-mode=PREFERRED&allowPublicKeyRetrieval=true', PLAIN],
    ['ssl-mode=REQUIRED', NO_TLS],
    ['ssl-mode=VERIFY_CA&ssl-ca=@ca.pem', NO_TLS],
    ['ssl-mode=VERIFY_IDENTITY&ssl-ca=@ca.pem', NO_TLS],
    ['ssl-ca=@ca.pem', NO_TLS],
    ['useSSL=true', NO_TLS],
    ['ssl={}', NO_TLS],
  ],
};

const POSTGRES = {
  cases: POSTGRES_CASES,
  open: openPostgres,
  lowest: lowestPg,
  async addAccounts({ query }, password) {
    for (const user of ['encrypted', 'client', 'cleartext']) {
      await query(`CREATE USER ${user} PASSWORD '${password}'`);
      // Another test takes these rights away from everyone.
      await query(`GRANT CONNECT, TEMPORARY ON DATABASE postgres TO ${user}`);
    }
    const rules = [
      'hostssl all client all cert',
      'hostnossl all encrypted all reject',
      'host all cleartext all password',
      'host all all all scram-sha-256',
    ];
    writeFileSync((await query('SHOW hba_file'))[0][0], rules.join('\n'));
  },
  async show({ query }, files) {
    const [[folder]] = await query('SHOW data_directory');
    const { uid, gid } = statSync(folder);
    for (const [kind, bytes] of Object.entries(files ?? {})) {
      writeFileSync(join(folder, kind), bytes, { mode: 0o600 });
      chownSync(join(folder, kind), uid, gid);
      await query(`ALTER SYSTEM SET ssl_${kind}_file = '${kind}'`);
    }
    await query(`ALTER SYSTEM SET ssl = ${Boolean(files)}`);
    const loaded = async () => (await query('SELECT pg_conf_load_time()::text'))[0][0];
    const before = await loaded();
    await query('SELECT pg_reload_conf()');
    while ((await loaded()) === before) await sleep(20);
  },
  encryption: `SELECT CASE WHEN ssl THEN 'encrypted' ELSE 'plain' END
    FROM pg_stat_ssl WHERE pid = pg_backend_pid()`,
  async checkDriver(engine) {
    const steps = [{ kind: 'change', sql: 'SELECT 1; SELECT 2' }];
    await assert.rejects(engine.runSteps({ ...LIMITS, steps }), /multiple commands/);
  },
};

const MYSQL = {
  cases: MYSQL_CASES,
  open: openMySql,
  lowest: lowestMySql,
  async addAccounts({ query }, password) {
    await query(`CREATE USER client IDENTIFIED BY '${password}' REQUIRE X509`);
    await query('GRANT ALL ON `transom\\_verify\\_%`.* TO client');
  },
  async show({ query }, files) {
    const [[folder]] = await query('SELECT @@datadir');
    for (const kind of ['ca', 'cert', 'key']) {
      writeFileSync(join(folder, kind), files?.[kind] ?? '');
      await query(`SET GLOBAL ssl_${kind} = '${join(folder, kind)}'`);
    }
    // With files that it cannot use, this turns TLS off.
    await query('ALTER INSTANCE RELOAD TLS NO ROLLBACK ON ERROR');
  },
  encryption: `SELECT IF(variable_value = '', 'plain', 'encrypted')
    FROM performance_schema.session_status WHERE variable_name = 'Ssl_cipher'`,
  async checkDriver(engine) {
    const { rows } = await engine.run({ ...LIMITS, sql: 'SELECT JSON_ARRAY(9007199254740993)' });
    assert.deepEqual(rows, [['[9007199254740993]']]);
  },
};

/** Whether a connection with these options is encrypted, as the server sees it, or why there is none. */
async function outcomeOf({ open, encryption }, driver, address, options) {
  const url = new URL(address);
  const words = options.split('&');
  const variables = words.filter((it) => it.startsWith('PG')).map((it) => it.split('='));
  url.search = words.filter((it) => !/^(PG|localhost|user=)/.test(it)).join('&');
  if (words.includes('localhost')) url.hostname = 'localhost';
  url.username = words.find((it) => it.startsWith('user='))?.slice(5) ?? url.username;
  for (const [name, value] of variables) process.env[name] = decodeURIComponent(value);
  let engine;
  try {
    engine = await open(url, driver);
    return (await engine.run({ ...LIMITS, sql: encryption })).rows[0][0];
  } catch (error) {
    return error.message;
  } finally {
    for (const [name] of variables) delete process.env[name];
    await engine?.close();
  }
}

async function honoursTls(kind, server, certificates) {
  await kind.addAccounts(server, new URL(server.url).password);
  const faults = [];
  for (const [shown, cases] of Object.entries(kind.cases)) {
    await kind.show(server, shown === 'none' ? undefined : certificates.serving(shown));
    for (const [options, expected, onLowest = expected] of cases) {
      for (const driver of [undefined, kind.lowest]) {
        const outcome = await outcomeOf(kind, driver, server.url, certificates.fill(options));
        if ((driver ? onLowest : expected).test(outcome)) continue;
        faults.push(`${options} with ${shown}${driver ? ', lowest driver' : ''}: ${outcome}`);
      }
    }
  }
  assert.ok(faults.length === 0, faults.join('\n'));
}

async function lowestDriverWorks(kind, name, server) {
  const engine = await kind.open(new URL(server.url), kind.lowest);
  try {
    await kind.checkDriver(engine);
    for (const run of ENGINE_TESTS.values()) await run(checkOn({ to: name, engine, rounds: 3 }));
  } finally {
    await engine.close();
  }
}

/** A gateway that ends TLS. It passes every request on, and loses Trino's first answer to each. */
async function survivesGateway(server, certificates) {
  const trino = new URL(server.url);
  const seen = new Set();
  const gateway = createServer(certificates.serving('address'), async (request, response) => {
    const { method, url } = request;
    const body = await text(request);
    const headers = Object.entries(request.headers).filter(([name]) => name.startsWith('x-trino'));
    const answer = await fetch(`http://${trino.host}${url}`, {
      method,
      headers,
      body: body || undefined,
    });
    const page = (await answer.text()).replaceAll(
      `http://${trino.host}`,
      `https://${request.headers.host}`,
    );
    const isLost = !seen.has(url + body);
    seen.add(url + body);
    response.writeHead(isLost ? 502 + (seen.size % 3) : answer.status).end(isLost ? '' : page);
  }).listen(0, '127.0.0.1');
  await once(gateway, 'listening');
  const options = certificates.fill('SSL=true&SSLTrustStorePath=@ca.pem');
  try {
    const address = `trino://tester@127.0.0.1:${gateway.address().port}/memory?${options}`;
    const engine = await openEngine('trino', address);
    const tables = [{ name: 't', columns: ['v INT'], rows: ['(1)'] }];
    const steps = [
      { kind: 'change', sql: 'INSERT INTO t VALUES (2)' },
      { kind: 'query', sql: 'SELECT v FROM t ORDER BY v' },
    ];
    const [result] = await engine
      .runSteps({ ...LIMITS, tables, steps })
      .finally(() => engine.close());
    assert.deepEqual(result.rows, [['1'], ['2']]);
    assert.deepEqual(await server.query(server.scratch), []);
  } finally {
    gateway.close();
  }
}

async function withCertificates(use) {
  const certificates = makeCertificates();
  await use(certificates).finally(certificates.remove);
}

/** Each takes the server. They change its settings, so they are the last to run on it. */
export function clientTests(name) {
  const kind = new Map(Object.entries({ postgres: POSTGRES, mysql: MYSQL })).get(name);
  if (kind === undefined) {
    const run = (server) => withCertificates((it) => survivesGateway(server, it));
    return new Map([['client: behind a failing gateway, each write is done once', run]]);
  }
  return new Map([
    ['client: the lowest driver allowed works', (server) => lowestDriverWorks(kind, name, server)],
    [
      'client: TLS options are honoured',
      (server) => withCertificates((it) => honoursTls(kind, server, it)),
    ],
  ]);
}
