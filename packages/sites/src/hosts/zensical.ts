import { defineHost } from '../kit/index.ts';
import { describeMkDocs } from './mkdocs-site.ts';

export default defineHost({
  name: 'zensical',
  markers: ['zensical.toml'],
  describe(site) {
    const project = site.settings('zensical.toml').at('project');
    const hasAllExtensions = !project.at('markdown_extensions').exists;
    return describeMkDocs(site, new Map([['zensical.toml', project]]), { hasAllExtensions, rewritesHtml: true });
  },
});
