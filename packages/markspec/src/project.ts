import { type FileContext, foldersUpToRepository, pathMatcher, paths, quote, type Workspace } from '@kblint/core';
import { type Key, knownKey, LAST_RANK } from './keys.ts';
import { type LoadedProfile, loadProfile, type ReadText } from './profile/load-profile.ts';
import { allDeclaredKeys, type DeclaredKey, emptyProfile, type Profile } from './profile/model.ts';
import { type SettingsFault, SettingsFile } from './settings-file.ts';

const [MANIFEST, SETTINGS] = ['project.yaml', '.markspec.yaml'];
/** A change to a file of one of these names bears on every entry below it. */
export const PROJECT_FILES: readonly string[] = [MANIFEST, SETTINGS, 'markspec.yaml'];

const PROJECT_NAME = /^[a-z][a-z0-9.-]*$/;

/** Returns the folder whose entries share one id space: the nearest with a project's files, or else `fallback`. */
export function entryRoot(workspace: Workspace, folder: string, fallback: string): string {
  const folders = foldersUpToRepository(workspace, folder);
  const nearestWith = (name: string) => folders.find((each) => workspace.list(each)?.get(name) === 'file');
  return nearestWith(MANIFEST) ?? nearestWith(SETTINGS) ?? fallback;
}

/** This is what `project.yaml`, `.markspec.yaml` and the profile say of the entries below a root. */
export class MarkspecProject {
  readonly faults: SettingsFault[] = [];
  /** These are the files that were read, with their texts. */
  readonly inputs = new Map<string, string | undefined>();
  readonly profile: Profile;
  /** It names a profile that is faulty or cannot be had, so any key or type may be declared. */
  readonly lacksProfile: boolean = false;
  /** This is the specifier of a profile that cannot be had. */
  readonly unavailable: string | undefined;
  readonly hasSettings: boolean;
  name = '';
  version = '';
  /** These are the labels that entries may have. An empty list allows any. */
  labels: readonly string[] = [];
  /** It builds on these projects. One without a name is in no cache. */
  upstreams: { name?: string; url?: string }[] = [];
  #excludes: (relative: string) => boolean = () => false;
  readonly #keys = new Map<string, Key>();

  constructor(
    workspace: Workspace,
    readonly root: string,
  ) {
    const readText: ReadText = (path) => this.inputs.set(path, workspace.readText(path)).get(path);
    const open = (name: string, syntax?: string, shape?: string) =>
      workspace.list(root)?.get(name) === 'file'
        ? new SettingsFile(paths.join(root, name), readText(paths.join(root, name)) ?? '', this.faults, {
            syntax,
            shape,
          })
        : undefined;
    const [manifest, settings] = [open(MANIFEST), open(SETTINGS, 'PROFILE-LOAD-002', 'PROFILE-LOAD-003')];
    if (manifest) this.#readManifest(manifest, settings !== undefined);
    const { profile, unavailable } = settings ? this.#readSettings(settings, readText) : { profile: emptyProfile() };
    this.profile = profile ?? emptyProfile();
    this.lacksProfile = profile === undefined;
    this.unavailable = unavailable;
    this.hasSettings = settings !== undefined;
    // Before there were profiles, the manifest listed the labels.
    if (settings) this.labels = this.profile.labels;
    for (const key of allDeclaredKeys(this.profile)) this.#declare(key);
  }

  /** Without `.markspec.yaml`, a manifest may be there only to mark the root. */
  #readManifest(file: SettingsFile, isWhole: boolean): void {
    const { top } = file;
    if (!top) return;
    file.mapping(top);
    [this.name = '', this.version = ''] = ['name', 'version'].map((key) =>
      isWhole ? file.required(top, key) : top.at(key).text,
    );
    if (this.name !== '' && !PROJECT_NAME.test(this.name))
      file.fail(
        top.at('name'),
        `The name is ${quote(this.name)}; expected a small letter, then those, digits, "." and "-"`,
      );
    this.labels = top.at('labels').texts;
    const named = ['dependencies', 'references', 'parents'].flatMap((key) => file.list(top.at(key)));
    this.upstreams = named.map((each) => ({ name: each.at('name').text, url: each.at('url').text ?? each.text }));
    if (top.at('parent-fallback').value) this.upstreams.push({});
  }

  #readSettings(file: SettingsFile, readText: ReadText): LoadedProfile {
    const { top } = file;
    if (!top) return {};
    file.mapping(top);
    file.flag(top.at('default-profile'));
    this.#excludes = pathMatcher(file.texts(top.at('exclude')));
    const known = this.faults.length;
    const [first, second] = file.list(top.at('profiles'));
    if (second) file.fail(second, 'Found a second profile; expected one, which may extend another', 'PROFILE-LOAD-006');
    if (this.faults.length > known) return {};
    return first ? loadProfile(file, first, readText, this.faults) : { profile: emptyProfile() };
  }

  #declare({ name, type, isRelation }: DeclaredKey): void {
    const known = this.#keys.get(name.toLowerCase()) ?? knownKey(name);
    const own = type === 'id' || type === 'id-list' ? 'relation' : type === 'tag-list' ? 'list' : 'text';
    const kind = isRelation ? 'trace' : known && known.kind !== 'computed' ? known.kind : own;
    this.#keys.set(name.toLowerCase(), { name: known?.name ?? name, kind, rank: known?.rank ?? LAST_RANK });
  }

  /** Returns a key that the profile declares for some type, in any letter case. */
  declaredKey(name: string): Key | undefined {
    return this.#keys.get(name.toLowerCase());
  }

  /** Tells whether `exclude` names a path, whose entries then do not count. */
  excludes(path: string): boolean {
    return paths.isInside(this.root, path) && this.#excludes(paths.relative(this.root, path));
  }

  /** Returns the profile that a document comes with, as `id@version`, if its entries are read-only. */
  originOf(path: string): string | undefined {
    return this.profile.delivers.find((each) => each.path === path)?.origin;
  }
}

const newProject = (workspace: Workspace, root: string) => new MarkspecProject(workspace, root);

/** Returns the project at a root. It is read once, until a file changes. */
export const projectAt = (workspace: Workspace, root: string): MarkspecProject => workspace.view(newProject, root);

/** A file's context holds this, so that a rule has the profile without the workspace. */
export interface MarkspecContext {
  project: MarkspecProject;
  /** The option `types` of some rule names these. */
  ownTypes: readonly string[];
}

/** Returns a file's project, unless the file is read without one, as a rule's tester does. */
export const markspecOf = ({ markspec }: FileContext): MarkspecContext | undefined =>
  markspec as MarkspecContext | undefined;

const NO_PROFILE = emptyProfile();

/** Returns the profile that holds for a file. */
export const profileOf = (file: FileContext): Profile => markspecOf(file)?.project.profile ?? NO_PROFILE;
