import { spawnSync } from 'node:child_process';
import { createProcessor } from '@mdx-js/mdx';
import remarkDirective from 'remark-directive';
import remarkGfm from 'remark-gfm';

// The Markdown engines of real sites. Each takes the texts of pages, and gives their HTML, or `undefined` for one that it cannot build.

const PYTHON = `
import json, sys, markdown
def html(page): return markdown.markdown(page,
    extensions=['extra', 'admonition'] + ['pymdownx.' + name for name in ['arithmatex', 'details', 'highlight', 'superfences', 'tabbed', 'tasklist']],
    extension_configs={'pymdownx.highlight': {'use_pygments': False}})
json.dump([html(page) for page in json.loads(sys.stdin.buffer.read())], sys.stdout)`;

const RUBY = `
Encoding.default_external = 'UTF-8'
def html(page)
  text = Liquid::Template.parse(page).render('yes' => true, 'name' => 'Loam')
  Kramdown::Document.new(text, input: 'GFM', hard_wrap: false, syntax_highlighter: nil).to_html
rescue Liquid::SyntaxError, NoMethodError
  nil
end
print JSON.dump(JSON.parse($stdin.read.force_encoding('UTF-8')).map { |page| html(page) })`;

/** The first of some programs that can run a script, or `undefined` if none can. */
function external(programs, args) {
  const run = (program, pages) =>
    spawnSync(program, args, { input: JSON.stringify(pages), encoding: 'utf8', maxBuffer: 2 ** 28 });
  const program = programs.find((each) => run(each, []).status === 0);
  if (!program) return undefined;
  return (pages) => {
    const { status, stdout, stderr } = run(program, pages);
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stdout).map((html) => html ?? undefined);
  };
}

export const pythonMarkdown = () => external(['python3', '/usr/bin/python3'], ['-c', PYTHON]);

export const liquidAndKramdown = () =>
  external(['ruby'], ['-rjson', '-rliquid', '-rkramdown', '-rkramdown-parser-gfm', '-e', RUBY]);

function markupOf(node) {
  if (node.type === 'text') return node.value;
  const name = node.tagName ?? node.name ?? node.type;
  const attributes = node.properties ?? node.attributes?.map((each) => [each.name, each.value?.value ?? each.value]);
  return `<${name} ${JSON.stringify(attributes)}>${node.value ?? node.children.map(markupOf).join('')}</${name}>`;
}

export function mdx() {
  const keepMarkup = () => (tree, file) => {
    file.data.markup = tree.children.map(markupOf).join('');
  };
  const processor = createProcessor({ remarkPlugins: [remarkGfm, remarkDirective], rehypePlugins: [keepMarkup] });
  return (pages) =>
    pages.map((page) => {
      try {
        return processor.processSync(page).data.markup;
      } catch {
        return undefined;
      }
    });
}

const BLOCK_TAG = / ?(<\/?(?:p|h\d|li|[oud]l|d[td]|t[dhr]|div|blockquote|pre|br|hr|details|summary)\b[^>]*>) ?/g;

/** Folds white space as a browser does. A browser also ends a paragraph at a block of code, whatever the tags say. */
export function asShown(html) {
  const parts = html.split(/(<pre\b.*?<\/pre>)/s);
  const fold = (flow) =>
    flow
      .replace(/<td [^>]*><\/td>/g, '<td></td>')
      .replace(/[ \t\n]+/g, ' ')
      .replace(BLOCK_TAG, '$1');
  const besideCode = (flow) => flow.trim().replace(/^(?:<\/?p>)+|(?:<\/?p>)+$/g, '');
  return parts
    .map((part, index) => (index % 2 === 1 ? part.replace(/\n+(?=<\/code>)/, '') : besideCode(fold(part))))
    .join('');
}
