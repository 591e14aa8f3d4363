import { nextExport } from '../next-export.js';

const npm = { nextra: '4.6.1', 'nextra-theme-docs': '4.6.1', next: '15.5.9', react: '19.2.0', 'react-dom': '19.2.0' };

const config = (next = '') => ({
  'next.config.mjs': `import nextra from 'nextra';

export default nextra({ search: false })({ output: 'export', images: { unoptimized: true }, ${next} });
`,
});

export default {
  generator: 'Nextra',
  npm,
  ...nextExport,
  shared: {
    pages: 'content',
    assets: 'public',
    // An image that is missing stops the build.
    images: ['./img/saw.png', '../guide/img/saw.png', '/pictures/ladder.png'],
    links: ['[TEXT](./feeding.md)', '[TEXT](/guide/feeding.md)'],
    files: {
      'package.json': `${JSON.stringify({ private: true, dependencies: npm })}\n`,
      'mdx-components.js': "export { useMDXComponents } from 'nextra-theme-docs';\n",
      'app/layout.jsx': 'export default ({ children }) => <html lang="en"><body>{children}</body></html>;\n',
      'app/[[...path]]/page.jsx': `import { generateStaticParamsFor, importPage } from 'nextra/pages';

export const generateStaticParams = generateStaticParamsFor('path');

export default async function Page({ params }) {
  const { default: Content } = await importPage((await params).path);
  return <Content />;
}
`,
    },
  },
  sites: [
    { name: 'plain', cleanUrls: true, files: config() },
    { name: 'base-and-slash', base: '/orchard/', files: config("basePath: '/orchard', trailingSlash: true") },
  ],
  known: [],
};
