import { defineRule, quote } from 'kblint';

export default defineRule({
  name: 'https-links',
  kind: 'token',
  description: 'Links use HTTPS',
  // The link leads somewhere else afterwards, so kblint cannot prove that the fix is harmless.
  fix: 'unsafe',
  options: {
    allow: { type: 'array', items: { type: 'string' }, default: ['localhost'], description: 'Hosts without HTTPS' },
  },
  create({ document, options, report }) {
    return {
      link(node) {
        const host = /^http:\/\/([^/:?#]+)/.exec(node.url)?.[1];
        const at = document.slice(node).lastIndexOf(node.url);
        if (!host || at < 0 || options.allow.includes(host)) return;
        const end = node.start + at + 'http'.length;
        report(node, `The link to ${quote(host)} uses HTTP; expected HTTPS`, { fix: { start: end, end, text: 's' } });
      },
    };
  },
});
