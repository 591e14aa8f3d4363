import { micromark } from 'micromark';
import { frontmatter, frontmatterHtml } from 'micromark-extension-frontmatter';
import { gfm, gfmHtml } from 'micromark-extension-gfm';

const MATTERS = ['yaml', 'toml'];

/** Folds the white space that a browser folds, and forgets heading levels, which a formatter may change. */
export function asSeen(html) {
  const fold = (flow) =>
    flow.replace(/[ \t\n]+/g, ' ').replace(/ ?(<\/?(?:p|h|li|[ou]l|t[dhr]|div|blockquote)\b[^>]*>) ?/g, '$1');
  return html
    .replace(/\r\n?/g, '\n')
    .replace(/(<\/?h)[1-6]/g, '$1')
    .replace(/(<pre\b.*?<\/pre>)|(?:(?!<pre\b).)+/gs, (part, pre) => pre ?? fold(part).trim());
}

/** What a reader sees, by a renderer that shares no code with the native parser or with verification. */
export const renderMarkdown = (text) =>
  asSeen(
    micromark(text, {
      allowDangerousHtml: true,
      allowDangerousProtocol: true,
      extensions: [gfm(), frontmatter(MATTERS)],
      htmlExtensions: [gfmHtml(), frontmatterHtml(MATTERS)],
    }),
  );
