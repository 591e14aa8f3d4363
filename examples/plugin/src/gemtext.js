import { posix } from 'node:path';
import { createNode, defineLanguage, textOf } from 'kblint';

const textNode = (end, value) => createNode('text', end - value.length, end, { value });

function parseLine(line, start) {
  const end = start + line.length;
  const [, marks, title] = /^(#{1,3})[ \t]*(.*)/.exec(line) ?? [];
  if (marks) return createNode('heading', start, end, { depth: marks.length }, [textNode(end, title)]);
  const [, url, label] = /^=>[ \t]*(\S+)[ \t]*(.*)/.exec(line) ?? [];
  const content = url ? createNode('link', start, end, { url }, [textNode(end, label)]) : textNode(end, line);
  return createNode('paragraph', start, end, {}, [content]);
}

/** In Gemtext each line is a block, apart from those between two fences. */
function parse(text) {
  const blocks = [];
  let code;
  for (const { 0: line, index: start } of text.matchAll(/^.+/gm)) {
    const isFence = line.startsWith('```');
    if (isFence && code) {
      Object.assign(code, { end: start + line.length, value: text.slice(code.start, start) });
      code = undefined;
    } else if (isFence) {
      code = createNode('code', start, text.length, { value: text.slice(start), fenced: true });
      blocks.push(code);
    } else if (!code && line.trim()) blocks.push(parseLine(line.trimEnd(), start));
  }
  return { root: createNode('root', 0, text.length, {}, blocks) };
}

/** What other files and the workspace rules need to know, once the tree is gone. */
function facts(document) {
  const [heading] = document.nodes('heading');
  // Any other URL is for a server to answer.
  const local = document.nodes('link').filter(({ url }) => /^[^/:?#%][^:?#%]*$/.test(url));
  const links = local.map((node) => {
    const pathStart = document.text.indexOf(node.url, node.start);
    const pathEnd = pathStart + node.url.length;
    return { ...document.place(node), kind: 'link', syntax: 'line', path: node.url, pathStart, pathEnd };
  });
  return { title: heading && textOf(heading), links };
}

export default defineLanguage({
  name: 'gemtext',
  extensions: ['.gmi'],
  parse,
  facts,
  links: {
    resolve(link, from, workspace) {
      const path = posix.join(posix.dirname(from.path), link.path).replace(/\/$/, '');
      return workspace.kind(path) ? workspace.resolveAnchor(path, link) : { status: 'missing-file', path };
    },
  },
});
