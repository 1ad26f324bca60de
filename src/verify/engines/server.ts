// What the adapters for servers share: their address, and keeping its password out of messages.
import { randomBytes } from 'node:crypto';
import { EngineUnavailable, QueryError, reasonOf } from './engine.js';

const UNTRUSTED =
  /self.signed certificate|unable to (verify the first|get (local )?issuer) certificate/;

export class Server {
  /** Without the brackets of an IPv6 address. */
  readonly host: string;
  readonly user: string;
  readonly password: string | undefined;
  /** The database or catalog in the URL's path. */
  readonly database: string;
  private readonly secrets: string[] = [];

  constructor(
    readonly url: URL,
    readonly title: string,
    passwordVariable: string,
    /** The option that names the certificates to trust. */
    private readonly caOption: string,
  ) {
    this.host = decoded(url.hostname).replace(/^\[|\]$/g, '');
    this.user = decoded(url.username);
    this.password =
      decoded(url.password) || url.searchParams.get('password') || process.env[passwordVariable];
    this.database = decoded(url.pathname.split('/')[1] ?? '');
    this.keepSecret(this.password, url.password);
  }

  keepSecret(...secrets: readonly (string | undefined)[]): void {
    for (const secret of secrets) if (secret) this.secrets.push(secret);
    // One may be a part of another.
    this.secrets.sort((a, b) => b.length - a.length);
  }

  /** The text of an error, without the password. */
  reason(error: unknown): string {
    return this.secrets.reduce(
      (text, secret) => text.replaceAll(secret, '***'),
      withoutOpenSslCodes(reasonOf(error)),
    );
  }

  unreachable(error: unknown): EngineUnavailable {
    if (error instanceof EngineUnavailable) return error;
    const isLate = error instanceof QueryError && error.stage === 'timeout';
    const reason = isLate ? 'it does not answer' : this.reason(error).replace(/\.$/, '');
    const message = `Cannot use ${this.title} at ${this.url.host}: ${reason}.`;
    return new EngineUnavailable('engine-unreachable', message, this.helpFor(reason));
  }

  leftBehind(schema: string, error: unknown): EngineUnavailable {
    const message = `Could not remove ${schema} from ${this.url.host}: ${this.reason(error)}`;
    return new EngineUnavailable('scratch-left-behind', message, 'Drop that schema by hand.');
  }

  private helpFor(reason: string): string | undefined {
    if (!UNTRUSTED.test(reason)) return undefined;
    return `Name the file of the certificate that signed the server's, with ?${this.caOption}=FILE.`;
  }
}

/** OpenSSL puts its reason between codes and the place in its own source. */
function withoutOpenSslCodes(reason: string): string {
  const words = /:SSL routines:\w*:([^:]+)/.exec(reason)?.[1];
  if (words === undefined) return reason;
  const isPlain = /wrong version number|packet length too long/.test(words);
  return isPlain ? 'it does not speak TLS on that port' : `TLS failed with ${words}`;
}

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function scratchName(): string {
  return `transom_verify_${randomBytes(6).toString('hex')}`;
}
