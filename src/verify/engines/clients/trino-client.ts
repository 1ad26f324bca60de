// Trino's client protocol: a POST of the statement, and then a GET of each `nextUri` until none is
// left. The trino-client package neither retries nor lets its caller see where a request goes.
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'lossless-json';
import { CONNECT_SECONDS, fieldOf, GRACE_SECONDS, timedOut } from '../engine.js';
import { HttpClient, type Request, type Response } from './http.js';
import type { TrinoSettings } from './trino-options.js';

export interface TrinoResult {
  readonly columns: readonly { readonly name: string; readonly type: string }[];
  readonly data: readonly (readonly unknown[])[];
  readonly error?: { readonly errorName: string; readonly message: string };
}

interface Page extends Partial<TrinoResult> {
  readonly nextUri?: string;
  /** Where it came from. */
  readonly address: URL;
}

export interface TrinoLimits {
  readonly seconds: number;
  readonly maxRows: number;
  /** Cancels the statement. */
  readonly signal?: AbortSignal;
}

type Call = Pick<Request, 'method' | 'address' | 'body'> & {
  readonly headers?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
};

/** A gateway's statuses for trouble that passes, and the one for too many requests. */
const PASSING = [502, 503, 504, 429];
const BROKEN_CONNECTION = ['ECONNRESET', 'EPIPE'];
const MOST_BROKEN_CONNECTIONS = 2;
const MOST_REDIRECTS = 5;
/** The first waits are the protocol's. The later ones spare a gateway that is in trouble. */
const WAITS = { first: 50, quick: 5, longest: 1000 };
/** How many seconds one request may be waited for in all, and that where the server names the wait. */
const PATIENCE = { usual: 10, asked: 60 };

export class TrinoClient {
  private readonly http: HttpClient;
  /** The milliseconds spent before retries, which are not the statement's own. */
  private waited = 0;

  constructor(
    private readonly settings: TrinoSettings,
    private readonly session: Readonly<Record<string, string>>,
  ) {
    this.http = new HttpClient(settings.tlsFor, settings.proxy);
  }

  /**
   * Trino starts a statement only when its first `nextUri` is fetched. So a POST whose answer was
   * lost has done nothing, and can be repeated. Once there is an answer, only GETs are.
   */
  async run(sql: string, { seconds, maxRows, signal }: TrinoLimits): Promise<TrinoResult> {
    const { origin, sessionProperties } = this.settings;
    const limit = `query_max_run_time=${Math.ceil(seconds * 1000)}ms`;
    const properties = sessionProperties.filter((it) => !it.startsWith('query_max_run_time='));
    const headers = {
      ...this.session,
      'X-Trino-Session': [...properties, limit].join(),
      'Content-Type': 'text/plain; charset=utf-8',
    };
    const address = new URL('/v1/statement', origin);
    const clock = (): number => performance.now() - this.waited;
    const deadline = clock() + (seconds + CONNECT_SECONDS) * 1000;
    let page = await this.page({ method: 'POST', address, headers, body: sql, signal });
    let columns: TrinoResult['columns'] = [];
    const data: (readonly unknown[])[] = [];
    let next: URL | undefined;
    try {
      for (;;) {
        columns = page.columns ?? columns;
        for (const row of page.data ?? []) data.push(row);
        next = undefined;
        if (page.nextUri) next = onward(page.address, page.nextUri);
        if (!next || page.error || data.length >= maxRows)
          return { columns, data, error: page.error };
        if (clock() > deadline) throw timedOut(seconds);
        page = await this.page({ method: 'GET', address: next, signal });
      }
    } finally {
      // Failing that, the time limit ends the statement.
      if (next) await this.cancel(next).catch(() => undefined);
    }
  }

  close(): void {
    this.http.close();
  }

  private cancel(address: URL): Promise<unknown> {
    return this.retried({
      method: 'DELETE',
      address,
      signal: AbortSignal.timeout(GRACE_SECONDS * 1000),
    });
  }

