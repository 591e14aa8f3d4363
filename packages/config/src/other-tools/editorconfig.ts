import { paths } from '@kblint/core';
import type { ConfigSearch } from './config-search.ts';

export interface Section {
  /** Of its `.editorconfig`. */
  name: string;
  files: string[];
  properties: Record<string, string>;
}

function parse(text: string): { isRoot: boolean; sections: { glob: string; properties: Section['properties'] }[] } {
  const preamble: Section['properties'] = {};
  const sections: ReturnType<typeof parse>['sections'] = [];
  for (const line of text.split(/\r\n?|\n/)) {
    const glob = /^\s*\[(.+)\]\s*(?:[#;].*)?$/.exec(line)?.[1];
    const [, key, value] = /^\s*([\w-]+)\s*[=:]\s*(\w*)/.exec(line.toLowerCase()) ?? [];
    if (glob) sections.push({ glob, properties: {} });
    else if (key && value) (sections.at(-1)?.properties ?? preamble)[key] = value;
  }
  return { isRoot: preamble.root === 'true', sections };
}

/** Here `**` crosses folders even within a name. */
const toPattern = (glob: string) => glob.replace(/\*\*(?=[^/*])/g, '**/*').replace(/^\*\*\/(?=[^/]*$)/, '');

/** All the sections that bear on the working folder, from the weakest to the strongest. */
export function editorconfigSections(search: ConfigSearch): Section[] {
  const read = (folder: string) => {
    const path = paths.join(folder, '.editorconfig');
    const { isRoot, sections } = parse(search.disk.tree.readText(path) ?? '');
    return { folder, isRoot, sections, name: search.disk.relative(path) };
  };
  const around = search.outwards.map(read);
  const top = around.findIndex(({ isRoot }) => isRoot);
  const files = [...around.slice(0, top < 0 ? undefined : top + 1).reverse(), ...search.folders.slice(1).map(read)];
  const unset = { indent_style: 'unset', indent_size: 'unset', tab_width: 'unset', max_line_length: 'unset' };
  return files.flatMap(({ folder, isRoot, sections, name }) =>
    [...(isRoot ? [{ glob: '*', properties: unset }] : []), ...sections].map(({ glob, properties }) => ({
      name,
      files: search.rebaseAll([toPattern(glob)], folder),
      properties,
    })),
  );
}

/** What Prettier makes of a file's properties. */
export function prettierOptionsOf(properties: Section['properties']): { tabWidth?: number; printWidth?: number } {
  const numberOf = (key: string) => (/^\d+$/.test(properties[key] ?? '') ? Number(properties[key]) : undefined);
  const [size, tab] = [numberOf('indent_size'), numberOf('tab_width')];
  return {
    tabWidth: properties.indent_style === 'space' ? (size ?? tab) : (tab ?? size),
    printWidth: properties.max_line_length === 'off' ? Infinity : numberOf('max_line_length'),
  };
}
