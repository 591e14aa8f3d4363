import { defineRule, definitionsOf, flag, type NodeOf } from '@kblint/core';
import { imageLabel, linkForm, linkLabel } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

type LinkOrImage = NodeOf<'link' | 'image' | 'linkReference' | 'imageReference'>;

const canAutolink = (url: string) => URL.canParse(url) && !/[ <>]/.test(url);

export default defineRule({
  name: 'link-image-style',
  ...markdownlint('MD054', 'images', 'links'),
  kind: 'token',
  fix: 'safe',
  description: 'Links and images use only the allowed styles',
  options: {
    autolink: flag(true, 'Allow `<url>`'),
    inline: flag(true, 'Allow `[text](url)`'),
    full: flag(true, 'Allow `[text][label]`'),
    collapsed: flag(true, 'Allow `[label][]`'),
    shortcut: flag(true, 'Allow `[label]`'),
    url_inline: flag(true, 'Allow `[url](url)` where `<url>` would do'),
  },
  create({ document, options, report }) {
    if (Object.values(options).every(Boolean)) return {};
    function check(node: LinkOrImage) {
      const form = node.type === 'link' ? linkForm(document, node) : 'brackets';
      const { url = '', title } = ('url' in node ? node : document.view(definitionsOf).get(node.identifier)) ?? {};
      if (form === 'literal' || url === '') return;
      const isImage = 'alt' in node;
      const range = isImage ? imageLabel(document, node) : linkLabel(document, node);
      const label = range ? document.slice(range) : document.slice(node).slice(1, -1).replace(/[[\]]/g, '\\$&');
      const autolinkFits = options.autolink && !isImage && canAutolink(url);
      const repeatsUrl = autolinkFits && !title && label === url;
      const style =
        'referenceType' in node
          ? node.referenceType
          : form === 'autolink'
            ? 'autolink'
            : options.inline && repeatsUrl
              ? 'url_inline'
              : 'inline';
      if (options[style]) return;

      const destination = /\s/.test(url) ? `<${url}>` : url.replace(/[()]/g, '\\$&');
      const inline = `${isImage ? '!' : ''}[${label}](${destination}${title ? ` "${title.replaceAll('"', '\\"')}"` : ''})`;
      const useInline = options.inline && (options.url_inline || !repeatsUrl);
      const text = useInline ? inline : autolinkFits ? `<${url}>` : undefined;
      const fix = text === undefined ? undefined : { start: node.start, end: node.end, text };
      const allowed = Object.entries(options).flatMap(([name, on]) => (on && name !== 'url_inline' ? name : []));
      report(
        node,
        `${isImage ? 'Image' : 'Link'} is in ${style} style; expected ${allowed.join(' or ') || 'no link'}`,
        { fix, unsafe: !useInline && !repeatsUrl },
      );
    }
    return { link: check, image: check, linkReference: check, imageReference: check };
  },
});
