import {
  defineHost,
  folderOf,
  githubSlug,
  type Lookup,
  nameOf,
  type Page,
  plainFolder,
  type Setting,
  type Slugs,
} from '../kit/index.ts';
import { headingsIn } from './headings.ts';

/** Dendron makes a slug of the anchor in a link too, so a heading's text will do. */
const IDS: Slugs = {
  slug: githubSlug,
  aliases: (_, source) => [githubSlug(source)],
  repeatSeparator: '-',
  key: (id) => (id.startsWith('^') ? id : githubSlug(id)),
};

const NOTE = { by: 'file', for: ['wiki'], endings: ['.md', ''], ignoresCase: true } as const;

function vaultAt(setting: Setting) {
  const path = setting.at('fsPath').text ?? '.';
  const seed = setting.at('seed').text;
  const workspace = seed ? `seeds/${seed}` : (setting.at('workspace').text ?? '.');
  const folder = plainFolder(`${workspace}/${path}/${setting.at('selfContained').value === true ? 'notes' : ''}`);
  return { folder, prefix: `dendron://${setting.at('name').text ?? nameOf(path)}/` };
}

/** This fits the name in `![[dendron://vault/crop.peas#sowing]]`. */
const EMBEDDED = /(?<=!\[\[(?:[^\]\n]*[|/])?)[^\]\n|/#]+(?=[#\]])/g;

/** The published page has the headings of the notes that it embeds, which the editor does not find there. */
const embedsHeading = (id: string, { text, path, files }: Page) =>
  (text.match(EMBEDDED) ?? [])
    .flatMap((name) => headingsIn(files.text(`${folderOf(path)}/${name}.md`)))
    .some((title) => githubSlug(title) === githubSlug(id));

export default defineHost({
  name: 'dendron',
  markers: ['dendron.yml'],
  describe(site) {
    const listed = site.settings('dendron.yml').first('vaults').children.map(vaultAt);
    const vaults = listed.length > 0 ? listed : [{ folder: '.', prefix: `dendron://${site.name}/` }];
    const folders = vaults.map(({ folder }) => folder);
    const absent = vaults.filter(({ folder }) => site.list(folder).length === 0);
    return {
      syntax: {
        generated: false,
        dialect: 'gfm',
        ids: IDS,
        newLinks: 'wiki',
        extensions: ['math', 'dendron-wiki-links', 'tags'],
      },
      pages: folders.map((folder) => ({
        folder,
        url: '/',
        // A vault has no subfolders of notes.
        excludes: (name) => /\/.*\.md$/.test(name),
        route: (page) => `notes/${page.setting('id').text ?? page.stem}`,
      })),
      lookups: [
        ...vaults.map(({ folder, prefix }): Lookup => ({ ...NOTE, prefix, from: [folder] })),
        { ...NOTE, from: 'top' },
        { ...NOTE, from: [...folders, '.'] },
        { by: 'file' },
        { by: 'url' },
      ],
      gaps: [
        {
          reason: 'it lies outside the workspace',
          when: ({ link }) => link.syntax === 'wiki' && link.path.startsWith('../'),
        },
        {
          reason: 'it may lie in a vault that is not here',
          when: ({ link: { syntax, path } }) =>
            path.startsWith('dendron://')
              ? !vaults.some((vault) => path.startsWith(vault.prefix) && !absent.includes(vault))
              : syntax === 'wiki' && absent.length > 0,
        },
        {
          reason: 'it stands for the notes below that name',
          when({ link, files }) {
            const start = `${nameOf(link.path).replace(/\.?\*$/, '')}.`;
            const isBelow = (name: string) => name.startsWith(start) && name !== `${start}md`;
            return link.syntax === 'wiki' && folders.some((folder) => files.list(folder).some(isBelow));
          },
        },
      ],
      // A reference may start at `^begin`, or show a key of the front matter, as `>title` does.
      suppliedIds: /^(?:\^begin|\^end|\*|>.+|fn(?:ref)?-.+)$/,
      idGaps: [{ reason: 'a note that the page embeds has that heading', when: embedsHeading }],
    };
  },
});
