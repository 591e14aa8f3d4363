import { type FileContext, paths, repositoryAround, type Workspace } from '@kblint/core';
import { DataFile, notationOf, type Setting } from '@kblint/data';

const BUILD_FILE =
  /^(?:(?:gnu)?makefile|rakefile|justfile|pom\.xml|package\.json|cmakelists\.txt|\.asciidoctorconfig(?:\.adoc)?|.*playbook.*\.ya?ml|.+\.(?:gradle|gradle\.kts|mk|sh))$/i;

interface BuildFile {
  path: string;
  /** Of a playbook or a `package.json`, this is the values alone, one to a line. */
  text: string;
  /** A playbook sets these attributes. */
  attributes: string[];
  playbook?: Setting;
}

function readBuildFile(path: string, text: string): BuildFile {
  const isData = ['.json', '.yml', '.yaml'].includes(paths.extension(path));
  const settings = isData ? DataFile.read(text, notationOf(path))?.settings : undefined;
  if (!settings) return { path, text, attributes: [] };
  const values = settings.all().flatMap((each) => each.text ?? []);
  const attributes = settings
    .find('attributes')
    .flatMap(({ children }) => children.map(({ key }) => key.toLowerCase()));
  return {
    path,
    text: values.join('\n'),
    attributes,
    playbook: settings.at('content', 'sources').exists ? settings : undefined,
  };
}

const buildFilesIn = (workspace: Workspace, folder: string): BuildFile[] =>
  [...(workspace.list(folder) ?? [])]
    .filter(([name, kind]) => kind === 'file' && BUILD_FILE.test(name))
    .map(([name]) => paths.join(folder, name))
    .filter((path) => workspace.staysInside(folder, path))
    .sort()
    .map((path) => readBuildFile(path, workspace.readText(path) ?? ''));

/** The top of the repository that a project lies in. Without one, the project's own root. */
export function repositoryOf(workspace: Workspace, root: string): string {
  const top = repositoryAround(workspace, root);
  return top !== undefined && workspace.reaches(top) ? top : root;
}

/** The nearest build script or playbook above a file that `says` something, by its path in the repository. */
export function findBuildFile(
  workspace: Workspace,
  { path, root }: FileContext,
  says: (file: BuildFile) => boolean,
): string | undefined {
  const top = workspace.view(repositoryOf, root);
  for (const folder of paths.foldersAbove(path, top)) {
    const found = workspace.view(buildFilesIn, folder).find(says);
    if (found) return paths.relative(top, found.path);
  }
  return undefined;
}

/**
 * Returns a setting of the playbooks above a file, or `usual` where they leave it out. Returns nothing if there is no
 * playbook, or if they differ.
 */
export function playbookSetting(
  workspace: Workspace,
  { path, root }: FileContext,
  keys: readonly string[],
  usual: string,
): string | undefined {
  const folders = [...paths.foldersAbove(path, workspace.view(repositoryOf, root))];
  const playbooks = folders
    .flatMap((folder) => workspace.view(buildFilesIn, folder))
    .flatMap(({ playbook }) => playbook ?? []);
  const settings = playbooks.map((playbook) => playbook.at(...keys));
  const [value, other] = new Set(settings.map((setting) => (setting.exists ? setting.text : usual)));
  return other === undefined ? value : undefined;
}

/** Returns the values of `html_extension_style` that may be in force. With `drop`, pages are written as by default. */
export function urlStylesOf(workspace: Workspace, file: FileContext): [string, ...string[]] {
  const style = playbookSetting(workspace, file, ['urls', 'html_extension_style'], 'default');
  return style === undefined ? ['default', 'indexify'] : [style];
}

/** Whether a build file passes an attribute: by a flag, a Maven element, or a key in Gradle, a playbook or AsciiDoc. */
export function setsAttribute({ text, attributes }: BuildFile, name: string): boolean {
  if (attributes.includes(name)) return true;
  const flag = String.raw`(?:-a|--attribute)[ =]*['"]?${name}(?![\w-])`;
  const key = String.raw`['"]${name}['"]\s*(?::|=>|to\b|,)|^(?:[ \t]+|:)${name}[ \t]*:|\battributes?[ (\[]+${name}[ \t]*:`;
  return text.toLowerCase().includes(name) && new RegExp(`${flag}|<${name}>|${key}`, 'im').test(text);
}

export const copiesIntoModule = (text: string, module = ''): boolean =>
  text.includes(`modules/${module}`) && /\b(?:cp|copy|rsync|ln)\b/i.test(text);

/** A view: the text of the scripts that lie beside an `antora.yml` and copy files into its modules. */
const scriptsThatCopy = (workspace: Workspace, root: string): string[] =>
  workspace
    .filesUnder(root)
    .filter((path) => paths.basename(path) === 'antora.yml')
    .flatMap((path) => workspace.view(buildFilesIn, paths.dirname(path)))
    .flatMap(({ text }) => (copiesIntoModule(text) ? text : []));

/** Whether a script copies the documents of a file's folder into an Antora component. */
export function isCopiedToAntora({ path, root }: FileContext, workspace: Workspace): boolean {
  const folder = paths.relative(root, paths.dirname(path));
  return folder !== '' && workspace.view(scriptsThatCopy, root).some((text) => text.includes(`${folder}/`));
}
