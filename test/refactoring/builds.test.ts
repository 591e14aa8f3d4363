import { execFile } from 'node:child_process';
import { join, posix } from 'node:path';
import { promisify } from 'node:util';
import { planExtract, planInline, planNewNote, planRename } from '@kblint/refactor';
import { expect, test } from 'vitest';
import { folder } from '../support/index.ts';
import { base, contents } from '../support/refactor.ts';

// A small site is refactored, and then built by its real generator.

const SOIL =
  'See [clay](#clay).\n\n## Clay\n\nHeavier than [sand](#sand).\n\n### Wet\n\nSticky.\n\n## Sand\n\nLight.\n';
const titled = (title, text, more = '') => `---\ntitle: ${title}\n${more}---\n\n${text}`;
const inLayout = (title, text) => titled(title, text, 'layout: page\n');
const HUGO_LAYOUT =
  '{{ range site.Menus.main }}<a href="{{ .URL }}">{{ .Name }}</a>{{ end }}<h1>{{ .Title }}</h1>{{ .Content }}';

const SITES = [
  {
    tool: 'mkdocs',
    build: (out) => ['build', '--strict', '--site-dir', out],
    pages: 'docs/',
    files: {
      'mkdocs.yml':
        'site_name: T\ntheme: {name: null, custom_dir: theme}\nplugins: []\nnav:\n  - index.md\n  - Soil: soil.md\n  - More:\n    - peat.md\n',
      'theme/main.html':
        '{% for each in nav.pages %}<a href="{{ each.url | url }}">{{ each.title }}</a>{% endfor %}{{ page.content }}',
      'docs/index.md':
        '# Home\n\n[a](soil.md#clay) [b](soil.md#wet) <a href="soil/#sand">c</a> [d](peat.md)\n\n[Peat](peat.md)\n',
      'docs/soil.md': `# Soil\n\n![p](p.png) ${SOIL}`,
      'docs/peat.md': '# Peat\n\nSour, unlike [sand](soil.md#sand).\n',
      'docs/p.png': '',
    },
    image: 'docs/p.png',
    built: ['ground/earth/index.html', 'ground/clay/index.html', 'loam/index.html'],
  },
  {
    tool: 'hugo',
    build: (out) => ['--quiet', '--noBuildLock', '--cacheDir', `${out}/.cache`, '--destination', out],
    pages: 'content/',
    files: {
      'hugo.toml':
        'baseURL = "/"\ndisableKinds = ["taxonomy", "term", "RSS", "sitemap"]\n[[menu.main]]\nname = "Soil"\nurl = "/soil/"\n[[menu.main]]\nname = "Peat"\nurl = "/peat/"\n',
      'layouts/_default/single.html': HUGO_LAYOUT,
      'layouts/_default/list.html': HUGO_LAYOUT,
      'content/_index.md': titled(
        'Home',
        '[a]({{< relref "soil.md#clay" >}}) [b](/soil/#wet) [c](soil/#sand) [d]({{< ref "peat" >}})\n\n[Peat]({{< relref "peat.md" >}})\n',
      ),
      'content/soil.md': titled('Soil', `{{< figure src="/p.png" >}}\n\n${SOIL}`),
      'content/peat.md': titled('Peat', 'Sour, unlike [sand](../soil/#sand).\n'),
      'static/p.png': '',
    },
    image: 'static/p.png',
    built: ['ground/earth/index.html', 'ground/clay/index.html', 'loam/index.html', 'soil/index.html'],
  },
  {
    tool: 'jekyll',
    build: (out) => ['build', '--quiet', '--disable-disk-cache', '--destination', out],
    pages: '',
    files: {
      '_config.yml': 'title: T\n',
      '_layouts/page.html': '<h1>{{ page.title }}</h1>{{ content }}',
      'index.md': inLayout(
        'Home',
        "[a]({% link soil.md %}#clay) [b]({{ '/soil.html#wet' | relative_url }}) [c]({{ site.baseurl }}/soil.html#sand) [d]({% link peat.md %})\n\n[Peat]({% link peat.md %})\n",
      ),
      'soil.md': inLayout('Soil', `![p](p.png) ${SOIL}`),
      'peat.md': inLayout('Peat', 'Sour, unlike [sand](soil.html#sand).\n'),
      'p.png': '',
    },
    image: 'p.png',
    built: ['ground/earth.html', 'ground/clay.html', 'loam.html'],
  },
];

/** The links of a built site, each with whether its file and its id are there. */
function linksIn(output) {
  return Object.entries(output).flatMap(([page, html]) =>
    Array.from(page.endsWith('.html') ? html.matchAll(/\b(?:href|src)="([^"]*)"/g) : [], ([, url]) => {
      const { pathname, hash } = new URL(url, `https://site/${page}`);
      const target = output[pathname.slice(1)] ?? output[posix.join(pathname, 'index.html').slice(1)];
      return { page, url, isAlive: target !== undefined && (!hash || target.includes(`id="${hash.slice(1)}"`)) };
    }),
  );
}

for (const { tool, build, pages, files, image, built } of SITES) {
  test(`${tool} builds a refactored site without a dead link`, { timeout: 120_000 }, async ({ skip }) => {
    const site = base(files);
    await site.run(planRename, `${pages}soil.md`, `${pages}ground/earth.md`, { redirect: true });
    await site.run(planRename, image, image.replace('p.png', 'img/q.png'));
    await site.run(planExtract, `${pages}ground/earth.md#clay`);
    await site.run(planInline, `${pages}peat.md`);
    await site.run(planNewNote, 'Loam');
    expect(await site.findings()).toEqual([]);

    const out = join(folder(), 'site');
    await promisify(execFile)(tool, build(out), { cwd: site.root }).catch((error) => {
      skip(error.code === 'ENOENT' && !process.env.KBLINT_REQUIRE_ENGINES, `${tool} is not installed`);
      throw error;
    });
    const output = contents(out);
    expect(Object.keys(output)).toEqual(expect.arrayContaining(built));
    expect(output['index.html']).toContain('Sour, unlike');
    expect(output[built[1]]).toMatch(/<h1[^>]*>Clay<\/h1>.*Sticky/s);
    const links = linksIn(output);
    expect(links.length).toBeGreaterThanOrEqual(9);
    expect(links.filter(({ isAlive }) => !isAlive)).toEqual([]);
  });
}
