import type { Authoring, Setting, SiteFiles } from '../kit/index.ts';
import { logicalPath } from './hugo-routes.ts';

export const authoringOf = (languages: readonly string[]): Authoring => ({
  needsTitle: true,
  shared: ['type', 'layout'],
  inherited: ['weight', 'date', 'draft'],
  key(beside) {
    const [, language] = logicalPath(beside, languages);
    // A file in a leaf bundle is a resource of its index, and no page.
    return `${/\/index\.[^/]+$/.test(beside.name) ? '../' : ''}{{slug}}${language ? `.${language}` : ''}`;
  },
  link: () => ({ before: '{{< relref "', path: '/page.md', syntax: 'ref', after: '" >}}' }),
  redirect: ({ from }) => ({ at: ['aliases'], value: from.url }),
});

/** An entry for the home page or a whole section stands for the pages below it too. */
export function menuEntry(files: SiteFiles, { link, title }: { link: string; title: string }, beside: Setting) {
  const name = (beside.text ?? '').replace(/(?:^|\/)_index(?:\.md)?$/, '');
  const isSection = ['content', 'content/en'].some(
    (top) => files.kind(`${top}/${name}`) === 'folder' && !files.kind(`${top}/${name}/index.md`),
  );
  const place = beside.parent?.children.filter(({ key }) => /^(?:weight|parent)$/i.test(key)) ?? [];
  return isSection
    ? undefined
    : { name: title, [beside.key]: link, ...Object.fromEntries(place.map(({ key, value }) => [key, value])) };
}
