import { UserError } from '@kblint/core';
import { READ_OPTIONS, type ReadPart, read } from '@kblint/knowledge';
import { z } from 'zod';
import { piecesOf, shorten } from '../bounds.ts';
import { ADDRESS, inputsOf, RANGE } from '../shapes.ts';
import { readingTool } from '../tool.ts';

const PART = z.object({
  address: z.string(),
  path: z.string(),
  title: z.string().optional(),
  relation: z.enum(['requested', 'child', 'parent', 'link']),
  via: z.string().optional().describe('The address that led to it'),
  ...RANGE,
  hash: z.string().describe('Of the whole part; give it as expectHash to a tool that writes'),
  content: z.string(),
  continues: z.literal(true).optional().describe('The next item holds more of this content'),
});

/** This leaves the content its room on the page. */
const MAX_TITLE = 500;

const inPieces = (part: ReadPart): z.infer<typeof PART>[] =>
  piecesOf(part.content).map((content, index, all) => ({
    ...part,
    title: part.title && shorten(part.title, MAX_TITLE),
    content,
    continues: index < all.length - 1 || undefined,
  }));

export const readTool = readingTool({
  name: 'read',
  title: 'Read documents or sections',
  description:
    'Returns the exact source at each address, with its hash. "a.md" is a document, "a.md#install" a section with ' +
    'its subsections, "a.md#^id" a block, and "a.md#L14" the section that holds line 14. A long text comes in ' +
    'pieces over several pages. The children of a text are what it includes or embeds, and the targets of links ' +
    'that are alone in their paragraph.',
  input: { addresses: z.array(ADDRESS).min(1), ...inputsOf(READ_OPTIONS) },
  output: { parts: z.array(PART) },
  async answer(project, { addresses, ...options }) {
    const { parts, failures } = await read(project, addresses, options);
    if (parts.length === 0) throw new UserError(failures.join('\n'));
    return { parts: parts.flatMap(inPieces), failures };
  },
});
