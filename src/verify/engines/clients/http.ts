// One HTTP request and its whole response, through a proxy where one is set. Nothing is followed or
// repeated here. Node's own `fetch` takes no certificates.
import { once } from 'node:events';
import * as http from 'node:http';
import * as https from 'node:https';
import type { Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { connect, type ConnectionOptions } from 'node:tls';
import { decoded } from '../server.js';

export interface Request {
  readonly method: 'POST' | 'GET' | 'DELETE';
  readonly address: URL;
  readonly headers: http.OutgoingHttpHeaders;
  readonly body?: string;
  readonly signal: AbortSignal;
}

export interface Response {
  readonly status: number;
  readonly headers: http.IncomingHttpHeaders;
  readonly text: string;
}

export class HttpClient {
  /** One for each origin, which keeps its connection open between requests. */
  private readonly agents = new Map<string, http.Agent>();

  constructor(
    private readonly tlsFor: (address: URL) => ConnectionOptions,
    /** By default, that of the environment. */
    private readonly proxy?: string,
  ) {}

  async send({ body, ...request }: Request): Promise<Response> {
    const sent = await this.start(request);
    // A failure after the response has begun is reported by the reading of it.
    sent.on('error', () => undefined).end(body);
    const [response] = (await once(sent, 'response')) as [http.IncomingMessage];
    const text = (await buffer(response)).toString();
    return { status: response.statusCode ?? 0, headers: response.headers, text };
  }

  close(): void {
    for (const agent of this.agents.values()) agent.destroy();
  }

  private async start({ address, ...request }: Request): Promise<http.ClientRequest> {
    const isSecure = address.protocol === 'https:';
    const proxy = proxyFor(address, this.proxy);
    if (proxy === undefined) {
      const agent = this.agentFor(address);
      return (isSecure ? https : http).request(address, { ...request, agent });
    }
    if (!isSecure) {
      const headers = { ...request.headers, Host: address.host };
      return toProxy(proxy, { ...request, headers, path: address.href });
    }
    // In a tunnel, the proxy sees neither the password nor the SQL.
    const path = `${address.hostname}:${address.port || 443}`;
    const { signal } = request;
    const tunnel = toProxy(proxy, { method: 'CONNECT', path, headers: { Host: path }, signal });
    const [reply, socket] = (await once(tunnel.end(), 'connect')) as [http.IncomingMessage, Socket];
    if (reply.statusCode !== 200) {
      socket.destroy();
      throw new Error(`the proxy answered with HTTP ${reply.statusCode}`);
    }
    const createConnection = (): Socket => connect({ ...this.tlsFor(address), socket });
    return https.request(address, { ...request, createConnection, defaultPort: 443 });
  }

  private agentFor(address: URL): http.Agent {
    const agent =
      this.agents.get(address.origin) ??
      (address.protocol === 'https:'
        ? new https.Agent({ ...this.tlsFor(address), keepAlive: true })
        : new http.Agent({ keepAlive: true }));
    this.agents.set(address.origin, agent);
    return agent;
  }
}

function toProxy(proxy: URL, options: http.RequestOptions): http.ClientRequest {
  const login = Buffer.from(`${decoded(proxy.username)}:${decoded(proxy.password)}`);
  const own = proxy.username ? { 'Proxy-Authorization': `Basic ${login.toString('base64')}` } : {};
  const headers = { ...(options.headers as http.OutgoingHttpHeaders), ...own };
  return (proxy.protocol === 'https:' ? https : http).request(proxy.origin, {
    ...options,
    headers,
  });
}

function proxyFor(address: URL, given: string | undefined): URL | undefined {
  const variable = (name: string): string | undefined =>
    process.env[name] || process.env[name.toUpperCase()];
  const exempt =
    variable('no_proxy')
      ?.toLowerCase()
      .split(/[\s,]+/) ?? [];
  const isExempt = exempt.some((entry) => {
    const suffix = `.${entry.replace(/^\*?\./, '')}`;
    return (
      entry === '*' || [address.hostname, address.host].some((it) => `.${it}`.endsWith(suffix))
    );
  });
  const usual = variable(`${address.protocol.slice(0, -1)}_proxy`) || variable('all_proxy');
  const proxy = given ?? (isExempt ? undefined : usual);
  return proxy ? new URL(proxy.includes('://') ? proxy : `http://${proxy}`) : undefined;
}
