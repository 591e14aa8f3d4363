const config = (text = '') => ({ 'docs/conf.py': `extensions = ['myst_parser']\n${text}` });

const DOCUMENTS = [
  'feeding',
  './feeding',
  '/guide/feeding',
  'guide/feeding',
  'feeding.md',
  'grafting',
  '../soil',
  'soil',
];
const LABELS = [
  'soil-tests',
  'Soil-Tests',
  'raised-beds',
  'water-tests',
  'winter-care',
  'guide/feeding:Roots -- shoots',
];

export default {
  generator: 'MyST-Parser',
  debian: ['python3-myst-parser', 'python3-sphinx', 'python3-docutils'],
  commands: (out) => [['sphinx-build', '-q', '-b', 'html', 'docs', out]],
  // Sphinx writes a reference that it cannot resolve as plain text.
  dropsDeadLinks: true,
  syntax: { top: (title) => `# ${title}` },
  shared: {
    pages: 'docs',
    files: {
      'docs/requirements.txt': 'myst-parser==0.18.1\nsphinx==5.3.0\n',
      'docs/soil.rst': `.. _soil-tests:

Soil
====

See :doc:\`guide/feeding\` and :ref:\`raised-beds\`.

Acid ground
-----------

.. toctree::

   beds
`,
      'docs/beds.md': `# Beds

(raised-beds)=
## High beds

\`\`\`{toctree}
TEXT <guide/feeding>
TEXT </guide/pruning>
TEXT <guide/trees/apple.md>
TEXT <lime>
TEXT <guide/grafting>
\`\`\`
`,
      'docs/lime.rst': 'Lime\n====\n',
    },
    links: [
      ...DOCUMENTS.map((to) => `{doc}\`TEXT <${to}>\``),
      ...LABELS.map((to) => `{ref}\`TEXT <${to}>\``),
      ...['img/saw.png', '/guide/img/saw.png', 'img/axe.png'].map((to) => `{download}\`TEXT <${to}>\``),
      ...[
        'soil-tests',
        '#soil-tests',
        'raised-beds',
        '#raised-beds',
        'water-tests',
        '../soil.rst',
        '../soil',
        'soil.rst',
      ]
        .concat(['../soil.md', '../soil.rst#acid-ground', '../beds.md#raised-beds', '../beds.md#high-beds'])
        .map((to) => `[TEXT](${to})`),
    ],
  },
  sites: [
    { name: 'plain', files: config() },
    { name: 'heading-anchors', files: config('myst_heading_anchors = 3\n') },
    { name: 'links-as-urls', files: config('myst_all_links_external = True\n') },
    {
      name: 'section-labels',
      files: config(`extensions.append('sphinx.ext.autosectionlabel')
autosectionlabel_prefix_document = True
exclude_patterns = ['private']
`),
      morePages: { 'private/plan.md': { isLeftOut: true } },
    },
  ],
  known: [],
};
