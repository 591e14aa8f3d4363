import { percentDecode, remember } from '@kblint/core';
import { type BuiltFolder, isPage } from './folder.ts';
import type { BuiltPage } from './page.ts';

/** A browser gets this by following a link. `url` starts at the top of the built folder, and names a file if there is one. */
export type Visit =
  | { status: 'found'; url: string }
  | { status: 'missing-file'; url: string }
  | { status: 'missing-anchor'; url: string; fragment: string }
  | { status: 'outside' };

const OUTSIDE: Visit = { status: 'outside' };
const MOST_HOPS = 5;
/** A browser knows `#top` and `#:~:text=…` itself, and `#/a` and `#!a` are meant for a script. */
const NAMES_NO_ID = /^(?:$|top$|[/!])/i;

/** Tells whether a URL has a scheme or a host of its own. */
export const hasHost = (href: string): boolean => /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(href);

/** This takes the steps up from `../../a/`. */
const STEPS_UP = /^(?:\.\.\/)*/;

/** A theme repeats its links on every page, with more or fewer steps up. All that lead the same way get one key. */
function sharedKey(href: string, page: string): string {
  if (href.startsWith('/') || hasHost(href)) return href;
  if (/^[#?]/.test(href)) return `${page}\0${href}`;
  const steps = STEPS_UP.exec(href)?.[0] ?? '';
  const folder = page.split('/').slice(0, -1 - steps.length / '../'.length);
  return folder.length > 0 ? `${folder.join('/')}/\0${href.slice(steps.length)}` : `${page}\0${href}`;
}

/** This follows links through a built folder, as a static web server and a browser would. */
export class Browser {
  readonly #visits = new Map<string, Visit>();

  constructor(
    private readonly folder: BuiltFolder,
    private readonly pages: ReadonlyMap<string, BuiltPage>,
    readonly address: URL,
    /** Returns where the hosting service sends a path on to, which is empty if only it knows. */
    private readonly redirect: (path: string) => string | undefined,
  ) {}

  #urlOf(page: string): URL {
    return new URL(page.slice(1).split('/').map(encodeURIComponent).join('/'), this.address);
  }

  /** Follows a link on a page. */
  visit(href: string, page: string): Visit {
    const { base } = this.pages.get(page) ?? {};
    const key = base === undefined ? sharedKey(href, page) : `${page}\0${href}`;
    return remember(this.#visits, key, () => {
      const own = this.#urlOf(page);
      return this.#open(URL.parse(href, (base && URL.parse(base, own.href)?.href) || own.href), 0);
    });
  }

  #open(url: URL | null, hops: number): Visit {
    const top = percentDecode(this.address.pathname);
    const whole = percentDecode(url?.pathname ?? '')
      .normalize()
      .replace(/\/{2,}/g, '/');
    if (url?.host !== this.address.host || !url.protocol.startsWith('http') || !`${whole}/`.startsWith(top))
      return OUTSIDE;
    const path = whole.slice(top.length - 1) || '/';
    const file = this.folder.fileAt(path);
    const onward = file ? this.pages.get(file)?.refresh : this.redirect(whole);
    const next = onward && hops < MOST_HOPS ? URL.parse(onward, (file ? this.#urlOf(file) : url).href) : null;
    if (next) {
      next.hash ||= url.hash;
      const visit = this.#open(next, hops + 1);
      return visit.status === 'outside' ? { status: 'found', url: file ?? path } : visit;
    }
    if (!file) return { status: onward === '' ? 'found' : 'missing-file', url: path };
    const [written = ''] = url.hash.slice(1).split(':~:');
    const fragment = percentDecode(written);
    const ids = isPage(file) && !NAMES_NO_ID.test(fragment) ? this.pages.get(file)?.ids : undefined;
    return !ids || ids.has(fragment) || ids.has(written)
      ? { status: 'found', url: file }
      : { status: 'missing-anchor', url: file, fragment };
  }
}
