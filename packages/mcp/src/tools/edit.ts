import { UserError } from '@kblint/core';
import { type EditAction, editActions, FORCE_OPTION, planEdit } from '@kblint/refactor';
import { z } from 'zod';
import { ADDRESS, inputsOf } from '../shapes.ts';
import type { Values } from '../tool.ts';
import { writingTool } from '../writing-tool.ts';

const ACTIONS = editActions('content');

const INPUT = {
  address: ADDRESS.describe('A section or block such as "a.md#install", or a whole document'),
  action: z.enum(Object.keys(ACTIONS) as EditAction['kind'][]),
  content: z.string().optional().describe("For replace, before, after and append: source in the document's language"),
  target: ADDRESS.optional().describe('For move-after: the section or block to follow, in any document'),
  ...inputsOf(FORCE_OPTION),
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
    ...Object.entries(ACTIONS).map(([name, { help }]) => `${name}: ${help}.`),
    'A whole document cannot be moved or deleted.',
    'An edit that would break a link is refused. Read first, and give the hash as expectHash.',
  ].join('\n'),
  input: INPUT,
  plan: (project, input) => planEdit(project, input.address, actionOf(input), input),
});
