import { Document } from '@kblint/core';
import { hostedMarkdown, SiteFinder } from '@kblint/sites';

/** Parses a text as a file of the language, with no disk behind it. */
export const parseAs = (language, text, parser = 'native') =>
  Document.parse(text, language, {
    path: `/kb/page${language.extensions[0]}`,
    root: '/kb',
    site: { flavor: language.hosts?.find(({ markers }) => markers.length === 0)?.name ?? language.name, root: '/kb' },
    parser,
  });

/** A tree on one line, as `paragraph(text emphasis(text))`. */
export const shapeOf = ({ children }) =>
  children.map((node) => (node.children.length > 0 ? `${node.type}(${shapeOf(node)})` : node.type)).join(' ');

const EMPTY_DISK = {
  kind: () => undefined,
  list: () => undefined,
  filesUnder: () => [],
  readText: () => undefined,
  view: (compute, key) => compute(EMPTY_DISK, key),
};

/** Parses Markdown as a host does with its default settings. */
export function parseOn(flavor, text, parser = 'native') {
  const [path, root] = ['/site/a.md', '/site'];
  const placement = new SiteFinder(EMPTY_DISK).place(path, { hosts: hostedMarkdown.hosts, flavor, root });
  return Document.parse(text, hostedMarkdown, { path, root, ...placement, parser });
}
