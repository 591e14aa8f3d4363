import { UserError } from '@kblint/core';
import { READ_OPTIONS, type ReadPart, read } from '@kblint/knowledge';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, WORK_FLAGS } from '../arguments/flags.ts';
import { printAnswer, publishedProject, TEXT_OR_JSON, underName } from '../runners/run-query.ts';

const RELATIONS = { child: 'child of', parent: 'parent of', link: 'linked from' };

const nameOf = ({ address, relation, via }: ReadPart) =>
  relation === 'requested' ? address : `${address} (${RELATIONS[relation]} ${via})`;

export default defineCommand({
  usage: 'ADDRESS… [flags]',
  flags: { ...READ_OPTIONS, format: TEXT_OR_JSON, ...PROJECT_FLAGS, ...WORK_FLAGS },
  examples: [
    ['kblint read docs/setup.md#install', 'One section, exactly as it is written'],
    ['kblint read index.md --depth 2 --context 1', 'A note with its children and parents'],
    ['kblint read index.md --squash', 'A note and all below it as one document'],
  ],
  async run(addresses, flags) {
    if (addresses.length === 0)
      throw new UserError('Name a document or section, as in "kblint read docs/setup.md#install".');
    const answer = await read(publishedProject(flags), addresses, flags);
    const { parts } = answer;
    return printAnswer(answer, flags.format, () =>
      flags.squash || (parts.length === 1 && addresses.length === 1)
        ? parts.map(({ content }) => content).join('\n')
        : parts.map((part) => underName(nameOf(part), part.content)).join('\n'),
    );
  },
});
