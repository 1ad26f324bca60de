// Connects to MySQL, with as much TLS as its options ask for.
import { once } from 'node:events';
import { connect, isIP } from 'node:net';
import type * as mysql from 'mysql2';
import type { Connection } from 'mysql2/promise';
import { fieldOf } from '../engine.js';
import type { MySqlSettings } from './mysql-options.js';
import { needsNewer } from './peers.js';
import { isAtLeast } from './tls.js';

export type MySql = Pick<typeof mysql, 'createConnection'>;

const TLS_FAILURES = ['HANDSHAKE_NO_SSL_SUPPORT', 'HANDSHAKE_SSL_ERROR'];

/** Every value comes as text, and a query can neither read a local file nor be several. */
const FIXED: mysql.ConnectionOptions = {
  rowsAsArray: true,
  dateStrings: true,
  jsonStrings: true,
  supportBigNumbers: true,
  bigNumberStrings: true,
  flags: ['-LOCAL_FILES', '-MULTI_STATEMENTS'],
};

export async function connectMySql(driver: MySql, settings: MySqlSettings): Promise<Connection> {
  const { host, port, user, password, database, connectTimeout, mode } = settings;
  const login = { host, port, user, password, database, connectTimeout };
  const plain = { ...login, ...understood(driver, settings.passedOn), ...FIXED };
  if (mode === 'off') return open(driver, plain);
  try {
    return await open(driver, { ...plain, ...secured(driver, settings) });
  } catch (error) {
    if (mode !== 'preferred' || !TLS_FAILURES.includes(String(fieldOf(error, 'code')))) throw error;
    return open(driver, plain);
  }
}

async function open(driver: MySql, options: mysql.ConnectionOptions): Promise<Connection> {
  const connection = driver.createConnection(options);
  // A lost connection also fails the next query, which is where it is reported.
  connection.on('error', () => undefined);
  try {
    await once(connection, 'connect');
    return connection.promise();
  } catch (error) {
    connection.destroy();
    throw error;
  }
}

function secured(driver: MySql, settings: MySqlSettings): mysql.ConnectionOptions {
  const { host, port, mode, context, profile, passedOn } = settings;
  const verifyIdentity = mode === 'checks-name';
  const checks = { rejectUnauthorized: isAtLeast(mode, 'checks-ca'), verifyIdentity };
  const ofProfile = profile && (fieldOf(configOf(driver, { ssl: profile }), 'ssl') as object);
  const ssl = { ...ofProfile, ...context, ...checks } as mysql.SslOptions;
  if (!isIP(host) || passedOn.has('socketPath')) return { ssl };
  // mysql2 does not pass an IP address on to Node, which would hold the certificate to the name
  // `localhost` unless the socket has its host. Older versions send it as a name, and draw a warning.
  const stream = (): unknown =>
    Object.assign(connect({ host, port, noDelay: true }), { _host: host });
  return { ssl, stream, host: verifyIdentity ? host : undefined };
}

/** Throws for an option that this version of mysql2 would ignore. */
function understood(driver: MySql, passedOn: ReadonlyMap<string, unknown>): object {
  const known = configOf(driver, {});
  const kept = [...passedOn].filter(([name, value]) => {
    if (name in known) return true;
    // Versions without this option always ask for the key.
    if (name === 'allowPublicKeyRetrieval' && value === true) return false;
    throw needsNewer('mysql2', name);
  });
  return Object.fromEntries(kept);
}

/** The options as mysql2 completes them. It exports the class, but no type for it. */
function configOf(driver: MySql, options: mysql.ConnectionOptions): object {
  const Config = fieldOf(driver, 'ConnectionConfig') as new (options: object) => object;
  return new Config(options);
}
