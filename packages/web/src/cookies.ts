/** These are the cookies of one chain of redirects. Some servers let only a visitor in who sends them back. */
export class Cookies {
  /** The key is the domain that gets them. A leading dot takes in its subdomains. */
  readonly #byDomain = new Map<string, Map<string, string>>();

  /** Keeps the cookies of a reply's `Set-Cookie` headers. */
  take({ hostname }: URL, headers: readonly string[] = []): void {
    for (const header of headers) {
      const [pair = '', ...attributes] = header.split(';').map((part) => part.trim());
      const given = attributes.find((each) => /^domain=/i.test(each))?.replace(/^domain=\.?/i, '.');
      const domain = given && `.${hostname}`.endsWith(given.toLowerCase()) ? given.toLowerCase() : hostname;
      const cut = pair.indexOf('=');
      const jar = this.#byDomain.get(domain) ?? new Map<string, string>();
      if (cut > 0) this.#byDomain.set(domain, jar.set(pair.slice(0, cut), pair.slice(cut + 1)));
    }
  }

  /** Returns the `Cookie` header for an address. */
  headerFor({ hostname }: URL): string | undefined {
    const pairs = [...this.#byDomain]
      .filter(([domain]) => (domain.startsWith('.') ? `.${hostname}`.endsWith(domain) : domain === hostname))
      .flatMap(([, jar]) => Array.from(jar, ([name, value]) => `${name}=${value}`));
    return pairs.join('; ') || undefined;
  }

  /** Tells whether an address repeats a long value of a cookie, which is then a session's id, whatever its name. */
  appearIn(address: string): boolean {
    const values = [...this.#byDomain.values()].flatMap((jar) => [...jar.values()]);
    return values.some((value) => value.length >= SHORTEST_SESSION_ID && address.includes(value));
  }
}

const SHORTEST_SESSION_ID = 12;
