import { matchesGlobs, plainFolder, type Setting, type SiteSource } from '../kit/index.ts';

/** A mount puts a folder or file of the site, or of a module, into `content`, `static` or another of Hugo's trees. */
export interface Mount {
  folder: string;
  tree: string;
  /** This is its place in the tree, which is `.` for the top. */
  target: string;
  /** Without one, it is for the main language. */
  language?: string;
  /** The source is in the repository. */
  isHere: boolean;
  isOfModule?: boolean;
  excludes?(name: string): boolean;
}

/** Returns `/b` for `a/b` in `a`, and an empty text for `a` itself. */
export function within(folder: string, path: string): string | undefined {
  if (folder === '.' && path !== '.') return path.startsWith('..') ? undefined : `/${path}`;
  return path === folder || path.startsWith(`${folder}/`) ? path.slice(folder.length) : undefined;
}

function mountsAt(site: SiteSource, mount: Setting): Mount[] {
  const [tree = '', ...below] = plainFolder(mount.at('target').text ?? '').split('/');
  const folder = plainFolder(mount.at('source').text ?? '');
  const languages = [...mount.at('lang').texts, ...mount.at('sites', 'matrix', 'languages').texts];
  const negated = mount.at('files').texts.flatMap((glob) => (glob.startsWith('! ') ? glob.slice(2) : []));
  // A submodule that is not checked out is an empty folder.
  const hasFiles = site.kind(folder) === 'file' || site.list(folder).length > 0;
  const isOfModule = mount.keys.includes('imports');
  return (languages.length > 0 ? languages : [undefined]).map((language) => ({
    folder,
    tree,
    target: below.join('/') || '.',
    language: language?.toLowerCase(),
    isHere: hasFiles && !isOfModule,
    isOfModule,
    excludes: matchesGlobs([...negated, ...mount.at('excludeFiles').texts], { fromTop: true }),
  }));
}

/** Returns a site's mounts in Hugo's order. The content folders count unless a mount of its own fills the top. */
export function mountsOf(
  site: SiteSource,
  module: Setting | undefined,
  contentFolders: readonly { folder?: string; language?: string }[],
): Mount[] {
  const given = (module?.find('mounts') ?? []).flatMap(({ children }) =>
    children.flatMap((each) => mountsAt(site, each)),
  );
  if (given.some(({ tree, target, isHere }) => tree === 'content' && target === '.' && isHere)) return given;
  const usual = contentFolders.flatMap(({ folder, language }) =>
    folder ? { folder: plainFolder(folder), language, tree: 'content', target: '.', isHere: true } : [],
  );
  return [...usual, ...given];
}

/** Returns the mounts that hold a file, each with the file's place in the tree. The nearest folder at the top is first. */
export function placesOf(mounts: readonly Mount[], path: string): { mount: Mount; place: string }[] {
  const rank = ({ target, folder }: Mount) => (target === '.' ? folder.length : 0);
  return mounts
    .flatMap((mount) => {
      const name = within(mount.folder, path);
      const isLeftOut = name === undefined || (name.length > 1 && mount.excludes?.(name.slice(1)));
      return isLeftOut ? [] : { mount, place: plainFolder(mount.target + name) };
    })
    .sort((a, b) => rank(b.mount) - rank(a.mount));
}
