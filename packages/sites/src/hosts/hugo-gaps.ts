import { type Gap, type Miss, parentsOf, startsAtSiteRoot } from '../kit/index.ts';
import type { HugoConfig } from './hugo-config.ts';

/** This takes `news/%s` from a content adapter's `"path" (printf "news/%s" .name)`. */
const ADAPTED_PATH = /"path"\s*\(printf\s+"([^"]*)"/;

/** Tells whether a content adapter above a missing page makes such paths, as far as it spells them out. */
function isAdapted({ path, files }: Miss): boolean {
  const adapters = parentsOf(path).map((folder) => `${folder}/_content.gotmpl`);
  const fixedPieces = (adapter: string) => ADAPTED_PATH.exec(files.text(adapter))?.[1]?.split(/%\w/) ?? [];
  return adapters.some((each) => files.kind(each) && fixedPieces(each).every((piece) => path.includes(piece)));
}

/** Returns what Hugo, its modules and its theme make without a source in the repository. */
export function gapsOf(config: HugoConfig): (Gap | false)[] {
  const { linkHook } = config;
  const taxonomies = config.get('taxonomies')?.children.flatMap(({ text }) => text ?? []) ?? ['tags', 'categories'];
  const supplied = config.mounts.filter(
    ({ kind, url, isHere }) => !isHere && (kind === 'content' || (kind === 'static' && url !== '/')),
  );
  return [
    {
      reason: 'Hugo makes that page',
      urls: /\/page\/\d+$|\/(?:index\.(?:xml|json)|sitemap\.xml|robots\.txt|404\.html)$/,
    },
    {
      reason: 'Hugo makes the pages of a taxonomy',
      when: ({ url }) => url.split('/', 3).some((name) => taxonomies.includes(name.replace(/\.md$/, ''))),
    },
    linkHook !== undefined && {
      reason: `the link hook "${linkHook}" knows the word`,
      form: 'links whose destination is a keyword',
      when: ({ link, files }) => /^[\w-]+$/.test(link.path) && files.text(linkHook).includes(`"${link.path}"`),
    },
    { reason: 'a content adapter may make it', when: isAdapted },
    {
      reason: 'a module supplies that content',
      when: ({ url }) => supplied.some((mount) => url.startsWith(mount.url.replace(/\.\w+$/, ''))),
    },
    config.hasTheme && {
      reason: 'a theme or module may supply it',
      when: ({ link, inOwnSection }) =>
        link.syntax !== 'ref' && !link.path.endsWith('.md') && startsAtSiteRoot(link) && !inOwnSection,
    },
  ];
}
