import { defineRule, replacing } from '@kblint/core';
import { span } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

const PROMPT = /^(\s*)(\$\s+)/;

export default defineRule({
  name: 'commands-show-output',
  ...markdownlint('MD014', 'code'),
  kind: 'token',
  fix: 'unsafe',
  description: 'Commands have a prompt only where output is shown too',
  create: ({ document, report }) => ({
    code(node) {
      if (!PROMPT.test(node.value)) return;
      const commands = node.value.split('\n');
      if (!commands.every((command) => command === '' || PROMPT.test(command))) return;
      for (const [index, command] of commands.entries()) {
        const line = document.line(node.line + index + (node.fenced ? 1 : 0));
        const prompt = PROMPT.exec(command)?.[2];
        if (!line || !prompt) continue;
        const start = line.start + line.text.indexOf('$');
        const range = span(start, start + prompt.length);
        report(range, 'Command has a "$" prompt, but the block shows no output; expected the bare command', {
          fix: replacing(range, ''),
        });
      }
    },
  }),
});
