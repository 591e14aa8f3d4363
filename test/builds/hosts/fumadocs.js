import { nextExport } from '../next-export.js';

const npm = {
  'fumadocs-core': '15.8.5',
  'fumadocs-mdx': '12.0.3',
  'fumadocs-ui': '15.8.5',
  next: '15.5.9',
  react: '19.2.0',
  'react-dom': '19.2.0',
  // Next would install these by itself.
  typescript: '5.9.3',
  '@types/react': '19.2.2',
  '@types/node': '20.19.24',
};

const page = (components) => ({
  'app/docs/[[...slug]]/page.jsx': `import defaults, { createRelativeLink } from 'fumadocs-ui/mdx';
import { source } from '../../../lib/source';

export const generateStaticParams = () => source.generateParams();

export default async function Page({ params }) {
  const page = source.getPage((await params).slug?.map(decodeURIComponent));
  return <page.data.body components={${components}} />;
}
`,
});

export default {
  generator: 'Fumadocs',
  npm,
  ...nextExport,
  shared: {
    pages: 'content/docs',
    assets: 'public',
    prefixes: ['/docs/'],
    cleanUrls: true,
    // An image that is missing stops the build.
    images: ['./img/saw.png', '../guide/img/saw.png', '/pictures/ladder.png'],
    files: {
      'package.json': `${JSON.stringify({ private: true, dependencies: npm })}\n`,
      'next.config.mjs': `import { createMDX } from 'fumadocs-mdx/next';

export default createMDX()({ output: 'export', images: { unoptimized: true }, typescript: { ignoreBuildErrors: true } });
`,
      'source.config.ts': `import { defineDocs } from 'fumadocs-mdx/config';

export const docs = defineDocs({ dir: 'content/docs' });
`,
      'lib/source.ts': `import { loader } from 'fumadocs-core/source';
import { docs } from '../.source';

export const source = loader({ baseUrl: '/docs', source: docs.toFumadocsSource() });
`,
      'tsconfig.json': '{}\n',
      'app/layout.jsx': `import { NextProvider } from 'fumadocs-core/framework/next';

export default ({ children }) => <html lang="en"><body><NextProvider>{children}</NextProvider></body></html>;
`,
    },
  },
  sites: [
    { name: 'plain', files: page('defaults') },
    {
      name: 'relative-links',
      files: page('{ ...defaults, a: createRelativeLink(source, page) }'),
      morePages: { '(winter)/storing.mdx': { urls: ['storing'] } },
    },
  ],
  known: [
    {
      difference: 'missed',
      links: /log%20book/,
      reason: 'Fumadocs encodes a space in a slug, and an export then has a file with "%20" in its name.',
    },
  ],
};
