// A PostgreSQL URL and the PG* variables, read as libpq reads them.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import type { ClientConfig } from 'pg';
import { CONNECT_SECONDS } from '../engine.js';
import { decoded, type Server } from '../server.js';
import { checksFor, filesIn, isAtLeast, pemBlocks, readCertificates, readIdentity } from './tls.js';
import { readOptionFile, strongest, TLS_VERSIONS, type NamedFile, type TlsMode } from './tls.js';
import { badOption, UrlOptions } from './url-options.js';

const NAMES = {
  sslmode: [],
  ssl: [],
  requiressl: [],
  sslrootcert: [],
  sslcert: [],
  sslkey: [],
  sslpassword: [],
  sslcertmode: [],
  sslcrl: [],
  sslcrldir: [],
  sslsni: [],
  sslnegotiation: [],
  ssl_min_protocol_version: [],
  ssl_max_protocol_version: [],
  channel_binding: [],
  gssencmode: [],
  host: [],
  port: [],
  user: [],
  password: [],
  dbname: ['database'],
  options: [],
  application_name: [],
  connect_timeout: [],
  keepalives: ['keepalive'],
  target_session_attrs: [],
};
type Name = keyof typeof NAMES;
type Options = UrlOptions<Name>;

const VARIABLES = {
  sslmode: 'PGSSLMODE',
  requiressl: 'PGREQUIRESSL',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  sslcertmode: 'PGSSLCERTMODE',
  sslcrl: 'PGSSLCRL',
  sslcrldir: 'PGSSLCRLDIR',
  sslsni: 'PGSSLSNI',
  sslnegotiation: 'PGSSLNEGOTIATION',
  ssl_min_protocol_version: 'PGSSLMINPROTOCOLVERSION',
  ssl_max_protocol_version: 'PGSSLMAXPROTOCOLVERSION',
  channel_binding: 'PGCHANNELBINDING',
  gssencmode: 'PGGSSENCMODE',
  connect_timeout: 'PGCONNECT_TIMEOUT',
};

const IDLE = `uselibpqcompat sslcompression client_encoding fallback_application_name schema
  currentSchema search_path statement_timeout query_timeout lock_timeout keepalives_idle
  keepalives_interval keepalives_count idle_in_transaction_session_timeout pgbouncer
  connection_limit pool_timeout`.split(/\s+/);

const SSL_MODES = {
  disable: 'off',
  allow: 'allowed',
  prefer: 'preferred',
  require: 'required',
  'verify-ca': 'checks-ca',
  'verify-full': 'checks-name',
  // This one is pg's own.
  'no-verify': 'required',
} as const;

export interface PostgresSettings {
  readonly config: ClientConfig & { readonly sslnegotiation: 'postgres' | 'direct' };
  /** The ways to connect, in the order of trying. `false` is plain text. */
  readonly attempts: readonly (ConnectionOptions | false)[];
  readonly needsChannelBinding: boolean;
}

/** Throws `EngineUnavailable` for an option that cannot be honoured. */
export function postgresSettings(server: Server): PostgresSettings {
  const vocabulary = { title: server.title, names: NAMES, idle: IDLE, variables: VARIABLES };
  const options = new UrlOptions<Name>(server.url, vocabulary);
  const host = options.text('host') ?? (server.host || process.env.PGHOST || 'localhost');
  // These are met by any connection that verify can work on, and their other values by none.
  options.choice('gssencmode', { disable: true, prefer: true });
  options.choice('target_session_attrs', { any: true, 'read-write': true, primary: true });
  const binding = options.choice('channel_binding', { disable: 0, prefer: 1, require: 2 });
  const isDirect = options.choice('sslnegotiation', { postgres: false, direct: true });
  const needsChannelBinding = binding === 2;
  const needsTls = [
    needsChannelBinding && 'channel_binding',
    isDirect && 'sslnegotiation',
  ] as const;
  const asked = modeOf(options, needsTls.find(Boolean) || undefined);
  // A socket file never leaves the machine, and the server offers no TLS on it.
  const mode = host.startsWith('/') ? 'off' : asked;
  const config = {
    host,
    port: options.wholeNumber('port') ?? (Number(server.url.port) || undefined),
    user: options.text('user') ?? server.user,
    password: options.text('password') ?? server.password,
    database: options.text('dbname') ?? decoded(server.url.pathname.slice(1)),
    options: options.text('options'),
    application_name: options.text('application_name') ?? 'transom verify',
    connectionTimeoutMillis: (options.wholeNumber('connect_timeout') || CONNECT_SECONDS) * 1000,
    keepAlive: options.flag('keepalives'),
    enableChannelBinding: Boolean(binding),
    sslnegotiation: isDirect && mode !== 'off' ? 'direct' : 'postgres',
  } as const;
  server.keepSecret(config.password, options.text('sslpassword'));
  if (mode === 'off') return { config, attempts: [false], needsChannelBinding };
  const tls = tlsFor(options, mode, host);
  const attempts = mode === 'allowed' ? [false as const, tls] : [tls];
  if (mode === 'preferred') attempts.push(false);
  return { config, attempts, needsChannelBinding };
}

