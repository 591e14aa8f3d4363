import { type Lookup, nameOf, type Page } from '../kit/index.ts';
import type { HugoConfig } from './hugo-config.ts';
import { logicalPath, urlKey } from './hugo-routes.ts';

/** Returns the ways from a link to a page: `ref` finds a source file, and anything else is a URL. */
export function lookupsOf({ languageNames, linkHook, hasTheme }: HugoConfig): Lookup[] {
  function endings({ stem }: Page): string[] {
    const languages = [logicalPath(stem, languageNames)[1], undefined, ...languageNames];
    const suffixes = [
      ...new Set(languages.map((each) => (each ? `.${each}.md` : '.md'))),
      '.html',
      '.markdown',
      '.adoc',
    ];
    return ['', ...suffixes.flatMap((suffix) => [suffix, `/index${suffix}`, `/_index${suffix}`])];
  }
  const asRef = (links: Pick<Lookup, 'for' | 'when'>): Lookup[] =>
    (['page', 'top', 'parent'] as const).map((from) => ({
      by: 'file',
      from,
      drops: /\.md$/,
      endings,
      ignoresCase: true,
      folders: true,
      ...links,
    }));
  const mayHaveHook = linkHook !== undefined || hasTheme || languageNames.length > 2;
  return [
    ...asRef({ for: ['ref'] }),
    {
      by: 'name',
      for: ['ref'],
      when: /^[^/]+$/,
      drops: /\.md$/,
      key: urlKey,
      names: ({ stem }) => [nameOf(logicalPath(stem, languageNames)[0])],
    },
    { by: 'url', when: /(?<!\.md)$/ },
    // A render hook, which any theme may have, reads a link as `ref` does.
    ...asRef({ when: ({ path }) => path.endsWith('.md') || mayHaveHook }),
    { by: 'file' },
    { by: 'file', from: ['static', 'assets'], when: /\.\w+$/ },
  ];
}
