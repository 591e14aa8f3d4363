// Docsify has no build: it renders in the browser. So Chromium opens each page, and each route that a link leads to.
import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { readPage } from './crawl.js';

const ORIGIN = 'http://localhost';

/** Returns the verdict for each marker, as `crawl` does. Every request is answered from the disk. */
export async function crawlDocsify(folder, site, { home, links }) {
  const require = createRequire(join(home, 'package.json'));
  const fileAt = (url) => {
    const path = decodeURIComponent(url.pathname).replace(/\/$/, '/index.html');
    const file = path.endsWith('/docsify.js') ? require.resolve('docsify/lib/docsify.js') : join(folder, path);
    return url.origin === ORIGIN && existsSync(file) && statSync(file).isFile() ? file : undefined;
  };
  const browser = await require('playwright-core').chromium.launch({ executablePath: '/usr/bin/chromium' });
  try {
    const tab = await browser.newPage();
    await tab.route('**', (route) => {
      const path = fileAt(new URL(route.request().url()));
      return route.fulfill(path ? { path } : { status: 404 });
    });
    const pages = new Map();
    const open = async (route) => {
      if (pages.has(route)) return pages.get(route);
      // Only a fresh load tells the new page from the one before.
      await tab.goto('about:blank');
      await tab.goto(`${ORIGIN}/${route}`);
      await tab.waitForFunction('document.querySelector("#main")?.textContent');
      const isTrialPage = (await tab.locator('#main h1', { hasText: 'Orchard' }).count()) > 0;
      pages.set(route, isTrialPage ? readPage(await tab.innerHTML('#main')) : undefined);
      return pages.get(route);
    };
    const follow = async (address) => {
      const url = new URL(address, ORIGIN);
      const file = fileAt(url);
      if (!file) return 'dead';
      // A raw link to a Markdown file leaves the app, and the server decides what the reader sees.
      if (file.endsWith('.md')) return 'open';
      if (!file.endsWith('.html')) return 'works';
      const [route, query] = url.hash.split('?');
      const [target, id] = [await open(route), new URLSearchParams(query).get('id')];
      return target && (!id || target.ids.has(id)) ? 'works' : 'dead';
    };
    const verdicts = new Map();
    for (const path of new Set(links.map((link) => link.path))) {
      const page = await open(`#${encodeURI(path.slice(site.pages.length).replace(/(README)?\.md$/, ''))}`);
      for (const [marker, address] of page.links) verdicts.set(marker, await follow(address));
    }
    return verdicts;
  } finally {
    await browser.close();
  }
}
