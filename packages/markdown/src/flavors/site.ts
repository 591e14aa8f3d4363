import { type DataFormat, isRecord, parseData, type Site, type Workspace } from '@kblint/core';

/** Computes something from a site's marker file, once. */
export function perSite<Value>(compute: (site: Site) => Value): (site: Site) => Value {
  const values = new WeakMap<Site, Value>();
  return (site) => {
    if (!values.has(site)) values.set(site, compute(site));
    return values.get(site) as Value;
  };
}

/** A workspace view for each site. */
export function siteView<Value>(
  compute: (workspace: Workspace, site: Site, key: string) => Value,
): (workspace: Workspace, site: Site, key?: string) => Value {
  const viewOf = perSite((site) => (workspace: Workspace, key: string) => compute(workspace, site, key));
  return (workspace, site, key) => workspace.view(viewOf(site), key);
}

export const record = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});

/** A host's settings. A file that cannot be read leaves the host's defaults; the host itself will complain of it. */
export function readSettings(format: DataFormat, text = ''): Record<string, unknown> {
  try {
    return record(parseData(format, text));
  } catch {
    return {};
  }
}

/** The string literals that a key is given in a config that is a script, which is never run. */
export function literalsOf(key: string, script = ''): string[] {
  const pattern = new RegExp(`^[ \\t]*(?://|\\*).*|\\b${key}["']?\\s*[:=]\\s*["'\`]([^"'\`$\\n]*)["'\`]`, 'gm');
  return Array.from(script.matchAll(pattern)).flatMap(([, value]) => value ?? []);
}