  private async page(call: Call, redirects = 0): Promise<Page> {
    const response = await this.retried(call);
    const { status, headers, text } = response;
    // The other redirects would turn a POST into a GET.
    const followed = call.method === 'GET' ? [301, 302, 303, 307, 308] : [307, 308];
    if (followed.includes(status) && headers.location) {
      if (redirects === MOST_REDIRECTS)
        throw new Error(`it redirects more than ${MOST_REDIRECTS} times`);
      return this.page({ ...call, address: onward(call.address, headers.location) }, redirects + 1);
    }
    if (status !== 200) throw new Error(`it answered with ${described(response)}`);
    const body = parsed(text);
    const isPage =
      typeof fieldOf(body, 'id') === 'string' && Array.isArray(fieldOf(body, 'data') ?? []);
    if (!isPage) throw new Error('its answer is not that of a Trino server');
    return { ...(body as Partial<TrinoResult>), address: call.address };
  }

  private async retried(call: Call): Promise<Response> {
    const start = performance.now();
    let broken = 0;
    for (let attempt = 0; ; attempt++) {
      const response = await this.send(call).catch((error: unknown) => {
        const isBroken = BROKEN_CONNECTION.includes(String(fieldOf(error, 'code')));
        if (!isBroken || ++broken > MOST_BROKEN_CONNECTIONS) throw error;
      });
      if (response && !PASSING.includes(response.status)) return response;
      const asked = response && retryAfter(response);
      const backedOff = WAITS.first * 2 ** Math.max(0, attempt - WAITS.quick) * (1 + Math.random());
      const wait = Math.max(asked ?? 0, Math.min(backedOff, WAITS.longest));
      const patience = asked ? PATIENCE.asked : PATIENCE.usual;
      if (response && performance.now() - start + wait > patience * 1000) {
        const limit = `verify retries a request for ${patience} s at most`;
        throw new Error(`it answered with ${described(response)}, and ${limit}`);
      }
      await sleep(wait, undefined, { signal: call.signal });
      this.waited += wait;
    }
  }

  private async send(call: Call): Promise<Response> {
    const { origin, headers: usual, secrets } = this.settings;
    const all = {
      ...usual,
      ...call.headers,
      ...(call.address.origin === origin.origin && secrets),
    };
    const headers = Object.fromEntries(Object.entries(all).filter(([, value]) => value));
    const stopper = new AbortController();
    const stop = (): void => stopper.abort();
    const timer = setTimeout(stop, (CONNECT_SECONDS + GRACE_SECONDS) * 1000);
    call.signal?.addEventListener('abort', stop);
    try {
      call.signal?.throwIfAborted();
      return await this.http.send({ ...call, headers, signal: stopper.signal });
    } catch (error) {
      if (call.signal?.aborted) throw new Error('the run was stopped', { cause: error });
      throw stopper.signal.aborted ? new Error('it does not answer') : error;
    } finally {
      clearTimeout(timer);
      call.signal?.removeEventListener('abort', stop);
    }
  }
}

/** Where the server says to go next, unless that gives up TLS. */
function onward(from: URL, link: string): URL {
  const to = new URL(link, from);
  if (to.protocol === 'https:' || (to.protocol === 'http:' && from.protocol === 'http:')) return to;
  throw new Error(
    `it points to ${to.protocol}//${to.host}, which is not HTTPS. Behind a proxy, Trino needs http-server.process-forwarded=true`,
  );
}

/** In milliseconds. The header holds seconds or a date. */
function retryAfter({ headers }: Response): number | undefined {
  const text = headers['retry-after']?.trim() ?? '';
  const wait = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
  return wait > 0 ? wait : undefined;
}

/** Trino gives its reasons as plain text. A gateway's page would be of no use on one line. */
function described({ status, headers, text }: Response): string {
  const isPlain = headers['content-type']?.startsWith('text/plain') ?? false;
  const reason = isPlain ? text.trim().split('\n')[0] : undefined;
  return `HTTP ${status}${reason && reason.length <= 200 ? ` (${reason})` : ''}`;
}

/** Keeps the digits of a 64-bit integer. */
function parsed(text: string): unknown {
  try {
    return parse(text);
  } catch {
    return undefined;
  }
}
