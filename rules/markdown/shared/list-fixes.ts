import { type Document, type Fix, type Node, type NodeOf, remember } from '@kblint/core';
import { itemsOf, type LayoutPlan, relayoutItems } from '@kblint/markdown';

function outermostList(list: NodeOf<'list'>): NodeOf<'list'> {
  let outermost: Node = list;
  while (outermost.parent?.type === 'listItem') outermost = outermost.parent.parent as Node;
  return outermost as NodeOf<'list'>;
}

/** Gives all reports within one tree of lists the same fix: moving one item alone would change whose child it is. */
export function listFixes(document: Document, plan: LayoutPlan): (list: NodeOf<'list'>) => Fix {
  const fixes = new Map<Node, Fix>();
  return (list) => {
    const outermost = outermostList(list);
    return remember(fixes, outermost, () => () => relayoutItems(document, itemsOf(outermost), plan));
  };
}
