// Connects to PostgreSQL in each of the ways that its options allow, until one works.
import type pg from 'pg';
import { EngineUnavailable, fieldOf } from '../engine.js';
import { needsNewer } from './peers.js';
import type { PostgresSettings } from './postgres-options.js';

export type Pg = typeof pg;

/** The server's way of saying that it takes no such connection, as when pg_hba.conf needs TLS. */
const NO_SUCH_ACCESS = '28000';

export async function connectPostgres(driver: Pg, settings: PostgresSettings): Promise<pg.Client> {
  const { config, attempts, needsChannelBinding } = settings;
  let failure: unknown;
  for (const ssl of attempts) {
    const client = new driver.Client({ ...config, ssl, types: { getTypeParser: () => String } });
    if (config.sslnegotiation === 'direct' && !('sslNegotiation' in client)) {
      throw needsNewer('pg', 'sslnegotiation');
    }
    // A lost connection also fails the next query, which is where it is reported.
    client.on('error', () => undefined);
    try {
      await (needsChannelBinding ? connectBound(client) : client.connect());
      return client;
    } catch (error) {
      client.connection.stream.destroy();
      if (!mayGoOtherwise(driver, error)) throw error;
      // What the server said tells more than a handshake that failed.
      if (!(failure instanceof driver.DatabaseError)) failure = error;
    }
  }
  throw failure;
}

/** Whether the failure may be down to having TLS, or to lacking it. A wrong password is not. */
function mayGoOtherwise(driver: Pg, error: unknown): boolean {
  if (error instanceof driver.DatabaseError) return error.code === NO_SUCH_ACCESS;
  if (error instanceof EngineUnavailable || !(error instanceof Error)) return false;
  const isUnreachable = ['connect', 'getaddrinfo'].includes(String(fieldOf(error, 'syscall')));
  return !isUnreachable && !/timeout/.test(error.message);
}

/** pg binds the login to the TLS channel where it can, but does not insist on it. */
async function connectBound(client: pg.Client): Promise<void> {
  if (!('enableChannelBinding' in client)) throw needsNewer('pg', 'channel_binding');
  const { connection } = client;
  const unbound = new Error('channel_binding is required, but the server does not offer it');
  const refuse = (): unknown => connection.stream.destroy(unbound);
  let isBound = false;
  // These are heard before pg answers with the password.
  connection.on('authenticationCleartextPassword', refuse);
  connection.on('authenticationMD5Password', refuse);
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    if (!mechanisms.includes('SCRAM-SHA-256-PLUS')) refuse();
  });
  connection.on('authenticationSASLFinal', () => (isBound = true));
  await client.connect();
  if (!isBound) throw unbound;
}
