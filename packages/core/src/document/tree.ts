import type { Node, NodeOf, NodeType } from './nodes.ts';

const typeSet = (...types: NodeType[]): ReadonlySet<NodeType> => new Set(types);

export const CONTAINER_TYPES = typeSet(
  'root',
  'blockquote',
  'list',
  'listItem',
  'container',
  'footnoteDefinition',
  'mdxJsxFlowElement',
);
const FRONTMATTER_TYPES = typeSet('yaml', 'toml', 'json');
const VERBATIM_TYPES = typeSet(
  ...FRONTMATTER_TYPES,
  'code',
  'inlineCode',
  'math',
  'inlineMath',
  'html',
  'comment',
  'raw',
  'mdxjsEsm',
  'mdxFlowExpression',
  'mdxTextExpression',
);

export const isFrontmatter = (node: Node | undefined): boolean =>
  node !== undefined && FRONTMATTER_TYPES.has(node.type);

/** Whether white space and markup inside the node are content. */
export const isVerbatim = (node: Node | undefined): boolean => node !== undefined && VERBATIM_TYPES.has(node.type);

/** Visits a node and all below it in document order. Return `false` to pass over a node's children. */
export function walk(root: Node, visit: (node: Node) => unknown): void {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    for (let index = node.children.length - 1; index >= 0; index--) stack.push(node.children[index] as Node);
  }
}

/** The nearest ancestor of one of the given types. */
export function closest<Type extends NodeType>(node: Node, ...types: Type[]): NodeOf<Type> | undefined {
  let ancestor = node.parent;
  while (ancestor && !types.includes(ancestor.type as Type)) ancestor = ancestor.parent;
  return ancestor as NodeOf<Type> | undefined;
}

/** What a reader sees of a node, without markup, raw HTML and images. */
export function textOf(root: Node): string {
  let text = '';
  walk(root, (node) => {
    switch (node.type) {
      case 'text':
      case 'inlineCode':
      case 'inlineMath':
      case 'code':
      case 'math':
        text += node.value;
        break;
      case 'wikiLink':
        text += node.alias ?? (node.target || node.fragment || '');
        break;
      case 'tag':
        text += `#${node.name}`;
        break;
      case 'break':
        text += '\n';
        break;
      case 'paragraph':
      case 'heading':
      case 'tableCell':
        if (text) text += '\n';
    }
  });
  return text;
}
