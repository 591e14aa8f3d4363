import type { Command, CommandEntry } from '../arguments/command.ts';
import check from './check.ts';

const lazy = (summary: string, load: () => Promise<{ default: Command }>): CommandEntry => ({
  summary,
  load: async () => (await load()).default,
});

/** Only the default command is loaded at start. */
export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  check: { summary: 'Lint files, folders and globs (the default)', load: async () => check },
  format: lazy('Run the formatters alone', () => import('./format.ts')),
  hook: lazy('Check the files of a commit, their formatting, and the links to them', () => import('./hook.ts')),

  outline: lazy('Show the sections of documents', () => import('./outline.ts')),
  read: lazy('Print a document or section', () => import('./read.ts')),
  search: lazy('Find the sections that hold some words', () => import('./search.ts')),
  query: lazy('Print what a selector matches', () => import('./query.ts')),
  list: lazy('List documents by their front matter, tags and links', () => import('./list.ts')),
  graph: lazy('Show how documents link to each other', () => import('./graph.ts')),
  trace: lazy('Report how MarkSpec entries trace to each other', () => import('./trace.ts')),

  lsp: lazy('Serve an editor, as a language server on stdio', () => import('./lsp.ts')),
  mcp: lazy('Serve an agent, as an MCP server on stdio', () => import('./mcp.ts')),

  init: lazy('Write a config, or start a plugin', () => import('./init.ts')),
  rename: lazy('Rename a file, folder or heading, and update the links to it', () => import('./rename.ts')),
  extract: lazy('Move a section into a note of its own', () => import('./extract.ts')),
  inline: lazy('Put a note in the place of the reference to it', () => import('./inline.ts')),
  edit: lazy('Change some text, a section or the front matter', () => import('./edit.ts')),
  attach: lazy("Refer to a note from a target such as today's page", () => import('./attach.ts')),
  new: lazy('Make a note from a template, or a MarkSpec entry', () => import('./new.ts')),
  delete: lazy('Delete a note that no link leads to', () => import('./delete.ts')),
  recover: lazy('Take back a refactoring that was cut off', () => import('./recover.ts')),

  rules: lazy('List the rules and formatters', () => import('./rules.ts')),
  explain: lazy("Print a rule's page", () => import('./explain.ts')),
  config: lazy('Print the settings that a file gets', () => import('./config.ts')),
  completions: {
    summary: 'Print the completions for bash, zsh or fish',
    load: async () => (await import('./completions.ts')).completionsOf(COMMANDS),
  },
};
