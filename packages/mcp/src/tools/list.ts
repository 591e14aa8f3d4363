import { DEFAULT_FIELDS, list } from '@kblint/knowledge';
import { z } from 'zod';
import { PATHS } from '../shapes.ts';
import { readingTool, requireDocuments } from '../tool.ts';

export const listTool = readingTool({
  name: 'list',
  title: 'List documents by their metadata',
  description:
    'Lists documents, filtered by front matter, tags and links. The fields are path, folder, name, ext, size, ctime, ' +
    'mtime, title, content, tags, links, embeds and backlinks. Any other name, such as status or review.due, is front ' +
    'matter, and null where a document lacks it.',
  input: {
    paths: PATHS,
    where: z
      .string()
      .optional()
      .describe(
        "A condition on fields, with == != < <= > >=, =~ (SQL's LIKE), has(list, item), exists(field), not, and, or. " +
          `Examples: "has(tags, 'design') and status != 'done'", "name =~ 'rain%'", "not exists(backlinks)".`,
      ),
    fields: z
      .array(z.string().min(1))
      .min(1)
      .default([...DEFAULT_FIELDS])
      .describe('What to give of each document'),
    sort: z
      .array(z.string().min(1))
      .optional()
      .describe('Fields to order by, as "title" or "mtime:desc". By default, the path.'),
  },
  output: { documents: z.array(z.record(z.string(), z.unknown())) },
  async answer(project, { paths, ...options }) {
    const { documents, failures } = await list(project, await requireDocuments(project, paths), options);
    return { documents, failures };
  },
});
