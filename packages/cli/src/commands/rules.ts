import { compareText, UserError } from '@kblint/core';
import { Project } from '@kblint/project';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, projectOptions } from '../arguments/flags.ts';
import { columns, print, printJson } from '../terminal/output.ts';

export default defineCommand({
  usage: '[flags]',
  flags: { format: { value: 'NAME', choices: ['text', 'json'], help: 'The output' }, ...PROJECT_FLAGS },
  examples: [
    ['kblint rules', 'Every rule, with its level in the working folder'],
    ['kblint rules --preset markdownlint', "A preset's levels"],
  ],
  async run([word], flags) {
    if (word !== undefined) throw new UserError(`rules lists all rules; for one, run "kblint explain ${word}".`);
    const project = new Project(projectOptions(flags));
    const config = await project.configs.forFolder(project.cwd);
    const { registry } = config;
    const settings = [...registry.languages.keys()].flatMap(
      (extension) => config.settingsFor(`${project.cwd}/_${extension}`) ?? [],
    );
    const activeRules = settings.flatMap(({ rules }) => rules);
    const activeFormatters = settings.flatMap(({ formatters }) => formatters);
    const byName = (a: { name: string }, b: { name: string }) => compareText(a.name, b.name);

    const rules = [...registry.rules.values()].sort(byName).map((rule) => {
      const { name, codes = {}, aliases = [], tags = [], languages, kind, description } = rule;
      const severity = activeRules.find((active) => active.rule === rule)?.severity;
      const level = severity === 'warning' ? 'warn' : (severity ?? 'off');
      return {
        name,
        codes,
        aliases,
        tags,
        languages,
        kind,
        fix: kind === 'workspace' ? undefined : rule.fix,
        level,
        description,
      };
    });
    const formatters = [...registry.formatters.values()].sort(byName).map((formatter) => {
      const { name, languages, description } = formatter;
      return {
        name,
        languages,
        enabled: activeFormatters.some((active) => active.formatter === formatter),
        description,
      };
    });
    if (flags.format === 'json') printJson({ version: 1, rules, formatters });
    else {
      const ruleRows = rules.map((rule) => [
        rule.name,
        Object.values(rule.codes).join(' '),
        rule.level,
        rule.fix ?? '',
        rule.description,
      ]);
      const formatterRows = formatters.map(({ name, enabled, description }) => [
        name,
        enabled ? 'on' : 'off',
        description,
      ]);
      print(
        `${columns([['Rule', 'Code', 'Level', 'Fix', ''], ...ruleRows])}\n${columns([['Formatter', '', ''], ...formatterRows])}`,
      );
    }
    return 0;
  },
});