/** `needing` is an option that only works over TLS. */
function modeOf(options: Options, needing: Name | undefined): TlsMode {
  const named: TlsMode | undefined = options.choice('sslmode', SSL_MODES);
  const isUnchecked = options.text('ssl') === 'no-verify';
  const ssl = isUnchecked || options.flag('ssl');
  const hasFile = (['sslrootcert', 'sslcert', 'sslkey'] as const).some((it) => options.isInUrl(it));
  const isSystem = options.text('sslrootcert') === 'system';
  const asksForTls = ssl ?? (hasFile || undefined);
  // The environment cannot take back what the URL says.
  const isOverruled =
    !options.isInUrl('sslmode') && named && asksForTls === !isAtLeast(named, 'required');
  const mode = isOverruled ? undefined : named;
  const unnamed = isUnchecked ? 'required' : 'checks-name';
  const settled = strongest([
    [options.written('sslmode'), mode],
    [options.written('ssl'), ssl === false ? 'off' : ssl && (mode ? 'required' : unnamed)],
    ['a certificate', !mode && !ssl && (hasFile || isSystem) ? unnamed : undefined],
    [options.written('requiressl'), !mode && options.flag('requiressl') ? 'required' : undefined],
    [needing ? options.written(needing) : '', needing && 'required'],
  ]);
  if (isSystem && settled !== 'checks-name') {
    throw badOption("The system's root certificates are safe only with sslmode=verify-full.");
  }
  return settled ?? 'preferred';
}

function tlsFor(options: Options, mode: TlsMode, host: string): ConnectionOptions {
  const file = (name: Name, usual?: string): NamedFile => [
    options.written(name),
    options.text(name) ?? (usual && usualFile(usual)),
  ];
  const [rootOption, root] = file('sslrootcert', 'root.crt');
  const isUnchecked = [options.text('sslmode'), options.text('ssl')].includes('no-verify');
  const ca = root && root !== 'system' ? readCertificates(rootOption, root) : undefined;
  // With roots of its own, libpq checks the CA in any mode. With public ones, that proves nothing.
  let checks = mode;
  if (ca && !isUnchecked && mode !== 'checks-name') checks = 'checks-ca';
  if (!ca && mode === 'checks-ca') checks = 'checks-name';
  const certificate = file('sslcert', 'postgresql.crt');
  const key = file('sslkey', certificate[1] && 'postgresql.key');
  const sendsCertificate = options.choice('sslcertmode', { allow: true, disable: false }) ?? true;
  const folder = file('sslcrldir');
  const crl = [
    ...revocations(file('sslcrl', ca && 'root.crl')),
    ...filesIn(folder).flatMap((path) => revocations([folder[0], path])),
  ];
  if (options.flag('sslsni') === false)
    throw options.invalid('sslsni', 'pg always sends the name.');
  return {
    ...checksFor(checks, host),
    ...(sendsCertificate && readIdentity(certificate, key, options.text('sslpassword'))),
    ca,
    crl: crl.length > 0 ? crl : undefined,
    minVersion: options.choice('ssl_min_protocol_version', TLS_VERSIONS),
    maxVersion: options.choice('ssl_max_protocol_version', TLS_VERSIONS),
  };
}

function revocations([option, path]: NamedFile): string[] {
  if (path === undefined) return [];
  const lists = pemBlocks(readOptionFile(option, path), 'CRL');
  if (lists.length > 0) return lists;
  throw badOption(`The file that the engine's option ${option} names has no list in PEM form.`);
}

/** One of the files that libpq reads unasked, if it is there. */
function usualFile(name: string): string | undefined {
  const { APPDATA } = process.env;
  const isWindows = process.platform === 'win32' && APPDATA !== undefined;
  const path = isWindows ? join(APPDATA, 'postgresql', name) : join(homedir(), '.postgresql', name);
  return existsSync(path) ? path : undefined;
}
