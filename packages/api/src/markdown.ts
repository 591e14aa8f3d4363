// What `import … from 'kblint/markdown'` gives: how things are written in Markdown, which the tree does not say.
// Every name here is a promise to keep it working, so add with care.

export { markdown } from '@kblint/config/built-in';
export type { FenceParts, HeadingParts, HtmlAttribute, HtmlTag, LinkForm, TableRow } from '@kblint/markdown';
export {
  allComments,
  attributeOf,
  emphasisMarkers,
  fenceParts,
  githubSlug,
  headingParts,
  htmlTags,
  imageLabel,
  inlineVerbatim,
  isCodeContent,
  isEscaped,
  linkForm,
  linkLabel,
  markerGap,
  tableRows,
} from '@kblint/markdown';
