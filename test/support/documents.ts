import { Document } from '@kblint/core';

/** Parses a text as a file of the language, with no disk behind it. */
export const parseAs = (language, text, parser = 'native') =>
  Document.parse(text, language, {
    path: `/kb/page${language.extensions[0]}`,
    root: '/kb',
    site: { flavor: language.hosts?.[0].name ?? language.name, root: '/kb' },
    parser,
  });

/** A tree on one line, as `paragraph(text emphasis(text))`. */
export const shapeOf = ({ children }) =>
  children.map((node) => (node.children.length > 0 ? `${node.type}(${shapeOf(node)})` : node.type)).join(' ');
