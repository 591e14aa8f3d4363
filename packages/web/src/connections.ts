import { once } from 'node:events';
import { isIP, isIPv6, type Socket } from 'node:net';
import { connect as startTls } from 'node:tls';
import { percentDecode } from '@kblint/core';
import { Agent, type Dispatcher } from 'undici';
import { codeOf, Fault, failureOf, timedOut } from './faults.ts';
import type { Guard } from './guard.ts';
import { type Network, withoutBrackets } from './network.ts';
import { portOf } from './proxies.ts';

export interface ConnectionOptions {
  network: Network;
  guard: Guard;
  proxyFor(url: URL): URL | undefined;
  /** A proxy may look names up itself, so that it is the proxy that keeps requests from private addresses. */
  trustProxy: boolean;
  timeoutMs: number;
}

const HEADERS = {
  'user-agent': 'Mozilla/5.0 (compatible; kblint link check)',
  accept: 'text/html,*/*;q=0.8',
  'accept-language': 'en, *;q=0.5',
  'accept-encoding': 'identity',
};
const MAX_HEADER_BYTES = 128 * 1024;
/** What a proxy answers when it did not get through. */
const PROXY_STATUSES = [407, 502, 503, 504];

function credentials(header: string, { username, password }: URL): Record<string, string> {
  const pair = `${percentDecode(username)}:${percentDecode(password)}`;
  return pair === ':' ? {} : { [header]: `Basic ${Buffer.from(pair).toString('base64')}` };
}

/** Sends requests over sockets that it opens itself, to the very addresses that the guard has passed. */
export class Connections {
  /** Whether any server took a connection. */
  hasReached = false;
  readonly #sockets = new Set<Socket>();
  // Apart, so that a guarded request never gets a connection that was opened without the guard.
  readonly #guarded = this.#agent((origin) => this.#toServer(origin, false));
  readonly #unguarded = this.#agent((origin) => this.#toServer(origin, true));
  readonly #proxies = this.#agent((origin) => this.#toProxy(origin));
  #isClosed = false;

  constructor(private readonly options: ConnectionOptions) {}

  #agent(open: (origin: URL) => Promise<Socket>): Agent {
    return new Agent({
      maxHeaderSize: MAX_HEADER_BYTES,
      connect({ protocol, host }, done) {
        open(new URL(`${protocol}//${host}`)).then(
          (socket) => done(null, socket),
          (error) => {
            // Given one of its own socket errors, undici would connect again at once, and without end.
            const { fault, reason } = failureOf(error);
            done(new Fault(fault, reason), null);
          },
        );
      },
    });
  }

  async #established(socket: Socket, event: string): Promise<Socket> {
    this.#sockets.add(socket);
    const timer = setTimeout(() => socket.destroy(timedOut()), this.options.timeoutMs);
    // An error may come while no one else listens, as between a tunnel and its TLS.
    socket.on('error', () => {});
    socket.once('close', () => {
      this.#sockets.delete(socket);
      clearTimeout(timer);
    });
    await once(socket, event);
    clearTimeout(timer);
    return socket;
  }

  async #connect(addresses: readonly string[], origin: URL): Promise<Socket> {
    if (this.#isClosed) throw timedOut();
    return this.#established(this.options.network.connect(addresses, portOf(origin)).setNoDelay(), 'connect');
  }

  async #secured(socket: Socket, { protocol, hostname }: URL): Promise<Socket> {
    if (protocol !== 'https:') return socket;
    const host = withoutBrackets(hostname).replace(/\.$/, '');
    const secure = startTls({ socket, host, servername: isIP(host) ? undefined : host, ALPNProtocols: ['http/1.1'] });
    return this.#established(secure, 'secureConnect').catch((error) => {
      socket.destroy();
      throw failureOf(error).fault === 'other' ? new Fault('tls', `TLS failed (${codeOf(error)})`) : error;
    });
  }

  /** The user has named the proxy, so it may be private. Its faults say nothing about any address. */
  async #toProxy(proxy: URL): Promise<Socket> {
    try {
      const addresses = await this.options.guard.allAddressesOf(proxy.hostname);
      return await this.#secured(await this.#connect(addresses, proxy), proxy);
    } catch (error) {
      throw new Fault('other', `the proxy cannot be reached: ${failureOf(error).reason}`);
    }
  }

  /** A proxy that got the name would look it up again, so unless it is trusted it gets the address that was judged. */
  async #tunnel(origin: URL, proxy: URL, allowPrivate: boolean): Promise<Socket> {
    const { guard, trustProxy, timeoutMs } = this.options;
    let target = origin.hostname;
    if (allowPrivate || trustProxy) await guard.screen(target, allowPrivate);
    else {
      const addresses = await guard.addressesOf(target, false);
      target = addresses.find((address) => !isIPv6(address)) ?? `[${addresses[0]}]`;
    }
    const path = `${target}:${portOf(origin)}`;
    const { socket, statusCode } = await this.#proxies.connect({
      origin: proxy.origin,
      path,
      headers: { host: path, ...credentials('proxy-authorization', proxy) },
      signal: AbortSignal.timeout(timeoutMs),
    });
    if (statusCode === 200) return socket as Socket;
    socket.destroy();
    throw new Fault('other', `the proxy answered ${statusCode}`);
  }

  async #toServer(origin: URL, allowPrivate: boolean): Promise<Socket> {
    const { guard, proxyFor } = this.options;
    const proxy = proxyFor(origin);
    const socket = proxy
      ? await this.#tunnel(origin, proxy, allowPrivate)
      : await this.#connect(await guard.addressesOf(origin.hostname, allowPrivate), origin);
    this.hasReached = true;
    return this.#secured(socket, origin);
  }

  async send(
    url: URL,
    method: string,
    allowPrivate: boolean,
    signal: AbortSignal,
    cookie?: string,
  ): Promise<Dispatcher.ResponseData> {
    const { guard, proxyFor, trustProxy } = this.options;
    const headers = { ...HEADERS, ...credentials('authorization', url), ...(cookie && { cookie }) };
    // A browser sends the `?` of an empty query too.
    const path = url.pathname + (url.search || (url.href.endsWith('?') ? '?' : ''));
    // Without `reset`, undici closes the connection after each HEAD.
    const request = { origin: url.origin, path, method, headers, signal, reset: false };
    const proxy = url.protocol === 'http:' && (allowPrivate || trustProxy) && proxyFor(url);
    if (!proxy) return (allowPrivate ? this.#unguarded : this.#guarded).request(request);
    await guard.screen(url.hostname, allowPrivate);
    const response = await this.#proxies.request({
      ...request,
      origin: proxy.origin,
      path: url.origin + path,
      headers: { ...headers, host: url.host, ...credentials('proxy-authorization', proxy) },
    });
    this.hasReached ||= !PROXY_STATUSES.includes(response.statusCode);
    return response;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const closing = [this.#guarded, this.#unguarded, this.#proxies].map((agent) => agent.destroy());
    for (const socket of this.#sockets) socket.destroy();
    await Promise.all(closing);
  }
}
