import { lookup } from 'node:dns/promises';
import { connect, isIP, type Socket } from 'node:net';

/** The only ways out of the process, a proxy's included. Tests put their own in its place. */
export interface Network {
  /** A name's IP addresses. Rejects with the code `ENOTFOUND` if there is no such name. */
  resolve(name: string): Promise<string[]>;
  /** Starts to connect to one of these IP addresses, and looks nothing up. */
  connect(addresses: readonly string[], port: number): Socket;
}

export const systemNetwork: Network = {
  resolve: async (name) => (await lookup(name, { all: true })).map(({ address }) => address),
  connect(addresses, port) {
    if (addresses.length === 1) return connect({ host: addresses[0], port });
    // Node falls back from one address to the next only if they come from a lookup.
    const known = addresses.map((address) => ({ address, family: isIP(address) }));
    return connect({
      host: 'resolved.invalid',
      port,
      autoSelectFamily: true,
      autoSelectFamilyAttemptTimeout: 1000,
      lookup: (_name, _options, done) => process.nextTick(done, null, known),
    });
  },
};

/** A URL writes an IPv6 address in brackets, and nothing else does. */
export const withoutBrackets = (host: string): string => host.replace(/^\[|\]$/g, '');
