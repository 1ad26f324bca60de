// Each adapter, and the package behind it, is loaded only when it is used.
import { TARGETS } from '#dialects/index';
import type { EmbeddedEngine, ServerDriver } from '#target';
import { EngineUnavailable, type Engine } from './engine.js';

const EMBEDDED: Readonly<Record<EmbeddedEngine, () => Promise<Engine>>> = {
  'duckdb-node': async () => (await import('./duckdb.js')).openDuckDb(),
  pglite: async () => (await import('./pglite.js')).openPglite(),
  'sqlite-wasm': async () => (await import('./sqlite.js')).openSqlite(),
};

const SERVERS: Readonly<Record<ServerDriver, (url: URL) => Promise<Engine>>> = {
  pg: async (url) => (await import('./postgres.js')).openPostgres(url),
  mysql2: async (url) => (await import('./mysql.js')).openMySql(url),
  'trino-http': async (url) => (await import('./trino.js')).openTrino(url),
};

/** The target's embedded engine, or the server at the URL. Throws `EngineUnavailable`. */
export async function openEngine(target: string, address?: string): Promise<Engine> {
  if (address !== undefined) return openServer(target, address);
  const profile = TARGETS.get(target)?.profile;
  if (profile?.embeddedEngine !== undefined) return EMBEDDED[profile.embeddedEngine]();
  const server = profile?.serverDriver
    ? `Name a server with --engine ${target}://USER@HOST, or u`
    : 'U';
  const help = `${server}se --emit-check FOLDER to get queries that you can run there yourself.`;
  throw new EngineUnavailable('no-engine', `There is no embedded engine for ${target}.`, help);
}

/** No message repeats the address, which may hold a password. */
async function openServer(target: string, address: string): Promise<Engine> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const dialect = url?.protocol.slice(0, -1).replace('postgresql', 'postgres') ?? '';
  const driver = TARGETS.get(dialect)?.profile.serverDriver;
  // An `@` after the host means that a `/`, `?` or `#` in the password cut the URL in the wrong place.
  if (url === undefined || driver === undefined || /@/.test(url.pathname + url.hash)) {
    throw new EngineUnavailable(
      'usage',
      'The engine must be a URL that starts with postgres://, mysql:// or trino://.',
      'Write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE, with special characters percent-encoded.',
    );
  }
  if (dialect !== target) {
    const message = `The engine runs ${dialect}, but the target is ${target}.`;
    throw new EngineUnavailable('usage', message, `Give --to ${dialect}, or another server.`);
  }
  return SERVERS[driver](url);
}
