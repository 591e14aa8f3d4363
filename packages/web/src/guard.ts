import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { remember } from '@kblint/core';
import ipaddr from 'ipaddr.js';
import { codeOf, Fault } from './faults.ts';
import { type Network, withoutBrackets } from './network.ts';

const GLOBAL_UNICAST = ipaddr.IPv6.parseCIDR('2000::/3');
const NAT64 = ipaddr.IPv6.parseCIDR('64:ff9b::/96');
/** Azure serves each machine's own settings there. */
const AZURE_PLATFORM = '168.63.129.16';

/** Only what is known to be on the internet counts. An IPv6 address that wraps an IPv4 one is judged as that. */
export function isPublic(address: string): boolean {
  if (!isIP(address) || !ipaddr.isValid(address)) return false;
  const parsed = ipaddr.parse(address);
  if (parsed instanceof ipaddr.IPv4) return parsed.range() === 'unicast' && address !== AZURE_PLATFORM;
  if (parsed.isIPv4MappedAddress() || parsed.match(NAT64)) return isPublic(parsed.toByteArray().slice(12).join('.'));
  return parsed.match(GLOBAL_UNICAST) && parsed.range() === 'unicast';
}

/** Names that mean something only within one network. */
const PRIVATE_NAME = /^[^.]*\.?$|\.(?:localhost|localdomain|local|internal|intranet|lan|home|corp|svc|home\.arpa)\.?$/;

const refusal = () => new Fault('private', 'it is a private address, and "allow_private" is not set');

/** Turns hosts into the IP addresses that may be connected to. It looks each name up once. */
export class Guard {
  /** Whether any name was found on the internet. A network may know its own names and no others. */
  hasResolved = false;
  readonly #lookups = new Map<string, Promise<string[]>>();

  constructor(
    private readonly network: Network,
    /** One for each further try of a lookup that fails. */
    private readonly waitsMs: readonly number[],
    private readonly signal: AbortSignal,
  ) {}

  async #lookUp(name: string): Promise<string[]> {
    for (let tries = 0; ; tries++) {
      try {
        return await this.network.resolve(name);
      } catch (error) {
        const [code, wait] = [codeOf(error), this.waitsMs[tries]];
        if (wait !== undefined) await sleep(wait, undefined, { signal: this.signal });
        else if (code === 'ENOTFOUND') throw new Fault('no-host', `the host ${name} does not exist`);
        else throw new Fault('other', `the lookup of ${name} failed (${code})`);
      }
    }
  }

  /** Unjudged. `host` is spelled as the URL parser leaves it, which has turned `0x7f.1` and its like into plain addresses. */
  async allAddressesOf(host: string): Promise<string[]> {
    const literal = withoutBrackets(host);
    if (isIP(literal)) return [literal];
    return remember(this.#lookups, host, () => this.#lookUp(host));
  }

  async addressesOf(host: string, allowPrivate: boolean): Promise<string[]> {
    const isName = !isIP(withoutBrackets(host));
    if (isName && !allowPrivate && PRIVATE_NAME.test(host)) throw refusal();
    const all = await this.allAddressesOf(host);
    const open = all.filter(isPublic);
    this.hasResolved ||= isName && open.length > 0;
    if (!allowPrivate && open.length === 0) throw refusal();
    return allowPrivate ? all : open;
  }

  /** For a name that a proxy will look up: refuses what is known here to be private. */
  async screen(host: string, allowPrivate: boolean): Promise<void> {
    if (allowPrivate) return;
    const all = await this.addressesOf(host, false).then(
      () => this.allAddressesOf(host),
      (error) => (error instanceof Fault && error.kind !== 'private' ? [] : Promise.reject(error)),
    );
    if (!all.every(isPublic)) throw refusal();
  }
}
