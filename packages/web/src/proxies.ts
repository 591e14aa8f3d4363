import { UserError } from '@kblint/core';
import ipaddr from 'ipaddr.js';
import { withoutBrackets } from './network.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

function proxyIn(environment: Environment, kinds: readonly string[]): URL | undefined {
  const names = kinds.flatMap((kind) => [`${kind}_proxy`, `${kind.toUpperCase()}_PROXY`]);
  const name = names.find((each) => environment[each]);
  const value = name && environment[name];
  if (!value) return undefined;
  const url = URL.parse(value.includes('://') ? value : `http://${value}`);
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new UserError(`${name} is not the address of an HTTP proxy. Write it as http://HOST:PORT, or unset it.`);
}

export const portOf = ({ port, protocol }: Pick<URL, 'port' | 'protocol'>): number =>
  Number(port) || (protocol === 'https:' ? 443 : 80);

/** An entry of `no_proxy` is `*`, a domain, an IP address or a range of them. Any but a range may have a port. */
function exempts(entry: string, url: URL): boolean {
  const host = withoutBrackets(url.hostname);
  if (ipaddr.isValidCIDR(entry)) {
    const range = ipaddr.parseCIDR(entry);
    const address = ipaddr.isValid(host) && ipaddr.parse(host);
    return address && address.kind() === range[0].kind() && address.match(range);
  }
  const [, name = entry, port] = /^\[(.+)\](?::(\d+))?$/.exec(entry) ?? /^([^:]+):(\d+)$/.exec(entry) ?? [];
  if (port && Number(port) !== portOf(url)) return false;
  return name === '*' || `.${host}`.endsWith(name.replace(/^\*?\.?/, '.'));
}

/** Returns what finds the proxy for an address. It refuses a variable only once an address needs that. */
export function readProxies(environment: Environment): (url: URL) => URL | undefined {
  const exempt = (environment.no_proxy || environment.NO_PROXY || '').toLowerCase().match(/[^\s,]+/g) ?? [];
  return (url) =>
    exempt.some((entry) => exempts(entry, url))
      ? undefined
      : proxyIn(environment, url.protocol === 'https:' ? ['https', 'http', 'all'] : ['http', 'all']);
}
