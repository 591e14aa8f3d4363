import { escapeRegExp } from '@kblint/core';

/** This fits `:title`, `:output_ext` and Hugo's `:sections[1:]`. */
const TOKEN = /:([a-z_]+)(?:\[.*?\])?/gi;

/** Fills in a pattern such as `/:year/:title/`. A token without a value becomes `*`, which only a build can fill. */
export const fillPermalink = (pattern: string, values: Readonly<Record<string, string | undefined>>): string =>
  pattern.replace(TOKEN, (_, token: string) => (Object.hasOwn(values, token) ? values[token] : undefined) ?? '*');

/** Makes wildcards of the parameters in a file's route: `[id]` is one segment, and `[...rest]` any number. */
export const bracketsAsWildcards = (route: string): string =>
  route.replace(/\[\.\.\.\w+\]/g, '**').replace(/\[\w+\]/g, '*');

/** This fits the open parts of a rule's source: `/:name`, `:rest*`, `:lang(en|de)`, `(.*)` and `*`. */
export const PARAMETER = /(\/?:\w+(?:\([^()]*\))?[*+?]?|\(\.[*+]\)|\*+)/;
/** This fits their uses in its destination: `:name`, `:rest*` and `$1`. */
const ARGUMENT = /:([a-z]\w*)[*+]?|\$(\d)/gi;

/** Compiles a rule such as `/old/:name` to `/new/:name`. The result gives nothing for a path that the rule does not fit. */
export function urlRewriter(from: string, to: string): (path: string) => string | undefined {
  const names: string[] = [];
  const parts = from.split(PARAMETER).map((part, index) => {
    if (index % 2 === 0) return escapeRegExp(part);
    names.push(/\w+/.exec(part)?.[0] ?? 'splat');
    const slash = part.startsWith('/') ? '/' : '';
    if (/[*+]/.test(part)) return slash ? '(?:/(.*))?' : '(.*)';
    const choices = /\(([\w|.-]+)\)/.exec(part)?.[1];
    return `${slash}(${choices ?? '[^/]+'})`;
  });
  // A rule for `/old/*` takes `/old` too.
  const pattern = new RegExp(`^${parts.join('').replace(/\/\(\.\*\)$/, '(?:/(.*))?')}$`);
  return (path) => {
    const match = pattern.exec(path);
    return match ? to.replace(ARGUMENT, (_, name, digit) => match[digit ?? names.indexOf(name) + 1] ?? '') : undefined;
  };
}
