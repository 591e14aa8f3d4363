import { createNode, type Language, matchAt, messageOf } from '@kblint/core';
import { readFrontmatter } from '@kblint/markdown';
import { configError } from '../validate.ts';
import { declarerOf, type FolderSettings } from './settings.ts';

/** The option `frontMatter`, as it holds for the last of some nested folders. */
export function frontMatterPattern(
  nested: readonly FolderSettings[],
  displayName: (path: string) => string,
): RegExp | undefined {
  const file = declarerOf(nested, 'frontMatter');
  if (!file?.options?.frontMatter) return undefined;
  try {
    return new RegExp(file.options.frontMatter as string, 'u');
  } catch (error) {
    throw configError(displayName(file.path), 'frontMatter', `${messageOf(error)}. Mend the pattern.`);
  }
}

/** Markdown in which whatever a pattern matches at the start, such as a licence in a comment, is front matter too. */
export function withFrontMatter(markdown: Language, pattern: RegExp): Language {
  const atStart = new RegExp(pattern, 'uy');
  return {
    ...markdown,
    async parse(text, file) {
      const value = matchAt(atStart, text, 0)?.[0].trimEnd() ?? '';
      if (value.length <= (readFrontmatter(text, false)?.end ?? 0)) return markdown.parse(text, file);
      const parsed = await markdown.parse(value.replace(/[^\n]/g, ' ') + text.slice(value.length), file);
      parsed.root.children = [createNode('yaml', 0, value.length, { value }), ...parsed.root.children];
      return parsed;
    },
  };
}
