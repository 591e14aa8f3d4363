import type { NewPage, PageRequest } from '@kblint/core';
import { frontMatterText } from '@kblint/data';
import { readFrontmatter } from '@kblint/markdown';
import type { Authoring, Page } from '../description.ts';
import { isIndexPage, splitLanguage } from '../kit/index.ts';

const hasTopHeading = (body: string) => /^# |^\S.*\n=+[ \t]*$/m.test(body.replace(/^(```|~~~)[\s\S]*?^\1/gm, ''));

/** A new page has what the host needs, and holds its title where the page beside it does. */
export function newPage(
  authoring: Authoring,
  { title, today, isExtracted }: PageRequest,
  model: Page | undefined,
): NewPage {
  const { needsTitle = false, shared = [], inherited = [] } = authoring;
  const matter = model && readFrontmatter(model.text, false, true);
  const keepsTitle = model?.setting('title').exists ?? false;
  const data: Record<string, unknown> = needsTitle || keepsTitle ? { title } : {};
  // The layout of a folder's index is seldom that of its pages.
  const isList = isIndexPage(splitLanguage(model?.stem ?? '')[0], ['_index']);
  for (const key of [...(isList ? [] : shared), ...(isExtracted ? inherited : [])]) {
    const { value, exists } = model?.setting(key) ?? {};
    if (exists && value !== null) data[key] = value;
  }
  if (!isExtracted && inherited.includes('date') && model?.setting('date').exists) data.date = today;
  return {
    frontMatter: Object.keys(data).length > 0 ? frontMatterText(data, matter?.type ?? authoring.format) : '',
    showsTitle:
      authoring.showsTitle ?? (model ? keepsTitle && !hasTopHeading(model.text.slice(matter?.end)) : needsTitle),
    key: model && authoring.key?.(model, isExtracted ? undefined : today),
  };
}
