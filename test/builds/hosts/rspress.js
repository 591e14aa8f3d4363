const npm = { '@rspress/core': '2.1.0' };

const config = (text = '') => ({
  'rspress.config.mjs': `import { defineConfig } from '@rspress/core';

export default defineConfig({
  markdown: { link: { checkDeadLinks: false, checkAnchors: false }, image: { checkDeadImages: false } },
  ${text}
});
`,
});

export default {
  generator: 'Rspress',
  npm,
  commands: (out) => [
    ['rspress', 'build'],
    ['cp', '-r', 'doc_build/.', out],
  ],
  shared: {
    pages: 'docs',
    assets: 'docs/public',
    // An image that is missing stops the build.
    images: ['./img/saw.png', '../guide/img/saw.png', '/pictures/ladder.png'],
    files: { 'package.json': `${JSON.stringify({ type: 'module', devDependencies: npm })}\n` },
  },
  sites: [{ name: 'plain', files: config() }],
};
