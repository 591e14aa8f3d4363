import { UserError } from '@kblint/core';
import { type EditAction, planEdit } from '@kblint/refactor';
import { z } from 'zod';
import { ADDRESS } from '../shapes.ts';
import type { Values } from '../tool.ts';
import { FORCE, writingTool } from '../writing-tool.ts';

const INPUT = {
  address: ADDRESS.describe('A section or block such as "a.md#install", or a whole document'),
  action: z.enum(['replace', 'before', 'after', 'append', 'move-after', 'delete']),
  content: z.string().optional().describe("For replace, before, after and append: source in the document's language"),
  target: ADDRESS.optional().describe('For move-after: the section or block to follow, in any document'),
  force: FORCE,
};

function actionOf({ action: kind, content, target }: Values<typeof INPUT>): EditAction {
  if (kind === 'delete') {
    if (content === undefined && target === undefined) return { kind };
    throw new UserError('The action delete takes no content and no target. Leave them out.');
  }
  if (kind === 'move-after') {
    if (target !== undefined && content === undefined) return { kind, target };
    throw new UserError('The action move-after takes a target, and no content.');
  }
  if (content !== undefined && target === undefined) return { kind, content };
  throw new UserError(`The action ${kind} takes content, and no target.`);
}

export const editTool = writingTool({
  name: 'edit',
  title: 'Edit a section',
  description: [
    'Changes the text at an address, and nothing else but the links that have to follow. The actions are:',
    'replace: content takes the place of the section and its subsections. The heading stays, unless content starts ' +
      'with a heading of the same level.',
    'before, after: puts content above the section, or below it and its subsections.',
    "append: puts content at the end of the section's own text, above its subsections.",
    "move-after: moves the section below target, at target's level.",
    'delete: removes the section with its subsections. A whole document cannot be moved or deleted.',
    'An edit that would break a link is refused. Read first, and give the hash as expectHash.',
  ].join('\n'),
  input: INPUT,
  plan: (project, input) => planEdit(project, input.address, actionOf(input), input),
});
