import { DEFAULT_LIMIT, search } from '@kblint/knowledge';
import { z } from 'zod';
import { PATHS, RANGE } from '../shapes.ts';
import { readingTool, requireDocuments } from '../tool.ts';

const HIT = z.object({
  address: z.string(),
  path: z.string(),
  title: z.string().optional(),
  ...RANGE,
  score: z.number(),
  snippet: z.string(),
  matchLine: z.number(),
});

export const searchTool = readingTool({
  name: 'search',
  title: 'Search the text',
  description:
    'Finds the sections that hold any of some words, best first, each with a snippet and the address to read. Case ' +
    'and accents do not count, and a word also finds the longer words that it starts.',
  input: {
    query: z.string().describe('Words, and phrases in double quotes, which must occur. It is no regular expression.'),
    paths: PATHS,
  },
  output: { hits: z.array(HIT) },
  defaultLimit: DEFAULT_LIMIT,
  async answer(project, { query, paths }) {
    const { hits, failures } = await search(project, query, await requireDocuments(project, paths), {
      limit: Infinity,
    });
    return { hits, failures };
  },
});
