/** This builds a static site with Next, for each host that runs on it. */
export const nextExport = {
  env: { NEXT_TELEMETRY_DISABLED: '1' },
  commands: (out) => [
    ['next', 'build'],
    ['mv', 'out', out],
  ],
  syntax: { extension: 'mdx' },
};
