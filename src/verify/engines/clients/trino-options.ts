// A Trino URL, in the words of its JDBC driver, its command line and its Python and Go clients.
import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import type { Server } from '../server.js';
import { checksFor, readCertificates, readIdentity, strongest } from './tls.js';
import type { Demand, NamedFile, TlsMode } from './tls.js';
import { badOption, UrlOptions } from './url-options.js';

const NAMES = {
  SSL: [],
  http_scheme: ['protocol'],
  SSLVerification: [],
  verify: [],
  insecure: [],
  SSLTrustStorePath: ['truststore-path', 'SSLCertPath'],
  SSLKeyStorePath: ['keystore-path', 'cert'],
  SSLKeyStorePassword: ['keystore-password'],
  key: [],
  hostnameInCertificate: [],
  user: [],
  password: [],
  accessToken: [],
  sessionUser: [],
  source: [],
  clientInfo: [],
  clientTags: [],
  traceToken: [],
  roles: [],
  sessionProperties: [],
  extraCredentials: [],
  httpProxy: [],
};
type Name = keyof typeof NAMES;
type Options = UrlOptions<Name>;

/** A store's type is told from its bytes, and certificates can be read without its password. */
const IDLE = `SSLTrustStorePassword truststore-password SSLTrustStoreType truststore-type
  SSLKeyStoreType keystore-type timezone schema explicitPrepare disableCompression encoding
  validateConnection applicationNamePrefix`.split(/\s+/);

const VERIFICATIONS = { FULL: 'checks-name', CA: 'checks-ca', NONE: 'required' } as const;
const HTTPS_PORT = '443';

type Headers = Readonly<Record<string, string | undefined>>;

export interface TrinoSettings {
  readonly origin: URL;
  readonly headers: Headers;
  /** The headers that go to `origin` and nowhere else. */
  readonly secrets: Headers;
  /** Each as `name=value`. */
  readonly sessionProperties: readonly string[];
  readonly tlsFor: (address: URL) => ConnectionOptions;
  readonly proxy: string | undefined;
}

/** Throws `EngineUnavailable` for an option that cannot be honoured. */
export function trinoSettings(server: Server): TrinoSettings {
  const options = new UrlOptions<Name>(server.url, {
    title: server.title,
    names: NAMES,
    idle: IDLE,
  });
  const user = server.user || (options.text('user') ?? 'transom');
  const password = server.url.password
    ? server.password
    : (options.text('password') ?? server.password);
  const token = options.text('accessToken');
  const basic = password && Buffer.from(`${user}:${password}`).toString('base64');
  const credentials = pairs(options, 'extraCredentials');
  const secrets = credentials.map(([, value]) => value);
  server.keepSecret(password, basic, token, options.text('SSLKeyStorePassword'), ...secrets);

  const mode = modeOf(options, Boolean(password || token), server.url.port === HTTPS_PORT);
  const address = `${mode === 'off' ? 'http' : 'https'}://${server.url.host}`;
  if (!URL.canParse(address)) throw badOption('The URL of the Trino server names no host.');
  const origin = new URL(address);
  const roles = pairs(options, 'roles').map(([catalog, role]): [string, string] => [
    catalog,
    /^(all|none)$/i.test(role) ? role.toUpperCase() : `ROLE{${role}}`,
  ]);
  return {
    origin,
    headers: {
      'X-Trino-User': options.text('sessionUser') ?? user,
      'X-Trino-Original-User': options.text('sessionUser') && user,
      'X-Trino-Source': options.text('source') ?? 'transom-verify',
      'X-Trino-Client-Info': options.text('clientInfo'),
      'X-Trino-Client-Tags': options.text('clientTags'),
      'X-Trino-Trace-Token': options.text('traceToken'),
      'X-Trino-Role': encoded(roles).join(),
    },
    secrets: {
      Authorization: token ? `Bearer ${token}` : basic && `Basic ${basic}`,
      'X-Trino-Extra-Credential': encoded(credentials).join(),
    },
    sessionProperties: encoded(pairs(options, 'sessionProperties')),
    tlsFor: tlsOf(options, mode === 'off' ? 'checks-name' : mode, origin),
    proxy: options.text('httpProxy'),
  };
}

/** The Python client's `verify` is a boolean or a path. */
function isPath(verify: string | undefined): boolean {
  return verify !== undefined && !/^(true|false)$/i.test(verify);
}

function modeOf(options: Options, hasSecret: boolean, isHttpsPort: boolean): TlsMode {
  const needing = (name: Name): Demand => [
    options.written(name),
    options.text(name) ? 'required' : undefined,
  ];
  const switched = (name: Name, isOn: boolean | undefined, on: TlsMode, off?: TlsMode): Demand => [
    options.written(name),
    isOn ? on : isOn === false ? off : undefined,
  ];
  const verify = isPath(options.text('verify')) ? undefined : options.flag('verify');
  const checks: Demand[] = [
    [options.written('SSLVerification'), options.choice('SSLVerification', VERIFICATIONS)],
    switched('verify', verify, 'checks-name', 'required'),
    switched('insecure', options.flag('insecure'), 'required'),
  ];
  const scheme = options.choice('http_scheme', { https: true, http: false });
  const asked = strongest([
    switched('SSL', options.flag('SSL'), 'required', 'off'),
    switched('http_scheme', scheme, 'required', 'off'),
    // A password never travels in the clear.
    ['a password or token', hasSecret ? 'required' : undefined],
    ...(['verify', 'SSLTrustStorePath', 'SSLKeyStorePath', 'hostnameInCertificate'] as const).map(
      needing,
    ),
    ...checks,
  ]);
  if (asked === 'off' || (asked === undefined && !isHttpsPort)) return 'off';
  return strongest(checks) ?? 'checks-name';
}

function tlsOf(options: Options, mode: TlsMode, origin: URL): TrinoSettings['tlsFor'] {
  const file = (name: Name): NamedFile => [options.written(name), options.text(name)];
  const [option, path] = file(isPath(options.text('verify')) ? 'verify' : 'SSLTrustStorePath');
  const ca = path === undefined ? undefined : readCertificates(option, path);
  const passphrase = options.text('SSLKeyStorePassword');
  const identity = readIdentity(file('SSLKeyStorePath'), file('key'), passphrase);
  return (address) => {
    const host = address.hostname.replace(/^\[|\]$/g, '');
    const isOwn = address.origin === origin.origin;
    const name = (isOwn && options.text('hostnameInCertificate')) || host;
    const servername = isIP(host) ? undefined : host;
    return { ...checksFor(mode, name), ...(isOwn && identity), ca, servername };
  };
}

/** `name:value;name:value`, or a JSON object. */
function pairs(options: Options, name: Name): [string, string][] {
  const text = options.text(name) ?? '';
  const help = 'It takes pairs such as name:value;other:value.';
  if (text.startsWith('{')) {
    try {
      return Object.entries(JSON.parse(text) as object).map(([key, it]) => [key, String(it)]);
    } catch {
      throw options.invalid(name, help);
    }
  }
  return text
    .split(';')
    .filter(Boolean)
    .map((pair) => {
      const [, key, value] = /^([\w.-]+)[:=](.*)$/s.exec(pair) ?? [];
      if (key === undefined || value === undefined) throw options.invalid(name, help);
      return [key, value];
    });
}

function encoded(entries: readonly (readonly [string, string])[]): string[] {
  return entries.map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
}
