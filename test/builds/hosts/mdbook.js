const CHAPTERS = ['README', 'guide/README', 'guide/pruning', 'guide/feeding', 'guide/trees/apple'].concat([
  'notes/README',
  'notes/FrostDates',
  'notes/log book',
]);

const config = (folder, text = '') => ({
  'book.toml': `[book]\ntitle = "Orchard"\nsrc = "${folder}"\n${text}`,
  [`${folder}/SUMMARY.md`]: `# Summary\n\n${CHAPTERS.map((name) => `- [${name}](<${name}.md>)\n`).join('')}`,
});

export default {
  generator: 'mdBook',
  // This package holds mdBook's own program, and has no later version.
  npm: { 'cargo-mdbook': '0.4.4' },
  bin: 'cargo-mdbook/bin',
  versionCommand: ['mdbook-linux', '--version'],
  // The print page repeats every link from another address.
  commands: (out) => [
    ['mdbook-linux', 'build', '--dest-dir', out],
    ['rm', `${out}/print.html`],
  ],
  syntax: { top: (title) => `# ${title}` },
  shared: { index: 'README', links: ['./index.html', '../index.html', 'index.md'].map((to) => `[TEXT](${to})`) },
  sites: [
    { name: 'plain', pages: 'src', files: config('src'), morePages: { 'notes/unlisted.md': { isLeftOut: true } } },
    {
      name: 'base-and-redirects',
      pages: 'text',
      base: '/orchard/',
      files: config(
        'text',
        `[output.html]
site-url = "/orchard/"
curly-quotes = true
[output.html.redirect]
"/old.html" = "guide/feeding.html"
`,
      ),
      links: ['../old.html', '../old.md', '../older.html'].map((to) => `[TEXT](${to})`),
    },
  ],
  known: [
    {
      sites: ['plain'],
      difference: 'unchecked',
      links: /pruning\.md .*\(\.\.\/\.\.|apple\.md .*\(\.\.\/\.\.\/\.\./,
      reason: 'Without `site-url`, nothing says what lies above the book.',
    },
    {
      difference: 'missed',
      links: /#roots--shoots/,
      reason: 'Version 0.5 makes this id, and a book does not say which version builds it.',
    },
  ],
};
