import { wordsJoinedBy } from '../spellings.js';

const ASCIIDOC = {
  extension: 'adoc',
  top: (title, head) => [`= ${title}`, ...head].join('\n'),
  heading: (title) => `== ${title}`,
  link: (to) => `xref:${to}[TEXT]`,
  image: (to) => `image:${to}[TEXT]`,
  rawLink: (to) => `link:${to}[TEXT]`,
  rawImage: (to) => `+++<img src="${to}" alt="TEXT">+++`,
};

const config = (component, playbook = '') => ({
  'antora.yml': `name: orchard\ntitle: Orchard\n${component}`,
  'antora-playbook.yml': `content:
  sources:
    - {url: ., branches: HEAD}
ui:
  bundle: {url: ./ui}
${playbook}`,
});

const IDS = ['ROOT:guide/feeding.adoc', 'orchard::guide/feeding.adoc', 'orchard:ROOT:guide/feeding.adoc']
  .concat(['page$guide/feeding.adoc', 'tools:saws.adoc', 'tools:saws.adoc#teeth', 'tools:saws.adoc#handle'])
  .concat(['tools:axes.adoc', 'saws.adoc', 'tools:old-saws.adoc', '1.0@guide/feeding.adoc'])
  .concat(['guide/feeding.adoc#_winter_care', 'attachment$plan.txt', 'attachment$map.txt']);

export default {
  generator: 'Antora',
  npm: { antora: '3.1.14' },
  commands: (out) => [
    // Antora takes its pages from a repository.
    ['git', 'init', '--quiet'],
    [
      'git',
      '-c',
      'user.name=Trial',
      '-c',
      'user.email=trial@orchard.example',
      'commit',
      '--allow-empty',
      '-m',
      'Start',
    ],
    ['antora', '--cache-dir', '.cache', '--to-dir', out, 'antora-playbook.yml'],
  ],
  syntax: ASCIIDOC,
  shared: {
    pages: 'modules/ROOT/pages',
    assets: 'modules/ROOT/images',
    slugStyles: [wordsJoinedBy('_', '_')],
    files: {
      'ui/layouts/default.hbs': '<main>{{{page.contents}}}</main>\n',
      'modules/ROOT/attachments/plan.txt': 'Plant in autumn.\n',
      'modules/tools/pages/saws.adoc':
        '= Saws\n:page-aliases: old-saws.adoc\n\n[#teeth]\n== Teeth\n\nSee xref:ROOT:index.adoc[TEXT].\n\nSee xref:index.adoc[TEXT].\n',
    },
    links: [
      ...IDS.map(ASCIIDOC.link),
      ...['_winter_care', 'winter-care', '_summer_care'].map((id) => `<<${id},TEXT>>`),
    ],
  },
  sites: [
    { name: 'plain', files: config('version: ~\n') },
    {
      name: 'dashed-ids',
      files: config("version: '1.0'\nasciidoc:\n  attributes: {idprefix: '', idseparator: '-'}\n"),
    },
    {
      name: 'playbook',
      files: config(
        'version: ~\n',
        "urls: {html_extension_style: indexify}\nasciidoc:\n  attributes: {idprefix: '', idseparator: '-'}\n",
      ),
    },
  ],
  known: [
    {
      difference: 'unchecked',
      links: / link:\//,
      reason: 'Other components and the web server may supply what lies at the root of the site.',
    },
    {
      sites: ['plain', 'playbook'],
      difference: 'unchecked',
      links: /xref:1\.0@/,
      reason: 'Another branch may hold that version.',
    },
    { difference: 'missed', links: /\+\+\+<img/, reason: 'kblint reads no links in passthrough HTML.' },
  ],
};
