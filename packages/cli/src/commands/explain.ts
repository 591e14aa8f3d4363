import { builtInPage } from '@kblint/config';
import { didYouMean, type Formatter, type Rule, UserError } from '@kblint/core';
import { Project } from '@kblint/project';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, projectOptions } from '../arguments/flags.ts';
import { print } from '../terminal/output.ts';

/** For a plugin's rule or formatter that brings no page. */
function pageFromMetadata({ name, description, options = {} }: Rule | Formatter): string {
  const lines = Object.entries(options).map(([key, schema]) => {
    const fallback = schema.default === undefined ? '' : ` (default \`${JSON.stringify(schema.default)}\`)`;
    return `- \`${key}\`${fallback}${schema.description ? `: ${schema.description}` : ''}\n`;
  });
  return `# ${name}\n\n${description}\n${lines.length > 0 ? `\n## Options\n\n${lines.join('')}` : ''}`;
}

export default defineCommand({
  usage: 'RULE [flags]',
  flags: PROJECT_FLAGS,
  examples: [
    ['kblint explain broken-link', 'By name'],
    ['kblint explain MD013', 'By code'],
    ['kblint explain mkdocs', "How a host's links are read"],
  ],
  async run([name, ...rest], flags) {
    if (name === undefined || rest.length > 0)
      throw new UserError('Name one rule or formatter, as in "kblint explain MD013".');
    const project = new Project(projectOptions(flags));
    const { registry } = await project.configs.forFolder(project.cwd);
    const formatter = registry.formatters.get(name);
    const found = formatter && !registry.rules.has(name) ? [formatter] : registry.findRules(name);
    const hostPage = found.length === 0 && registry.hostsOf().some((host) => host.name === name) && builtInPage(name);
    if (hostPage) {
      print(hostPage);
      return 0;
    }
    if (found.length === 0) {
      const hint = didYouMean(name, [...registry.ruleNames(), ...registry.formatters.keys()]);
      throw new UserError(`There is no rule "${name}".${hint || ' "kblint rules" lists them.'}`);
    }
    print(
      found.map((each) => ('docs' in each && each.docs) || builtInPage(each.name) || pageFromMetadata(each)).join('\n'),
    );
    return 0;
  },
});
