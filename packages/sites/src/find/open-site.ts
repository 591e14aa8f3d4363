import { type DataError, type Host, messageOf, paths, repositoryAround, type Site, UserError } from '@kblint/core';
import type { Setting } from '@kblint/data';
import type { HostDefinition, SiteDescription, SiteSource } from '../description.ts';
import { DescribedSite, type Fault } from '../site/described-site.ts';
import { type Disk, Files } from '../site/site-files.ts';

/** This notes what a host reads, so that a change to any of it outdates the description. */
class Source extends Files implements SiteSource {
  readonly inputs = new Map<string, string>();
  readonly name: string;
  fault: Fault | undefined;

  constructor(
    disk: Disk,
    root: string,
    readonly marker: string | undefined,
  ) {
    super(disk, root);
    this.name = paths.basename(root);
  }

  get isUnreadable(): boolean {
    return this.fault !== undefined;
  }

  override text(path: string): string {
    const text = super.text(path);
    this.inputs.set(this.absolute(path), text);
    return text;
  }

  override settings(path: string): Setting {
    this.text(path);
    return super.settings(path);
  }

  protected override noteImport(path: string): void {
    this.text(this.relative(path));
  }

  protected override unreadable(path: string, error: DataError): Setting {
    this.fault ??= { path: this.absolute(path), message: error.message, line: error.line };
    return super.unreadable(path, error);
  }
}

function describe(host: HostDefinition, source: Source): SiteDescription | undefined {
  try {
    const description = host.describe(source);
    if (description && !(description.syntax?.dialect && description.pages?.length > 0))
      throw new Error('its description needs "syntax" with a dialect, and "pages" with a folder');
    return description;
  } catch (error) {
    const where = source.absolute(source.marker ?? '');
    throw new UserError(
      `The host ${host.name} failed on ${where}: ${messageOf(error)}. Set another "flavor" for that folder, and tell its author.`,
    );
  }
}

/** Tells a Markdown host, which describes its sites, from one that has only markers. */
export const describes = (host: Host): host is HostDefinition => 'describe' in host;

/** Has a host read the site at a root. Returns nothing if the host says that the marker is not its own. */
export function openSite(host: Host, disk: Disk, root: string, marker: string | undefined): Site | undefined {
  if (!describes(host))
    return { flavor: host.name, root, marker, markerText: marker && disk.readText(paths.join(root, marker)) };
  const source = new Source(disk, root, marker);
  const markerText = marker && source.kind(marker) === 'file' ? source.text(marker) : undefined;
  const description = describe(host, source);
  if (!description) return undefined;
  // No config may have kblint read pages outside its repository.
  const limit = repositoryAround(disk, root) ?? paths.dirname(paths.dirname(root));
  const pages = description.pages.filter(({ folder }) => paths.isInside(limit, source.absolute(folder)));
  const [first] = description.pages;
  // Where only the config names the host, its pages may be the root itself.
  const isBare = !marker && first && source.kind(first.folder) === undefined;
  const { inputs, fault } = source;
  return new DescribedSite(
    { flavor: host.name, root, marker, markerText },
    { ...description, pages: isBare ? [{ ...first, folder: '.' }, ...pages] : pages },
    { inputs, fault },
  );
}
