import { UserError } from '@kblint/core';
import { type ReadPart, read } from '@kblint/knowledge';
import { Project } from '@kblint/project';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, projectOptions, WORK_FLAGS } from '../arguments/flags.ts';
import { printAnswer, TEXT_OR_JSON, underName } from '../runners/run-query.ts';

const RELATIONS = { child: 'child of', parent: 'parent of', link: 'linked from' };

const nameOf = ({ address, relation, via }: ReadPart) =>
  relation === 'requested' ? address : `${address} (${RELATIONS[relation]} ${via})`;

export default defineCommand({
  usage: 'ADDRESS… [flags]',
  flags: {
    depth: { value: 'N', minimum: 0, help: 'Add N levels of children: block references, embeds and includes' },
    context: { value: 'N', minimum: 0, help: 'Add N levels of parents' },
    links: { help: 'Add what the inline links lead to' },
    squash: { help: 'Give one document, with children in place of their references' },
    format: TEXT_OR_JSON,
    ...PROJECT_FLAGS,
    ...WORK_FLAGS,
  },
  examples: [
    ['kblint read docs/setup.md#install', 'One section, exactly as it is written'],
    ['kblint read index.md --depth 2 --context 1', 'A note with its children and parents'],
    ['kblint read index.md --squash', 'A note and all below it as one document'],
  ],
  async run(addresses, flags) {
    if (addresses.length === 0)
      throw new UserError('Name a document or section, as in "kblint read docs/setup.md#install".');
    const answer = await read(new Project({ ...projectOptions(flags), readsHosts: true }), addresses, flags);
    const { parts } = answer;
    return printAnswer(answer, flags.format, () =>
      flags.squash || (parts.length === 1 && addresses.length === 1)
        ? parts.map(({ content }) => content).join('\n')
        : parts.map((part) => underName(nameOf(part), part.content)).join('\n'),
    );
  },
});
