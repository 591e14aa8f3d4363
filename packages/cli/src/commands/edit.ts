import { UserError } from '@kblint/core';
import { type EditAction, editActions, planEdit } from '@kblint/refactor';
import { defineCommand } from '../arguments/command.ts';
import type { FlagValues } from '../arguments/flags.ts';
import { PLAN_FLAGS, requireWords, runPlan } from '../runners/run-plan.ts';
import { readStdin } from '../terminal/stdin.ts';

const ACTIONS = editActions('standard input');

async function readAction(flags: FlagValues<typeof ACTIONS>): Promise<EditAction> {
  const kinds = Object.keys(ACTIONS) as (keyof typeof ACTIONS)[];
  const [kind, other] = kinds.filter((each) => flags[each] !== undefined);
  if (!kind || other) throw new UserError(`Give exactly one of --${kinds.join(', --')}.`);
  if (kind === 'delete') return { kind };
  if (kind === 'move-after') return { kind, target: flags[kind] ?? '' };
  if (process.stdin.isTTY) throw new UserError(`--${kind} reads the content from standard input. Pipe it in.`);
  return { kind, content: (await readStdin()).text };
}

export default defineCommand({
  usage: 'ADDRESS --replace | --before | --after | --append | --move-after ADDRESS | --delete [flags]',
  flags: { ...ACTIONS, ...PLAN_FLAGS },
  examples: [
    ['kblint edit guide.md#install --replace < new.md', 'Replace a section'],
    ["echo 'See also the FAQ.' | kblint edit guide.md#install --append", 'Add a paragraph'],
    ['kblint edit guide.md#faq --move-after guide.md#install', 'Reorder sections'],
  ],
  async run(words, flags) {
    const [address] = requireWords(words, ['an ADDRESS'], 'kblint edit guide.md#install --delete');
    const action = await readAction(flags);
    return runPlan(flags, (project, options) => planEdit(project, address, action, options));
  },
});
