import { compareText, UserError } from '@kblint/core';
import { Project } from '@kblint/project';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, projectOptions } from '../arguments/flags.ts';
import { printJson } from '../terminal/output.ts';

const sorted = (entries: [string, unknown][]) => Object.fromEntries(entries.sort(([a], [b]) => compareText(a, b)));

export default defineCommand({
  usage: 'FILE [flags]',
  flags: { format: { value: 'NAME', choices: ['json'], help: 'The output' }, ...PROJECT_FLAGS },
  examples: [
    ['kblint config docs/setup.md', 'Its config file, its flavor and why, sites, rules and formatters, as JSON'],
  ],
  async run([name, ...rest], flags) {
    if (name === undefined || rest.length > 0)
      throw new UserError('Name one document, as in "kblint config README.md".');
    const project = new Project(projectOptions(flags));
    const path = project.absolute(name);
    const { config, settings, context } = await project.requireSetUp(path);
    printJson({
      version: 1,
      path: project.relative(path),
      config: config.path ? project.relative(config.path) : null,
      root: project.relative(context.root),
      language: settings.language.name,
      flavor: context.site.flavor,
      why: project.placements.whyHost(path, config, settings, context.root),
      dialect: (context.publisher ?? context.syntax)?.dialect,
      sites: config.sites,
      ignored: project.workspace.isIgnored(path),
      rules: sorted(
        settings.rules.map(({ rule, severity, options }) => [
          rule.name,
          [severity === 'warning' ? 'warn' : 'error', options],
        ]),
      ),
      formatters: sorted(settings.formatters.map(({ formatter, options }) => [formatter.name, options])),
    });
    return 0;
  },
});
