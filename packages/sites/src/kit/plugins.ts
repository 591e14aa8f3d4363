import type { Setting } from '@kblint/data';
import type { SiteFiles } from '../description.ts';

export interface SitePlugin {
  /** This is the package or file that it comes from, or else its name. It is empty if the config does not tell. */
  name: string;
  options: Setting;
}

function pluginAt(item: Setting): SitePlugin {
  const [head, options] = item.isList ? [item.at(0), item.at(1)] : [item, item.at(0)];
  const name = head.module ?? head.text ?? head.callee ?? head.at('name').text;
  const [only, other] = name === undefined && !item.isList ? item.children : [];
  return only && !other ? { name: only.key, options: only } : { name: name ?? '', options };
}

/**
 * Returns the plugins that some settings may turn on. Each is a mapping from names to options, or a list of `'name'`,
 * `['name', options]`, `{ name: options }` and `imported(options)`.
 */
export function pluginsIn(...settings: readonly Setting[]): SitePlugin[] {
  const possible = (all: readonly Setting[]) => all.flatMap((each) => each.possibilities).filter(({ value }) => value);
  return possible(settings).flatMap((list) => {
    if (list.isList) return possible(list.children).map(pluginAt);
    const isMapping = typeof list.value === 'object' && list.callee === undefined;
    return isMapping ? list.children.map((options) => ({ name: options.key, options })) : pluginAt(list);
  });
}

/** Returns the version ranges that a `package.json` declares, by package. */
export function dependenciesOf(files: SiteFiles, path = 'package.json'): Map<string, string> {
  const lists = ['devDependencies', 'dependencies'].map((key) => files.settings(path).at(key));
  return new Map(lists.flatMap(({ children }) => children).map(({ key, text = '' }) => [key, text]));
}
