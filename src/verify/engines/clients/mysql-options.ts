// A MySQL URL, in the words of the mysql client, of Connector/J, of mysql2 and of other drivers.
import type { SecureContextOptions } from 'node:tls';
import { CONNECT_SECONDS, fieldOf } from '../engine.js';
import type { Server } from '../server.js';
import { filesIn, readCertificates, readIdentity, strongest, TLS_VERSIONS } from './tls.js';
import type { Demand, NamedFile, TlsMode } from './tls.js';
import { UrlOptions } from './url-options.js';

/** mysql2 takes these as they are. */
const PASSED_ON = {
  allowPublicKeyRetrieval: [],
  serverPublicKey: [],
  enableCleartextPlugin: ['allowCleartextPasswords'],
  insecureAuth: [],
  socketPath: ['socket', 'unix_socket'],
  compress: [],
  enableKeepAlive: [],
  keepAliveInitialDelay: [],
  maxAllowedPacket: [],
  connectAttributes: [],
  password2: [],
  password3: [],
};

const NAMES = {
  'ssl-mode': [],
  'ssl-ca': ['sslrootcert'],
  'ssl-capath': [],
  'ssl-cert': [],
  'ssl-key': [],
  'ssl-key-password': ['sslpassword'],
  'ssl-cipher': [],
  'tls-version': ['tls-versions', 'enabledTLSProtocols'],
  ssl: [],
  tls: [],
  useSSL: [],
  requireSSL: [],
  verifyServerCertificate: ['ssl_verify_cert'],
  ssl_verify_identity: ['ssl-verify-server-cert', 'ssl_check_hostname'],
  sslaccept: [],
  user: [],
  password: ['password1'],
  connectTimeout: [],
  ...PASSED_ON,
};
type Name = keyof typeof NAMES;
type Options = UrlOptions<Name>;

const IDLE = `charset charsetNumber characterEncoding useUnicode timezone serverTimezone parseTime
  dateStrings jsonStrings supportBigNumbers bigNumberStrings decimalNumbers typeCast rowsAsArray
  nestTables namedPlaceholders stringifyObjects multipleStatements flags trace debug disableEval
  localAddress maxPreparedStatements connectionLimit waitForConnections queueLimit maxIdle
  idleTimeout pool_timeout gracefulEnd`.split(/\s+/);

const SSL_MODES = {
  DISABLED: 'off',
  PREFERRED: 'preferred',
  REQUIRED: 'required',
  VERIFY_CA: 'checks-ca',
  VERIFY_IDENTITY: 'checks-name',
  // As .NET's and PostgreSQL's drivers spell them.
  NONE: 'off',
  DISABLE: 'off',
  PREFER: 'preferred',
  REQUIRE: 'required',
  VERIFY_FULL: 'checks-name',
} as const;

const GO_MODES = {
  true: 'checks-name',
  false: 'off',
  'skip-verify': 'required',
  preferred: 'preferred',
} as const;

/** What mysql2 reads of the JSON in `ssl`. */
const SSL_KEYS = `rejectUnauthorized verifyIdentity ca cert key passphrase pfx crl ciphers ecdhCurve
  minVersion maxVersion secureOptions sigalgs`.split(/\s+/);

export interface MySqlSettings {
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly password: string | undefined;
  readonly database: string;
  readonly connectTimeout: number;
  readonly mode: TlsMode;
  /** The files and settings for TLS. */
  readonly context: SecureContextOptions;
  /** The name of one of mysql2's own sets of certificates. */
  readonly profile: string | undefined;
  readonly passedOn: ReadonlyMap<string, unknown>;
}

/** Throws `EngineUnavailable` for an option that cannot be honoured. */
export function mySqlSettings(server: Server): MySqlSettings {
  const options = new UrlOptions<Name>(server.url, {
    title: server.title,
    names: NAMES,
    idle: IDLE,
  });
  const ssl = sslOption(options);
  const given = typeof ssl === 'object' ? ssl : {};
  const mode = modeOf(options, ssl);
  const passedOn = (Object.keys(PASSED_ON) as Name[]).flatMap((name) => {
    const text = options.text(name);
    return text === undefined ? [] : [[name, /^password/.test(name) ? text : json(text)] as const];
  });
  const secrets = ['password', 'password2', 'password3', 'ssl-key-password'] as const;
  server.keepSecret(...secrets.map((name) => options.text(name)));
  return {
    host: server.host || 'localhost',
    port: Number(server.url.port) || 3306,
    user: server.user || (options.text('user') ?? ''),
    password: server.url.password ? server.password : (options.text('password') ?? server.password),
    database: server.database,
    connectTimeout: options.wholeNumber('connectTimeout') || CONNECT_SECONDS * 1000,
    mode,
    context: mode === 'off' ? {} : { ...given, ...contextOf(options) },
    profile: typeof ssl === 'string' ? ssl : undefined,
    passedOn: new Map(passedOn),
  };
}

