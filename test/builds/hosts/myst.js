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

/** These are labels, and the ids that Docutils gives to sections. */
const IDS =
  `soil-tests raised-beds acid-ground high-beds winter-care roots-shoots sun-and-shade pre-cut-or-not cafe-creme
ship-it the-dry-run-flag second-step q-a what-s-new-in-v1-2 loam-clay-ph id1`.split(/\s/);
const RESOLVING = ['plain', 'heading-anchors', 'section-labels'];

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
  // kblint reads links as MyST-Parser 2 and later do.
  known: [
    {
      sites: RESOLVING,
      difference: 'false',
      links: /\((?:\.\.\/\.\.\/index|(?:\.\.\/){3}notes\/index|\.\.\/soil)\.md\)/,
      reason: 'Version 0.18 cuts the extension from a path and takes the rest for a name. Later ones need the file.',
    },
    {
      sites: ['heading-anchors'],
      difference: 'false',
      links: /pruning\.md \[TEXT\]\(guide\/feeding\.md#winter-care\)/,
      reason: 'Version 0.18 also tries a path with a fragment from the top of the site.',
    },
    {
      sites: RESOLVING,
      difference: 'missed',
      links: new RegExp(`\\((?:\\S+\\.(?:md|rst))?#(?:${IDS.join('|')})\\)`),
      reason:
        'Version 0.18 drops a link whose fragment is no slug. Later ones find labels, and keep any other fragment.',
    },
    {
      sites: ['links-as-urls'],
      difference: 'unchecked',
      links: /pruning\.md \[TEXT\]\(\.\.\/\.\.|apple\.md \[TEXT\]\((?:\.\.\/){3}/,
      reason: 'Nothing says under which path the site is served, so what lies above it is unknown.',
    },
  ],
};
