import { type Anchor, type Document, paths, type Range, type Section, type StructureWriter } from '@kblint/core';
import { hostedMarkdown as markdown } from '@kblint/sites';
import { isSectionAnchor, REFERENCE_SYNTAX } from './facts.ts';
import { CONTENT_MARKER, ID, INDEX_MARKER, layoutOf } from './layout.ts';
import { rebuildIndex, rebuildObstacle } from './rebuild-index.ts';

const inMarkdown = markdown.write?.structure as StructureWriter;
const TAG_LINE = new RegExp(`^\\{[#/]${ID}\\}`);

const sectionsByStart = (document: Document) =>
  new Map(layoutOf(document).sections.map((each) => [each.open.start, each]));

function idRanges(document: Document, anchor: Anchor): Range[] | undefined {
  const section = isSectionAnchor(anchor) ? document.view(sectionsByStart).get(anchor.start) : undefined;
  const tags = section && (section.close ? [section.open, section.close] : [section.open]);
  return tags?.map(({ start }) => ({ start: start + '{#'.length, end: start + '{#'.length + anchor.id.length }));
}

/** From below the annotations and the heading that opens the section, to its close tag. */
function sectionBody(document: Document, { start, end }: Section): Range {
  const section = document.view(sectionsByStart).get(start);
  const bodyEnd = section?.close?.start ?? end;
  const annotation = layoutOf(document).marks.findLast((mark) => mark.section === section && mark.kind !== 'close');
  const belowTags = Math.min((annotation?.line.end ?? start) + 1, bodyEnd);
  const first = document.text.slice(belowTags, bodyEnd).search(/\S/);
  const block = first < 0 ? undefined : document.lineAt(belowTags + first).block;
  return { start: block?.type === 'heading' ? document.lineAt(block.end).end + 1 : belowTags, end: bodyEnd };
}

const hasIndex = (document: Document) => layoutOf(document).indexMarkers.length > 0;

/** The INDEX is left empty, for `regenerate` to fill. */
const preamble = (title: string) => `:::IATF\n@title: ${title}\n\n${INDEX_MARKER}\n\n${CONTENT_MARKER}\n\n`;

export const structure: StructureWriter = {
  ...inMarkdown,
  // A heading does not make a section, so lists and sections cannot be turned into each other.
  item: undefined,
  itemParts: undefined,
  resumesSections: true,
  idRanges,
  sectionBody,
  preamble,
  note: (title, content) => `${preamble(title)}{#main}\n# ${title}\n${content && `\n${content}\n`}{/main}\n`,
  mayTouch: (line) => TAG_LINE.test(line),

  bodyStart(document) {
    const { lines, bodyStart } = layoutOf(document);
    return lines[bodyStart]?.start ?? document.text.length;
  },

  /** All content lies in sections, so a top-level one keeps its tags. */
  reference(request) {
    const link = inMarkdown.reference?.(request);
    const id = request.section?.depth === 1 ? request.section.anchor : undefined;
    return link && id ? { text: `{#${id}}\n${link.text}\n{/${id}}` } : link;
  },

  widenLink(link, from, target, workspace) {
    if (link.syntax !== REFERENCE_SYNTAX) return undefined;
    const model = { ...link, syntax: 'inline', path: paths.basename(target) };
    const path = markdown.links?.spellPath?.(model, from, target, workspace);
    return path && `[${inMarkdown.escape(link.fragment ?? '')}](${path}#${link.fragment})`;
  },

  narrowLink: (_, source, anchor) =>
    isSectionAnchor(anchor) && source.startsWith(`[${inMarkdown.escape(anchor.id)}](`) ? `{@${anchor.id}}` : undefined,

  regenerate: (document) => (hasIndex(document) ? rebuildIndex(document) : undefined),
  obstacle(document) {
    const condition = hasIndex(document) ? rebuildObstacle(document) : undefined;
    return condition && `Its INDEX cannot be rebuilt until ${condition}`;
  },
};
