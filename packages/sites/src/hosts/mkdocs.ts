import { defineHost, type Setting, type SiteSource } from '../kit/index.ts';
import { describeMkDocs } from './mkdocs-site.ts';

const MOST_PARENTS = 5;

/** Returns a config and those that it inherits from, by their paths. */
function configsOf(site: SiteSource): Map<string, Setting> {
  const configs = new Map<string, Setting>();
  for (let path = site.marker; path && site.kind(path) && configs.size < MOST_PARENTS && !configs.has(path); ) {
    const settings = site.settings(path);
    configs.set(path, settings);
    const parent = settings.at('INHERIT').text;
    path = parent && path.replace(/[^/]*$/, '') + parent;
  }
  return configs;
}

export default defineHost({
  name: 'mkdocs',
  markers: ['mkdocs.yml', 'mkdocs.yaml', 'mkdocs*.yml'],
  describe(site) {
    // A project with several builds may have only configs of other names, and parts of them.
    const isVariant = site.marker && !/^mkdocs\.ya?ml$/.test(site.marker);
    if (isVariant && !site.settings(site.marker ?? '').at('site_name').exists) return undefined;
    const configs = configsOf(site);
    // What cannot be seen from here may be on.
    const isPartial = !site.marker || [...configs.values()].at(-1)?.at('INHERIT').exists;
    return describeMkDocs(site, configs, { hasAllExtensions: isPartial === true });
  },
});