/** mysql2's own option: on or off, its settings as JSON, or the name of a profile. */
function sslOption(options: Options): boolean | object | string | undefined {
  const text = options.text('ssl') ?? '';
  if (text === 'Amazon RDS') return text;
  if (!text.startsWith('{')) return options.flag('ssl');
  const settings = json(text);
  const isSound = ([key, value]: [string, unknown]): boolean =>
    SSL_KEYS.includes(key) && (typeof value === 'boolean') === /^(reject|verify)/.test(key);
  if (typeof settings === 'object' && settings && Object.entries(settings).every(isSound)) {
    return settings;
  }
  throw options.invalid('ssl', `It takes true, false, or JSON with ${SSL_KEYS.join(', ')}.`);
}

function modeOf(options: Options, ssl: ReturnType<typeof sslOption>): TlsMode {
  const when = (name: Name, on: TlsMode, off?: TlsMode): Demand => {
    const flag = options.flag(name);
    return [options.written(name), flag ? on : flag === false ? off : undefined];
  };
  const among = (name: Name, modes: Readonly<Record<string, TlsMode>>): Demand => [
    options.written(name),
    options.choice(name, modes),
  ];
  const checks: Demand[] = [
    among('ssl-mode', SSL_MODES),
    among('tls', GO_MODES),
    among('sslaccept', { strict: 'checks-name', accept_invalid_certs: 'required' }),
    when('verifyServerCertificate', 'checks-ca'),
    when('ssl_verify_identity', 'checks-name'),
    [options.written('ssl'), typeof ssl === 'boolean' || !ssl ? undefined : modeOfSettings(ssl)],
  ];
  // What the other options imply holds only where none of those says how much to check.
  const isSaid = checks.some(([, mode]) => mode !== undefined);
  const implied = (name: Name, mode: TlsMode): Demand => [
    options.written(name),
    !isSaid && options.text(name) ? mode : undefined,
  ];
  const whenOn = isSaid ? 'required' : 'checks-name';
  const mode = strongest([
    ...checks,
    [options.written('ssl'), ssl === false ? 'off' : ssl === true ? whenOn : undefined],
    when('useSSL', 'required', 'off'),
    when('requireSSL', 'required'),
    implied('ssl-ca', 'checks-ca'),
    implied('ssl-capath', 'checks-ca'),
    implied('ssl-cert', 'required'),
    implied('ssl-cipher', 'required'),
    implied('tls-version', 'required'),
  ]);
  // TLS that checks nothing would add nothing to a socket file, and would bypass a pinned key.
  return (
    mode ?? (options.text('socketPath') || options.text('serverPublicKey') ? 'off' : 'preferred')
  );
}

function modeOfSettings(settings: object | string): TlsMode {
  const checksName = fieldOf(settings, 'verifyIdentity') === true;
  if (fieldOf(settings, 'rejectUnauthorized') === false) return 'required';
  return checksName ? 'checks-name' : 'checks-ca';
}

function contextOf(options: Options): SecureContextOptions {
  const file = (name: Name): NamedFile => [options.written(name), options.text(name)];
  const [option, path] = file('ssl-ca');
  const folder = file('ssl-capath');
  const ca = [
    ...(path ? readCertificates(option, path) : []),
    ...filesIn(folder).flatMap((each) => readCertificates(folder[0], each)),
  ];
  const ciphers = options.text('ssl-cipher');
  return {
    ...(ca.length > 0 && { ca }),
    ...(ciphers && { ciphers }),
    ...versionsOf(options),
    ...readIdentity(file('ssl-cert'), file('ssl-key'), options.text('ssl-key-password')),
  };
}

function versionsOf(options: Options): SecureContextOptions {
  const listed = options
    .text('tls-version')
    ?.toLowerCase()
    .match(/[^\s,[\]]+/g);
  if (!listed) return {};
  const known = Object.values(TLS_VERSIONS).filter((it) => listed.includes(it.toLowerCase()));
  if (known.length === new Set(listed).size)
    return { minVersion: known[0], maxVersion: known.at(-1) };
  throw options.invalid('tls-version', 'It takes a list such as TLSv1.2,TLSv1.3.');
}

/** mysql2 reads each value as JSON where it can. */
function json(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
