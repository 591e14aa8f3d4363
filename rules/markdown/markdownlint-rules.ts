import type { Rule } from '@kblint/core';
import blanksAroundFences from './blanks-around-fences.ts';
import blanksAroundHeadings from './blanks-around-headings.ts';
import blanksAroundLists from './blanks-around-lists.ts';
import blanksAroundTables from './blanks-around-tables.ts';
import codeBlockStyle from './code-block-style.ts';
import codeFenceStyle from './code-fence-style.ts';
import commandsShowOutput from './commands-show-output.ts';
import descriptiveLinkText from './descriptive-link-text.ts';
import emphasisStyle from './emphasis-style.ts';
import fencedCodeLanguage from './fenced-code-language.ts';
import firstLineHeading from './first-line-heading.ts';
import headingStartLeft from './heading-start-left.ts';
import headingStyle from './heading-style.ts';
import hrStyle from './hr-style.ts';
import lineLength from './line-length.ts';
import linkFragments from './link-fragments.ts';
import linkImageReferenceDefinitions from './link-image-reference-definitions.ts';
import linkImageStyle from './link-image-style.ts';
import listIndent from './list-indent.ts';
import listMarkerSpace from './list-marker-space.ts';
import noAltText from './no-alt-text.ts';
import noBareUrls from './no-bare-urls.ts';
import noBlanksBlockquote from './no-blanks-blockquote.ts';
import noDuplicateHeading from './no-duplicate-heading.ts';
import noEmphasisAsHeading from './no-emphasis-as-heading.ts';
import noEmptyLinks from './no-empty-links.ts';
import noHardTabs from './no-hard-tabs.ts';
import noInlineHtml from './no-inline-html.ts';
import noMissingSpaceAtx from './no-missing-space-atx.ts';
import noMissingSpaceClosedAtx from './no-missing-space-closed-atx.ts';
import noMultipleBlanks from './no-multiple-blanks.ts';
import noMultipleSpaceAtx from './no-multiple-space-atx.ts';
import noMultipleSpaceBlockquote from './no-multiple-space-blockquote.ts';
import noMultipleSpaceClosedAtx from './no-multiple-space-closed-atx.ts';
import noReversedLinks from './no-reversed-links.ts';
import noSpaceInCode from './no-space-in-code.ts';
import noSpaceInEmphasis from './no-space-in-emphasis.ts';
import noSpaceInLinks from './no-space-in-links.ts';
import noTrailingPunctuation from './no-trailing-punctuation.ts';
import noTrailingSpaces from './no-trailing-spaces.ts';
import olPrefix from './ol-prefix.ts';
import properNames from './proper-names.ts';
import referenceLinksImages from './reference-links-images.ts';
import requiredHeadings from './required-headings.ts';
import singleTitle from './single-title.ts';
import singleTrailingNewline from './single-trailing-newline.ts';
import strongStyle from './strong-style.ts';
import tableColumnCount from './table-column-count.ts';
import tableColumnStyle from './table-column-style.ts';
import tablePipeStyle from './table-pipe-style.ts';
import ulIndent from './ul-indent.ts';
import ulStyle from './ul-style.ts';

/** markdownlint's rules in the order of their codes, apart from MD001, which all languages share. */
export const markdownlintRules: Rule[] = [
  headingStyle,
  ulStyle,
  listIndent,
  ulIndent,
  noTrailingSpaces,
  noHardTabs,
  noReversedLinks,
  noMultipleBlanks,
  lineLength,
  commandsShowOutput,
  noMissingSpaceAtx,
  noMultipleSpaceAtx,
  noMissingSpaceClosedAtx,
  noMultipleSpaceClosedAtx,
  blanksAroundHeadings,
  headingStartLeft,
  noDuplicateHeading,
  singleTitle,
  noTrailingPunctuation,
  noMultipleSpaceBlockquote,
  noBlanksBlockquote,
  olPrefix,
  listMarkerSpace,
  blanksAroundFences,
  blanksAroundLists,
  noInlineHtml,
  noBareUrls,
  hrStyle,
  noEmphasisAsHeading,
  noSpaceInEmphasis,
  noSpaceInCode,
  noSpaceInLinks,
  fencedCodeLanguage,
  firstLineHeading,
  noEmptyLinks,
  requiredHeadings,
  properNames,
  noAltText,
  codeBlockStyle,
  singleTrailingNewline,
  codeFenceStyle,
  emphasisStyle,
  strongStyle,
  linkFragments,
  referenceLinksImages,
  linkImageReferenceDefinitions,
  linkImageStyle,
  tablePipeStyle,
  tableColumnCount,
  blanksAroundTables,
  descriptiveLinkText,
  tableColumnStyle,
];
