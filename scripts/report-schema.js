const count = (description) => ({ type: 'integer', minimum: 0, description });
const position = (description) => ({ type: 'integer', minimum: 1, description });

/** Later versions of kblint may add keys, so none is forbidden. */
const object = (required, optional) => ({
  type: 'object',
  required: Object.keys(required),
  properties: { ...required, ...optional },
});

const diagnostic = object(
  {
    rule: { type: 'string' },
    severity: { enum: ['error', 'warning'] },
    message: { type: 'string' },
    line: position('From 1.'),
    column: position('From 1, in UTF-16 units.'),
    endLine: position('The line where the range ends.'),
    endColumn: position('The column after the range.'),
    fixable: { type: 'boolean', description: 'Whether --fix, with the flags of this run, has a fix for it.' },
  },
  { code: { type: 'string', description: "The peer tool's id for the rule in this language." } },
);

const external = object({
  checked: count('How many were judged, be they good or dead.'),
  unchecked: count('How many could not be judged.'),
  skipped: count('How many are examples, have placeholders, or are left out by the config or a comment.'),
  uncheckedLinks: {
    type: 'array',
    items: object({
      path: { type: 'string', description: 'From the working folder, with "/".' },
      line: position('From 1.'),
      column: position('From 1, in UTF-16 units.'),
      url: { type: 'string', description: 'With "***" in place of any credentials.' },
      reason: { type: 'string' },
    }),
  },
});

export const REPORT_SCHEMA = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'The output of kblint --format json',
  ...object({
    version: { const: 1 },
    files: {
      type: 'array',
      description: 'The files that have diagnostics, by path.',
      items: object({
        path: { type: 'string', description: 'From the working folder, with "/".' },
        diagnostics: { type: 'array', items: diagnostic },
      }),
    },
    summary: object(
      {
        files: count('How many files were checked.'),
        errors: count('How many errors are left.'),
        warnings: count('How many warnings are left.'),
        fixed: count('How many reports and formatter edits were dealt with.'),
      },
      {
        links: object({
          checked: count('How many local links were judged.'),
          unchecked: count('How many could not be judged without a build.'),
        }),
        external: {
          ...external,
          description: 'The links to the web, under --external. Each use of an address counts.',
        },
      },
    ),
  }),
};
