import { UserError } from '@kblint/core';
import { DEFAULT_LIMIT, type Hit, search } from '@kblint/knowledge';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, WORK_FLAGS } from '../arguments/flags.ts';
import { openProject, printAnswer, TEXT_OR_JSON } from '../runners/run-query.ts';
import { note, printable } from '../terminal/output.ts';

const hitText = ({ address, title = '', matchLine, snippet }: Hit) =>
  `${printable(`${address}  ${title}`).trimEnd()}\n  ${matchLine}: ${printable(snippet)}\n`;

export default defineCommand({
  usage: 'QUERY [paths…] [flags]',
  flags: {
    limit: { value: 'N', minimum: 1, help: `How many hits to show; ${DEFAULT_LIMIT} by default` },
    format: TEXT_OR_JSON,
    ...PROJECT_FLAGS,
    ...WORK_FLAGS,
  },
  examples: [
    ["kblint search 'rotate keys' docs", 'The sections that say most about either word'],
    ['kblint search \'"rain gauge"\' --limit 3', 'Only sections with this phrase'],
  ],
  async run([words, ...paths], flags) {
    if (words === undefined) throw new UserError('Say what to search for, as in "kblint search install".');
    const { project, patterns } = await openProject(paths, flags);
    const answer = await search(project, words, patterns, flags);
    const { hits, total } = answer;
    const code = printAnswer(answer, flags.format, () => hits.map(hitText).join('\n'), total > 0);
    if (flags.format !== 'json' && total > hits.length)
      note(`\n${hits.length} of ${total} hits; --limit shows more.\n`);
    return code;
  },
});
