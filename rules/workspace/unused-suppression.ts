import { defineRule, quote } from '@kblint/core';

export default defineRule({
  name: 'unused-suppression',
  kind: 'workspace',
  last: true,
  description: 'Comments that switch rules off have something to silence',
  check({ files, report }) {
    for (const { path, directives } of files) {
      for (const directive of directives) {
        const { action, names, formatters = [], namesGroup, used, implied } = directive;
        if (implied || !action.startsWith('disable')) continue;
        const idle = (names ?? []).filter((name) => !used.includes(name) && !formatters.includes(name));
        if (used.length === 0 && formatters.length === 0) {
          const cause = names?.length === 0 ? 'names no known rule' : 'silences nothing';
          report(path, directive, `This ${action} comment ${cause}; remove it`);
        } else if (idle.length > 0 && !namesGroup) {
          report(
            path,
            directive,
            `This ${action} comment silences nothing of ${idle.map((name) => quote(name)).join(', ')}; take that out of it`,
          );
        }
      }
    }
  },
});
