import { UserError } from '@kblint/core';
import { query, queryText } from '@kblint/knowledge';
import { openProject, printAnswer, STDIN_FLAG, TEXT_OR_JSON, underNames } from '../answer.ts';
import { defineCommand } from '../command.ts';
import { PROJECT_FLAGS } from '../flags.ts';

export default defineCommand({
  usage: 'SELECTOR [paths…] [flags]',
  flags: {
    quiet: { short: 'q', help: 'Print nothing: exit 0 on a match, and 1 on none' },
    format: TEXT_OR_JSON,
    ...STDIN_FLAG,
    ...PROJECT_FLAGS,
  },
  examples: [
    ["kblint query '# usage | ```sh' README.md", 'The shell blocks in the Usage section'],
    ["kblint query -q '- [ ]' release.md", 'Whether a task is still open'],
    ["kblint query '[](^https)' --format json", 'Every link to the web, for jq'],
    ["kblint query ':-: /Name|Port/ :-: db'", 'Two columns of the table rows that mention "db"'],
  ],
  async run([selector, ...paths], flags) {
    if (selector === undefined) throw new UserError(`Give a selector, as in "kblint query '# usage'".`);
    const { project, patterns } = await openProject(paths, flags);
    if (flags.format === 'json' && !flags.quiet) {
      const answer = await query(project, selector, patterns);
      return printAnswer(answer, 'json', () => '', answer.matches.length > 0);
    }
    const answer = await queryText(project, selector, patterns);
    const { excerpts, searched } = answer;
    const asText = () =>
      searched > 1 ? underNames(excerpts.map(({ path, source }) => [path, source])) : (excerpts[0]?.source ?? '');
    return printAnswer(answer, 'text', flags.quiet ? () => '' : asText, excerpts.length > 0);
  },
});
